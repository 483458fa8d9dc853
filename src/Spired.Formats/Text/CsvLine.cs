namespace Spired.Formats;

/// <summary>Splits a table into lines, and a line into cells.</summary>
internal static class CsvLine
{
    /// <summary>In the order tried. A space stands for any run of white space.</summary>
    public const string Separators = "\t;,| ";

    /// <summary>The lines that hold anything, with their numbers in the file. A quoted cell may go on over several.</summary>
    public static List<(int Number, Range Text)> FindAll(string text)
    {
        Limits.Check(text.AsSpan().Count('\n'), Limits.Rows, "lines in the file");
        List<(int, Range)> lines = [];
        for (int start = 0, number = 1; start < text.Length;)
        {
            int end = EndOf(text, start, number);
            if (!text.AsSpan(start..end).Trim(Separators + '"').IsEmpty)
                lines.Add((number, start..end));
            (start, number) = (end + 1, number + 1 + text.AsSpan(start..end).Count('\n'));
        }
        return lines;
    }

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

    private static int EndOf(string text, int start, int number)
    {
        static bool IsBorder(char letter) => letter is '\t' or ';' or ',' or '|' or '\n';
        int i = start;
        for (; i < text.Length && text[i] != '\n'; i++)
        {
            if (text[i] != '"' || (i > start && !IsBorder(text[i - 1])))
                continue;
            int opening = i;
            do
                i = text.IndexOf('"', i + 1);
            while (i >= 0 && i + 1 < text.Length && text[i + 1] == '"' && ++i > 0);
            // A stray quotation mark must not swallow the rows below it.
            bool isClosed = i >= 0 && (i + 1 == text.Length || IsBorder(text[i + 1]) || !text.AsSpan(opening..i).Contains('\n'));
            InputException.ThrowIf(!isClosed, $"Line {number} opens a quotation mark that is not closed.");
        }
        return i;
    }

    // Spreadsheets mark a number that is kept as text with ="..." or a leading apostrophe.
    private static string Bare(ReadOnlySpan<char> cell) => (cell.Trim() switch
    {
        ['"', .. var inner, '"'] => inner,
        ['=', '"', .. var inner, '"'] => inner,
        var plain => plain,
    }).Trim().Trim('\'').ToString();
}
