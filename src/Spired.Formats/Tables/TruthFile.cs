namespace Spired.Formats;

/// <summary>A known sample: a table of spins or of a field map's voxels, or an array of weights on the grid.</summary>
public static class TruthFile
{
    /// <summary>Columns that say where a voxel is. Any other with numbers may be a weight under another name.</summary>
    private static readonly string[] Places =
        ["x", "y", "z", "xmm", "ymm", "zmm", "i", "j", "k", "ix", "iy", "iz", "row", "col", "column", "slice", "voxel", "index", "id"];

    /// <summary>The sample in a CSV, .npy or .mat file. A table without a column of probabilities gives all its rows one weight.</summary>
    /// <param name="path">The file.</param>
    /// <param name="grid">The grid that an array's weights lie on.</param>
    /// <param name="selection">Which array to take, and how it lies.</param>
    /// <param name="warn">Is told how many rows were skipped as masked voxels, which hold NaN.</param>
    /// <exception cref="InputException">The file cannot be read, or holds no sample.</exception>
    public static Sample Read(string path, Grid grid, ArraySelection? selection = null, Action<Warning>? warn = null) =>
        ArrayFile.Read(path, new WantedArray(selection?.Variable, "P_star") { OwnName = "probability" },
            array => FromArray(array, grid, selection ?? new()),
            text => Parse(text, warning => warn?.Invoke(warning.Reworded($"{path}: {warning.Message}"))));

    internal static Sample Parse(string text, Action<Warning>? warn = null)
    {
        var table = CsvTable.Parse(text, ["alpha", "offset_hz"], optional: "probability");
        int alpha = table.Column("alpha"), offset = table.Column("offset_hz");
        int? probability = table.FindOrRuleOut("probability", [.. Places, "alpha", "offset_hz"]);
        // pandas writes NaN as an empty cell. In a table with weights, that is more likely a slip.
        bool IsMasked(CsvRow row, int? column) => column is { } place && row.Text(place).ToUpperInvariant() is var cell
            && (cell is "NAN" or "-NAN" or "NA" or "#N/A" || (cell.Length == 0 && probability is null));
        Spin SpinOf(CsvRow row)
        {
            double weight = probability is { } column ? row.NotNegative(column) : 1;
            return row.Number(alpha) < -1 && weight > 0
                ? throw row.Refuse(alpha, "must be at least -1, where the RF field vanishes. alpha is B1 over its nominal value, less 1")
                : new Spin(row.Number(alpha), row.Number(offset), weight);
        }
        Spin[] spins = [.. table.Rows.Where(row => !IsMasked(row, alpha) && !IsMasked(row, offset)).Select(SpinOf)];
        int masked = table.Count - spins.Length;
        InputException.ThrowIf(spins.Length == 0, $"Every row is masked with NaN, so there is no sample.");
        if (masked > 0)
        {
            warn?.Invoke(new Warning("masked_voxels",
                FormattableString.Invariant($"Skipped {masked} of the {table.Count} rows as masked voxels, since they hold NaN."),
                ("masked", masked), ("rows", table.Count)));
        }
        // Sums depend on their order in the last digit, and the order of the rows must not matter.
        return new Sample(spins.OrderBy(spin => (spin.Alpha, spin.OffsetHz, spin.Probability)));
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
            $"{array.Description} does not fit the grid. It needs {alphas}x{offsets} (alpha by offset) or a vector of {grid.Count}.{hint}");
        return Sample.From(new Distribution(grid, weights));
    }
}
