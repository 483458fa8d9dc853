using System.Globalization;

namespace Spired.Formats;

/// <summary>One of TopSpin's parameter files, such as acqus: JCAMP-DX, with a line ##$NAME= value for each parameter.</summary>
internal sealed class ParameterFile
{
    private readonly ILookup<string, string> values;

    private ParameterFile(string path, string text)
    {
        Path = path;
        // A value runs on to the next record, as an array's does.
        values = string.Concat(text.Split('\n').Select(line => "\n" + line.Split("$$")[0].Trim())).Split("\n##")
            .Select(record => record.Split('=', 2, StringSplitOptions.TrimEntries))
            .Where(record => record is [['$', ..], _])
            .ToLookup(record => record[0][1..], record => record[1], StringComparer.OrdinalIgnoreCase);
    }

    public string Path { get; }

    public static ParameterFile Read(string path) => new(path, TypedText.PlainPunctuation(TextFile.Read(path, Limits.SettingsBytes)));

    /// <summary>A number that must be there, and be what <paramref name="meaning"/> says.</summary>
    public double Number(string name, Func<double, bool> isValid, string meaning) =>
        Find(name, isValid, meaning) ?? throw new InputException($"{Path}: The parameter {name} is missing.");

    /// <summary>A text without its angle brackets. Empty where it is absent.</summary>
    public string Text(string name) => values[name].FirstOrDefault()?.Trim('<', '>') ?? "";

    /// <summary>An array, which follows a line such as (0..63). Empty where it is absent, and NaN for what is no number.</summary>
    public double[] Numbers(string name) => [.. Text(name).Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Skip(1)
        .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value : double.NaN)];

    public double? Find(string name, Func<double, bool> isValid, string meaning)
    {
        string[] given = [.. values[name].Select(value => value.Split('\n')[0]).Distinct()];
        if (given.Length == 0)
            return null;
        InputException.ThrowIf(given.Length > 1, $"{Path}: The parameter {name} occurs twice, with different values.");
        bool parsed = double.TryParse(given[0], NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        InputException.ThrowIf(!parsed || !double.IsFinite(value) || !isValid(value),
            $"{Path}: {name} is {TypedText.Quote(given[0])}, but it must be {meaning}.");
        return value;
    }
}
