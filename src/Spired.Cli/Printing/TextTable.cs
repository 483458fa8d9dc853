using System.Globalization;

namespace Spired.Cli;

/// <summary>Results as plain text, in columns that line up.</summary>
internal static class TextTable
{
    public static void WriteTable(this TextWriter output, params IEnumerable<string[]> rows)
    {
        string[][] all = [.. rows];
        var widths = new int[all.Max(row => row.Length)];
        foreach (string[] row in all)
        {
            for (int column = 0; column < row.Length - 1; column++)
                widths[column] = Math.Max(widths[column], row[column].Length);
        }
        foreach (string[] row in all)
            output.WriteLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    /// <summary>A figure to this many significant digits, with a short exponent where it is large or small.</summary>
    public static string Figure(double? value, int digits = 3, string absent = "-") => value switch
    {
        null => absent,
        0 or (>= 1e-3 and < 1e5) or (<= -1e-3 and > -1e5) => double.Parse(
            value.Value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture),
        _ => value.Value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture),
    };

    /// <summary>A choice as flags and files spell it.</summary>
    public static string Word(Enum choice) => choice.ToString().ToLowerInvariant();

    /// <summary>A number in full, as it reads back.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture).Replace("E", "e");
}
