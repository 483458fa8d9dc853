namespace Spired.Formats;

/// <summary>pulses.csv: a row per segment.</summary>
public static class PulsesFile
{
    private static readonly string[] Required = ["shot", "ux_hz", "uy_hz", "duration_s"];

    /// <summary>The shots, each read as <paramref name="readout"/> says, or once as its pulse ends.</summary>
    /// <exception cref="InputException">The file cannot be read, or holds no pulses.</exception>
    public static Shot[] Read(string path, Readout? readout = null) => InputFile.Reading(path, () => Parse(TextFile.Read(path), readout));

    internal static Shot[] Parse(string text, Readout? readout = null)
    {
        var table = CsvTable.Parse(text, Required);
        int shot = table.Column("shot"), ux = table.Column("ux_hz"), uy = table.Column("uy_hz"), duration = table.Column("duration_s");
        int? segment = table.Find("segment");
        Row[] rows = [.. table.Rows.Select(row => new Row(row.Line, row.Index(shot), segment is { } column ? row.Index(column) : row.Line,
            new Segment(row.Number(ux), row.Number(uy), row.NotNegative(duration))))];
        var pulses = rows.OrderBy(row => (row.Shot, row.Order)).GroupBy(row => row.Shot).Select(group => group.ToArray()).ToArray();
        if (segment is null && pulses.Length < rows.Length)
            CheckInOrder(rows);
        for (int i = 0; i < pulses.Length; i++)
        {
            InputException.ThrowIf(pulses[i][0].Shot != i, $"There is no row for shot {i + 1}. Shots count from 1, without gaps.");
            InputException.ThrowIf(segment is not null && pulses[i].Where((row, place) => row.Order != place).Any(),
                $"The segments of shot {i + 1} must count from 1, each once and without gaps.");
        }
        Limits.Check((double)pulses.Length * (readout?.Count ?? 1), Limits.Rows, "readings");
        double[]? readoutS = readout?.Times();
        return Array.ConvertAll(pulses, pulse => new Shot(pulse.Select(row => row.Segment), readoutS));
    }

    // Rotations do not commute, and a table that was sorted anew no longer says which segment comes first.
    private static void CheckInOrder(Row[] rows)
    {
        for (int i = 1; i < rows.Length; i++)
        {
            if (rows[i].Shot >= rows[i - 1].Shot)
                continue;
            throw new InputException($"Line {rows[i].Line} has shot {rows[i].Shot + 1} after shot {rows[i - 1].Shot + 1}, so the order "
                + "of each shot's segments is ambiguous. List the rows as played, or number them in a column \"segment\".");
        }
    }

    private sealed record Row(int Line, int Shot, int Order, Segment Segment);
}
