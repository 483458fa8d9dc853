namespace Spired.Formats;

/// <summary>One row of a <see cref="CsvTable"/>, whose refusals name the line and the column.</summary>
internal readonly struct CsvRow(int line, List<string> cells, List<string> header, DecimalMarks marks)
{
    public int Line => line;

    public string Text(int column) => column < cells.Count ? cells[column] : "";

    public double Number(int column)
    {
        double value = TypedNumber.Parse(Text(column), marks, out string? refusal);
        return refusal is null ? value : throw Refuse(column, refusal);
    }

    public double NotNegative(int column) => Number(column) is >= 0 and var value ? value : throw Refuse(column, "is negative");

    /// <summary>The place, from 0, of a shot, segment or reading that the file counts from 1.</summary>
    public int Index(int column) => Number(column) is >= 1 and <= int.MaxValue and var value && double.IsInteger(value)
        ? (int)value - 1
        : throw Refuse(column, "must be a whole number that counts from 1");

    public InputException Refuse(int column, string cause)
    {
        string name = column < header.Count ? TypedText.Quote(header[column]) : $"{column + 1}";
        string what = Text(column).Length == 0 ? "the cell is empty" : $"{TypedText.Quote(Text(column))} {cause}";
        return new InputException($"Line {line}, column {name}: {what}.");
    }
}
