using System.Numerics;

namespace Spired.Formats;

/// <summary>A nutation curve whose FIDs were already integrated: one value for each pulse.</summary>
public static class NutationFile
{
    /// <summary>
    /// A table with the columns x, perhaps y and sigma, and shot or duration_s or both. Or a .npy or .mat vector, real or complex.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or holds no such curve.</exception>
    public static NutationCurve Read(string path, ArraySelection? selection = null) =>
        ArrayFile.Read(path, new WantedArray(selection?.Variable, "signals", Limits.ArrayPoints), FromArray, Parse);

    private static NutationCurve Parse(string text)
    {
        var table = CsvTable.TryParse(text, "duration_s", "x") ?? CsvTable.TryParse(text, "shot", "x")
            ?? CsvTable.Parse(text, "duration_s", "x");
        if (table.Find("duration_s") is not { } duration)
            return new NutationCurve(SignalsFile.Parse(table, table.Rows, row => row.Index(table.Column("shot"))));
        // The shots' numbers then add nothing, and the order of the rows must not matter.
        CsvRow[] rows = [.. table.Rows.OrderBy(row => (row.NotNegative(duration), row.Number(table.Column("x"))))];
        var shotOfLine = rows.Index().ToDictionary(pair => pair.Item.Line, pair => pair.Index);
        return new NutationCurve(SignalsFile.Parse(table, rows, row => shotOfLine[row.Line]),
            rows.Select(row => row.NotNegative(duration)));
    }

    private static NutationCurve FromArray(NumericArray array)
    {
        InputException.ThrowIf(array.Extents.Length != 1,
            $"{array.Description} is no vector with a value for each pulse. If it holds FIDs, give their dwell time.", "dwell_needed");
        var readings = array.Real.Select((x, shot) => new Reading(shot, 0, new Complex(x, array.Imaginary?[shot] ?? 0)));
        return new NutationCurve(new Signals(readings) { RealOnly = array.Imaginary is null });
    }
}
