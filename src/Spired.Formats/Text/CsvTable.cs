namespace Spired.Formats;

/// <summary>A table as people save it. Its header, found by the names it must hold, settles the separator and the columns' order.</summary>
internal sealed class CsvTable
{
    private readonly string text;
    private readonly char separator;
    private readonly List<(int Number, Range Text)> lines;
    private readonly List<string> header;
    private readonly int width;
    private readonly DecimalMarks marks;
    private readonly UnitsRow? units;

    private CsvTable(string text, char separator, List<string> header, List<(int Number, Range Text)> lines, UnitsRow? units = null)
    {
        (this.text, this.separator, this.header, this.lines, this.units) = (text, separator, header, lines, units);
        InputException.ThrowIf(lines.Count == 0, $"The table has a header but no rows.");
        width = header.Count > 0 ? header.Count : Cells(lines[0].Text).Count;
        Limits.Check((double)width * lines.Count, Limits.BasisValues, "cells in the table");
        // Where commas separate cells and nothing is quoted, a point can only be the decimal mark.
        if (separator == ',' && !text.Contains('"'))
            marks = DecimalMarks.Point;
        else
            marks = lines.SelectMany(line => Cells(line.Text)).Aggregate(marks, (seen, cell) => seen | TypedNumber.Evidence(cell));
        // Semicolons are the sign of a locale with decimal commas, where 1.234 may well be a whole number.
        if (marks == DecimalMarks.None && separator != ';')
            marks = DecimalMarks.Point;
    }

    /// <summary>The number of columns.</summary>
    public int Width => width;

    /// <summary>The number of rows.</summary>
    public int Count => lines.Count;

    /// <summary>The rows that hold anything.</summary>
    public IEnumerable<CsvRow> Rows => lines.Select(line =>
    {
        List<string> cells = Cells(line.Text);
        if (cells.Count > width)
        {
            throw new InputException($"Line {line.Number} has {cells.Count} cells, but the table has {width} columns."
                + (separator == ',' ? " With decimal commas, separate the cells by semicolons or tabs." : ""));
        }
        return new CsvRow(line.Number, cells, header, marks);
    });

    /// <summary>The table under the first line that names all these columns.</summary>
    public static CsvTable Parse(string text, params string[] required) => TryParse(text, required) ?? throw NoHeader(text, required);

    /// <summary>The same with an optional column. The full header is sought first, as a title may hold the others' names.</summary>
    public static CsvTable Parse(string text, string[] required, string optional) =>
        TryParse(text, [.. required, optional]) ?? TryParse(text, required) ?? throw NoHeader(text, required, $", and usually {optional}");

    public static CsvTable? TryParse(string text, params string[] required)
    {
        text = TypedText.PlainPunctuation(text);
        var lines = CsvLine.FindAll(text);
        string[] keys = Array.ConvertAll(required, name => TypedText.Key(name));
        for (int i = 0; i < Math.Min(lines.Count, Limits.TitleLines); i++)
        {
            foreach (char separator in CsvLine.Separators)
            {
                List<string> header = Header(text.AsSpan(lines[i].Text), separator);
                UnitsRow? units = i + 1 < lines.Count ? UnitsIn(text, lines[i + 1], separator) : null;
                header = units?.Complete(header, keys) ?? header;
                if (!keys.All(header.ConvertAll(name => TypedText.Key(name)).Contains))
                    continue;
                // Files joined end to end repeat their header.
                string[] heading = [.. lines.GetRange(i, units is null ? 1 : 2).Select(line => text[line.Text])];
                var rows = lines[(i + heading.Length)..].FindAll(line => !IsComment(text, line.Text)
                    && !text.AsSpan(line.Text).SequenceEqual(heading[0]) && !text.AsSpan(line.Text).SequenceEqual(heading[^1]));
                // A title may well mention every column, but the header is the last line above the numbers to do so.
                var aboveNumbers = rows.Take(Limits.TitleLines).Select(row => text[row.Text])
                    .TakeWhile(row => CsvLine.Split(row, separator).Count(cell => TypedNumber.TryParse(cell, out _)) < keys.Length);
                if (!aboveNumbers.Any(row => keys.All(TypedText.Key(row).Contains)))
                    return new CsvTable(text, separator, header, rows, units);
            }
        }
        return null;
    }

    /// <summary>A table of numbers alone, or null where its first row holds anything else.</summary>
    public static CsvTable? TryParseBare(string text)
    {
        text = TypedText.PlainPunctuation(text);
        var lines = CsvLine.FindAll(text).FindAll(line => !IsComment(text, line.Text));
        foreach (char separator in lines.Count > 0 ? CsvLine.Separators : "")
        {
            List<string> cells = CsvLine.Split(text.AsSpan(lines[0].Text), separator);
            if ((cells.Count > 1 || separator == ' ') && cells.TrueForAll(cell => TypedNumber.TryParse(cell, out _)))
                return new CsvTable(text, separator, [], lines);
        }
        return null;
    }

