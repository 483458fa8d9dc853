using System.Globalization;

namespace Spired.Formats;

/// <summary>
/// Varian's procpar. A parameter is a line of its name and ten attributes, then a line with the number of its values and the values.
/// </summary>
internal sealed class Procpar
{
    /// <summary>The first attribute of a pulse width, whose values are in microseconds.</summary>
    private const string PulseType = "6";

    private readonly string path;
    private readonly Dictionary<string, (string Type, string[] Values)> parameters = [];

    public Procpar(string path)
    {
        this.path = path;
        string[][] lines = [.. TextFile.Read(path, Limits.SettingsBytes).Split('\n')
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];
        foreach (var (head, values) in lines.Zip(lines.Skip(1)))
        {
            if (head is [[>= 'A' and <= 'z', ..] name, var type, _, _, _, _, _, _, _, _, _] && values.Length > 0)
                parameters[name] = (type, values[1..]);
        }
    }

    /// <summary>The names of the parameters that were stepped together. Empty if none were, or if several were nested.</summary>
    public string[] Arrayed => string.Concat(parameters.GetValueOrDefault("array").Values ?? []).Trim('"') switch
    {
        ['(', .. var together, ')'] when !together.Contains('(') => together.Split(','),
        var one when one.Length > 0 && !one.Contains(',') => [one],
        _ => [],
    };

    public bool IsPulseWidth(string name) =>
        parameters.TryGetValue(name, out var parameter) && (parameter.Type == PulseType || name == "pw");

    /// <summary>None where the parameter is absent.</summary>
    public double[] Numbers(string name) => Array.ConvertAll(parameters.GetValueOrDefault(name).Values ?? [], text =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value
        : throw new InputException($"{path}: The parameter {TypedText.Quote(name)} holds {TypedText.Quote(text)}, which is no number."));

    /// <summary>The one value that a parameter has in all FIDs, or null where it is absent.</summary>
    public double? Find(string name) => Numbers(name).Distinct().ToArray() switch
    {
        [] => null,
        [var value] => value,
        _ => throw new InputException($"{path}: The parameter {name} is arrayed, but it must be the same in all FIDs."),
    };
}
