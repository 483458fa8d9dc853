using System.Numerics;

namespace Spired.Formats;

/// <summary>signals.csv, or the same readings as an array.</summary>
public static class SignalsFile
{
    /// <summary>The design's readings from a CSV, .npy or .mat file. Without a column y, or in a real vector, they are real only.</summary>
    /// <exception cref="InputException">The file cannot be read, or does not match the design.</exception>
    public static Signals Read(string path, Design design, ArraySelection? selection = null)
    {
        var wanted = new WantedArray(selection?.Variable, "signals", Math.Max(Limits.Values, 2 * design.Readings));
        return ArrayFile.Read(path, wanted, array => FromArray(array, design), text => Parse(text, design));
    }

    /// <summary>The path's extension picks the format: a vector as .npy or .mat, or else CSV.</summary>
    /// <exception cref="InputException">No file can have that path.</exception>
    public static void Write(string path, Signals signals)
    {
        double[] Part(Func<Complex, double> part) => [.. signals.Readings.Select(reading => part(reading.Value))];
        double[]? imaginary = signals.RealOnly ? null : Part(m => m.Imaginary);
        if (ArrayFile.TryWrite(path, new NumericArray("signals", [signals.Readings.Length], Part(m => m.Real), imaginary)))
            return;
        bool[] present = [true, true, true, !signals.RealOnly, signals.Readings[0].Sigma is not null];
        T[] Present<T>(params T[] cells) => [.. cells.Where((_, column) => present[column])];
        CsvWriter.Write(path, Present("shot", "reading", "x", "y", "sigma"), signals.Readings.Select(reading =>
            Present<object?>(reading.ShotIndex + 1, reading.ReadingIndex + 1, reading.Value.Real, reading.Value.Imaginary, reading.Sigma)));
    }

    internal static Signals Parse(CsvTable table, IEnumerable<CsvRow> rows, Func<CsvRow, int> shotOf)
    {
        int x = table.Column("x");
        int? reading = table.Find("reading"), sigma = table.Find("sigma");
        int? y = table.FindOrRuleOut("y", ["shot", "reading", "x", "sigma", "duration_s"]);
        return new Signals(rows.Select(row => new Reading(
            shotOf(row), reading is null ? 0 : row.Index(reading.Value), new Complex(row.Number(x), y is null ? 0 : row.Number(y.Value)),
            sigma is null ? null : row.Number(sigma.Value))))
        { RealOnly = y is null };
    }

    private static Signals Parse(string text, Design design)
    {
        var table = CsvTable.Parse(text, ["shot", "x"], optional: "y");
        InputException.ThrowIf(table.Find("reading") is null && design.Readings > design.Shots.Length,
            $"The signals do not match the design: its shots have several readings, and the table has no column reading.");
        int shot = table.Column("shot");
        Signals signals = Parse(table, table.Rows, row => row.Index(shot));
        signals.CheckAgainst(design);
        return signals;
    }

    private static Signals FromArray(NumericArray array, Design design)
    {
        bool realOnly = array.Imaginary is null && array.Real.Length == design.Readings && array.Extents.Length <= 1;
        Complex[] values = realOnly ? [.. array.Real.Select(x => (Complex)x)] : InDesignOrder(array, design) ?? throw new InputException(
            $"The signals do not match the design. {array.Description} must hold its {design.Readings} readings of {design.Shots.Length} "
            + $"shots: as a vector, a complex matrix with a row per shot, or {design.Readings}x2 real numbers (x, y).")
        { Code = array.Imaginary is not null && array.Real.Length > design.Readings ? "may_be_fids" : null };
        return new Signals(design.Shots
            .SelectMany((shot, number) => shot.ReadoutS.Select((_, place) => (Shot: number, Place: place)))
            .Zip(values, (reading, value) => new Reading(reading.Shot, reading.Place, value)))
        { RealOnly = realOnly };
    }

    private static Complex[]? InDesignOrder(NumericArray array, Design design)
    {
        int readings = design.Readings, shots = design.Shots.Length;
        if (array.Real.Length != (array.Imaginary is null ? 2L : 1) * readings)
            return null;
        bool even = design.Shots.All(shot => shot.ReadoutS.Length * shots == readings);
        bool Fits(int[] extents) => extents.Length <= 1 || (even && extents is [var rows, _] && rows == shots);
        // The layout as documented comes first, so that a square array is never turned round.
        foreach (NumericArray turned in (NumericArray[])[array, array.Transposed()])
        {
            if (turned.Imaginary is not null && Fits(turned.Extents))
                return [.. turned.Real.Zip(turned.Imaginary, (x, y) => new Complex(x, y))];
            if (turned.Imaginary is null && turned.Extents is [.. var leading, 2] && Fits(leading))
                return [.. turned.Real.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
        }
        return null;
    }
}
