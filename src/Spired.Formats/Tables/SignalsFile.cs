using System.Numerics;

namespace Spired.Formats;

/// <summary>signals.csv, or the same readings as an array.</summary>
internal static class SignalsFile
{
    /// <summary>Signals that are known to match the design.</summary>
    public static Signals Read(string path, Design design, ArraySelection? selection = null)
    {
        var wanted = new WantedArray(selection?.Variable, "signals", Math.Max(Limits.Values, 2 * design.Readings));
        return ArrayFile.Read(path, wanted, array => FromArray(array, design), text => Parse(text, design));
    }

    public static Signals Parse(string text, Design design)
    {
        var table = CsvTable.Parse(text, "shot", "x", "y");
        int shot = table.Column("shot"), x = table.Column("x"), y = table.Column("y");
        int? reading = table.Find("reading"), sigma = table.Find("sigma");
        InputException.ThrowIf(reading is null && design.Readings > design.Shots.Length,
            $"The signals do not match the design: its shots have several readings, and the table has no column reading.");
        var signals = new Signals(table.Rows.Select(row => new Reading(
            row.Index(shot), reading is null ? 0 : row.Index(reading.Value), new Complex(row.Number(x), row.Number(y)),
            sigma is null ? null : row.Number(sigma.Value))));
        signals.CheckAgainst(design);
        return signals;
    }

    /// <summary>The path's extension picks the format: a complex vector as .npy or .mat, or else CSV.</summary>
    public static void Write(string path, Signals signals)
    {
        double[] Part(Func<Complex, double> part) => [.. signals.Readings.Select(reading => part(reading.Value))];
        if (ArrayFile.TryWrite(path, new NumericArray("signals", [signals.Readings.Length], Part(m => m.Real), Part(m => m.Imaginary))))
            return;
        int columns = signals.Readings[0].Sigma is null ? 4 : 5;
        string[] header = ["shot", "reading", "x", "y", "sigma"];
        CsvWriter.Write(path, header[..columns], signals.Readings.Select(reading => new object?[]
        {
            reading.ShotIndex + 1, reading.ReadingIndex + 1, reading.Value.Real, reading.Value.Imaginary, reading.Sigma,
        }[..columns]));
    }

    private static Signals FromArray(NumericArray array, Design design)
    {
        Complex[] values = InDesignOrder(array, design) ?? throw new InputException(
            $"The signals do not match the design. {array.Description} must hold its {design.Readings} readings of {design.Shots.Length} "
            + $"shots: as a complex vector, a complex matrix with a row per shot, or {design.Readings}x2 real numbers (x, y).");
        return new Signals(design.Shots
            .SelectMany((shot, number) => shot.ReadoutS.Select((_, place) => (Shot: number, Place: place)))
            .Zip(values, (reading, value) => new Reading(reading.Shot, reading.Place, value)));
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
