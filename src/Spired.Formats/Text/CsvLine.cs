namespace Spired.Formats;

/// <summary>Splits one line of a table into cells.</summary>
internal static class CsvLine
{
    /// <summary>In the order tried. A space stands for any run of white space.</summary>
    public const string Separators = "\t;,| ";

    /// <summary>The cells, without surrounding quotes and spaces, and without the empty ones at the end.</summary>
    public static List<string> Split(ReadOnlySpan<char> line, char separator)
    {
        List<string> cells = [];
        if (separator == ' ')
            line = line.Trim();
        bool quoted = false;
        for (int start = 0, i = 0; i <= line.Length; i++)
        {
            if (i < line.Length && line[i] == '"' && (quoted || line[start..i].Trim() is [] or ['"', .., '"'] or ['=']))
                quoted = !quoted;
            if (i < line.Length && (quoted || !(line[i] == separator || (separator == ' ' && line[i] == '\t'))))
                continue;
            if (separator != ' ' || i > start)
                cells.Add(Bare(line[start..i]));
            Limits.Check(cells.Count, Limits.Columns, "or more columns in a line");
            start = i + 1;
        }
        int used = cells.FindLastIndex(cell => cell.Length > 0) + 1;
        cells.RemoveRange(used, cells.Count - used);
        return cells;
    }

    // Spreadsheets mark a number that is kept as text with ="..." or a leading apostrophe.
    private static string Bare(ReadOnlySpan<char> cell) => (cell.Trim() switch
    {
        ['"', .. var inner, '"'] => inner,
        ['=', '"', .. var inner, '"'] => inner,
        var plain => plain,
    }).Trim().Trim('\'').ToString();
}
