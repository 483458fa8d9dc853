using System.Globalization;

namespace Spired.Formats;

/// <summary>One of TopSpin's parameter files, such as acqus: JCAMP-DX, with a line ##$NAME= value for each parameter.</summary>
internal sealed class ParameterFile
{
    private readonly string path;
    private readonly ILookup<string, string> values;

    private ParameterFile(string path, string text)
    {
        this.path = path;
        values = text.Split('\n')
            .Select(line => line.Split("$$")[0].Split('=', 2, StringSplitOptions.TrimEntries))
            .Where(record => record is [['#', '#', '$', ..], _])
            .ToLookup(record => record[0][3..], record => record[1], StringComparer.OrdinalIgnoreCase);
    }

    public static ParameterFile Read(string path) => new(path, TextFile.PlainPunctuation(TextFile.Read(path, Limits.SettingsBytes)));

    /// <summary>A number that must be there, and be what <paramref name="meaning"/> says.</summary>
    public double Number(string name, Func<double, bool> isValid, string meaning) =>
        Find(name, isValid, meaning) ?? throw new InputException($"{path}: The parameter {name} is missing.");

    public double? Find(string name, Func<double, bool> isValid, string meaning)
    {
        string[] given = [.. values[name].Distinct()];
        if (given.Length == 0)
            return null;
        InputException.ThrowIf(given.Length > 1, $"{path}: The parameter {name} occurs twice, with different values.");
        bool parsed = double.TryParse(given[0], NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        InputException.ThrowIf(!parsed || !double.IsFinite(value) || !isValid(value),
            $"{path}: {name} is {TextFile.Quote(given[0])}, but it must be {meaning}.");
        return value;
    }
}