    /// <summary>The place of a column that may be absent.</summary>
    public int? Find(string name)
    {
        string key = TypedText.Key(name);
        int first = header.FindIndex(column => TypedText.Key(column) == key);
        InputException.ThrowIf(first != header.FindLastIndex(column => TypedText.Key(column) == key), $"The column {name} occurs twice.");
        if (first >= 0)
            units?.Check(first, name);
        return first < 0 ? null : first;
    }

    /// <summary>The same for a column whose absence has a meaning, so that it must not be there under another name.</summary>
    /// <param name="name">The column.</param>
    /// <param name="others">The columns of numbers that cannot be it.</param>
    public int? FindOrRuleOut(string name, string[] others)
    {
        if (Find(name) is { } place)
            return place;
        string[] keys = Array.ConvertAll(others, other => TypedText.Key(other));
        foreach (int column in NumericColumns().Where(column => !keys.Contains(TypedText.Key(header[column]))))
        {
            throw new InputException($"The header has no column {name}, but there are numbers under {TypedText.Quote(header[column])}. "
                + $"Name that column {name} if it is meant to be, and otherwise leave it out.");
        }
        return null;
    }

    /// <summary>The place of a column that the header was required to have.</summary>
    public int Column(string name) => Find(name)!.Value;

    /// <summary>The columns that have a name and any number, in the order of their names: f2 before f10.</summary>
    /// <remarks>That leaves out remarks, and the row numbers that pandas and R put first.</remarks>
    public IEnumerable<int> NumericColumns()
    {
        var hasNumber = new bool[width];
        foreach (CsvRow row in Rows.TakeWhile(_ => hasNumber.Contains(false)))
        {
            for (int column = 0; column < width; column++)
                hasNumber[column] |= TypedNumber.TryParse(row.Text(column), out _);
        }
        string[] keys = [.. header.Select(name => TypedText.Key(name))];
        return Enumerable.Range(0, width).Where(column => hasNumber[column] && keys[column].Length > 0)
            .OrderBy(column => keys[column].TrimEnd([.. "0123456789"]), StringComparer.Ordinal)
            .ThenBy(column => keys[column].Length).ThenBy(column => keys[column], StringComparer.Ordinal);
    }

    private List<string> Cells(Range line) => CsvLine.Split(text.AsSpan(line), separator);

    // NumPy and MATLAB write the header as a comment.
    private static List<string> Header(ReadOnlySpan<char> line, char separator) => CsvLine.Split(line.TrimStart("#% "), separator);

    // A first cell of % alone is a unit, although the line looks like a comment.
    private static UnitsRow? UnitsIn(string text, (int Number, Range Text) line, char separator) =>
        IsComment(text, line.Text) && (separator == ' ' || !text.AsSpan(line.Text).StartsWith(['%', separator])) ? null
        : UnitsRow.TryParse(line.Number, CsvLine.Split(text.AsSpan(line.Text), separator));

    // A spreadsheet's #N/A, #NUM!, #DIV/0!, #VALUE! and #REF! are faulty cells, not comments. A table pasted as Markdown
    // stands between lines of backticks.
    private static bool IsComment(string text, Range line) =>
        text.AsSpan(line).TrimStart() is ['#' or '%' or '`', ..] and not ['#', 'N' or 'D' or 'V' or 'R', >= 'A' and <= 'Z' or '/', ..];

    private static InputException NoHeader(string text, string[] required, string more = "")
    {
        text = TypedText.PlainPunctuation(text);
        var nearest = (Line: 0, Text: default(Range), Missing: required);
        foreach (var (number, line) in CsvLine.FindAll(text).Take(Limits.TitleLines))
        {
            foreach (char separator in CsvLine.Separators)
            {
                var keys = Header(text.AsSpan(line), separator).ConvertAll(name => TypedText.Key(name));
                string[] missing = Array.FindAll(required, name => !keys.Contains(TypedText.Key(name)));
                if (missing.Length < nearest.Missing.Length)
                    nearest = (number, line, missing);
            }
        }
        string wanted = string.Join(",", required) + more;
        return new InputException(nearest.Line == 0
            ? $"No line names the columns. The table needs the header {wanted}."
            : $"The header in line {nearest.Line}, {TypedText.Quote(text.AsSpan(nearest.Text))}, has no column "
                + $"{string.Join(" or ", nearest.Missing)}. The table needs {wanted}.");
    }
}
