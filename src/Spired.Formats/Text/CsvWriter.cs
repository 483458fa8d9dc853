using System.Globalization;

namespace Spired.Formats;

/// <summary>Tables whose numbers read back exactly, in any locale, and whose text no spreadsheet takes for a formula.</summary>
internal static class CsvWriter
{
    /// <summary>A cell is a number, text, or null for an empty one.</summary>
    public static void Write(string path, IEnumerable<string> columns, IEnumerable<object?[]> rows) => AtomicFile.WriteText(path, writer =>
    {
        writer.WriteLine(string.Join(',', columns.Select(Cell)));
        foreach (object?[] row in rows)
            writer.WriteLine(string.Join(',', row.Select(Cell)));
    });

    private static string Cell(object? value) => value switch
    {
        null => "",
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Inert(value.ToString()!),
    };

    private static string Inert(string text)
    {
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        return text.Any(",;\"\t\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
