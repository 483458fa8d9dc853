namespace Spired.Formats;

/// <summary>A known sample: a table of spins, or an array of weights on the grid.</summary>
internal static class TruthFile
{
    public static Sample Read(string path, Grid grid, ArraySelection? selection = null) =>
        ArrayFile.Read(path, new WantedArray(selection?.Variable, "P_star") { OwnName = "probability" },
            array => FromArray(array, grid, selection ?? new()), Parse);

    public static Sample Parse(string text)
    {
        var table = CsvTable.Parse(text, "alpha", "offset_hz", "probability");
        int alpha = table.Column("alpha"), offset = table.Column("offset_hz"), probability = table.Column("probability");
        Spin SpinOf(CsvRow row) => row.Number(alpha) < -1 && row.Number(probability) > 0
            ? throw row.Refuse(alpha, "must be at least -1, where the RF field vanishes. alpha is B1 over its nominal value, less 1")
            : new Spin(row.Number(alpha), row.Number(offset), row.NotNegative(probability));
        // Sums depend on their order in the last digit, and the order of the rows must not matter.
        return new Sample(table.Rows.Select(SpinOf).OrderBy(spin => (spin.Alpha, spin.OffsetHz, spin.Probability)));
    }

    private static Sample FromArray(NumericArray array, Grid grid, ArraySelection selection)
    {
        double[] weights = array.FiniteReals();
        int alphas = grid.Alpha.Length, offsets = grid.OffsetHz.Length;
        if (array.Extents.Length <= 1 && weights.Length == grid.Count)
            return Sample.From(
                new Distribution(grid, Enumerable.Range(0, grid.Count).Select(point => weights[selection.PlaceOf(point, grid)])));
        string hint = array.Extents.SequenceEqual([offsets, alphas]) ? " Transpose it." : "";
        InputException.ThrowIf(!array.Extents.SequenceEqual([alphas, offsets]),
            $"{array.Description} does not fit the grid, which needs {alphas}x{offsets} (alpha by offset) or a vector of {grid.Count}.{hint}");
        return Sample.From(new Distribution(grid, weights));
    }
}
