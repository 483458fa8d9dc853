namespace Spired.Formats;

/// <summary>Basis functions: a row per grid point and a column per function.</summary>
public static class BasisFile
{
    /// <summary>The functions in a CSV, .npy or .mat file.</summary>
    /// <exception cref="InputException">The file cannot be read, or does not fit the grid.</exception>
    public static Basis Read(string path, Grid grid, ArraySelection? selection = null)
    {
        selection ??= new();
        var wanted = new WantedArray(selection.Variable, "basis", Math.Min(Limits.BasisValues, grid.Count * Limits.Columns));
        return Basis.From(
            ArrayFile.Read(path, wanted, array => FromArray(array, grid, selection), text => FromText(text, grid, selection)));
    }

    private static double[][] FromText(string text, Grid grid, ArraySelection selection)
    {
        if (CsvTable.TryParseBare(text) is not { } bare)
            return FromPoints(CsvTable.Parse(text, "alpha", "offset_hz"), grid);
        double[] values = [.. bare.Rows.SelectMany(row => Enumerable.Range(0, bare.Width).Select(row.Number))];
        return FromArray(new NumericArray("", [values.Length / bare.Width, bare.Width], values), grid, selection);
    }

    private static double[][] FromArray(NumericArray array, Grid grid, ArraySelection selection)
    {
        double[] values = array.FiniteReals();
        int points = grid.Count, count = values.Length / points;
        Func<int, int, double>? value = array.Shape switch
        {
            [var alphas, var offsets, _] when alphas == grid.Alpha.Length && offsets == grid.OffsetHz.Length =>
                (function, point) => values[point * count + function],
            [var rows, ..] and { Length: <= 2 } when rows == points => (function, point) =>
                values[selection.PlaceOf(point, grid) * count + function],
            [_, var columns] when columns == points => (function, point) => values[function * points + selection.PlaceOf(point, grid)],
            _ => null,
        };
        InputException.ThrowIf(value is null || count == 0,
            $"{array.Description} does not fit the grid: a basis needs {points} rows, one per grid point, and a column per function.");
        return [.. Enumerable.Range(0, count)
            .Select(function => Enumerable.Range(0, points).Select(point => value(function, point)).ToArray())];
    }

    private static double[][] FromPoints(CsvTable table, Grid grid)
    {
        int alpha = table.Column("alpha"), offset = table.Column("offset_hz");
        int[] columns = [.. table.NumericColumns().Except([alpha, offset])];
        InputException.ThrowIf(columns.Length == 0, $"The table has no column beside alpha and offset_hz, so it holds no function.");
        var atPoint = new double[grid.Count][];
        foreach (CsvRow row in table.Rows)
        {
            int point = grid.CellOf(row.Number(alpha), row.Number(offset));
            CheckOnAxis(row, alpha, grid.AlphaAt(point), grid.Alpha);
            CheckOnAxis(row, offset, grid.OffsetHzAt(point), grid.OffsetHz);
            InputException.ThrowIf(atPoint[point] is not null, $"Line {row.Line} repeats a grid point.");
            atPoint[point] = Array.ConvertAll(columns, row.Number);
        }
        int missing = Array.IndexOf(atPoint, null);
        if (missing >= 0)
            InputException.ThrowIf(true,
                $"No row holds the grid point alpha = {grid.AlphaAt(missing)}, offset_hz = {grid.OffsetHzAt(missing)}.");
        return [.. columns.Select((_, function) => Array.ConvertAll(atPoint, values => values[function]))];
    }

    // Spreadsheets round, so a hundredth of a step is near enough.
    private static void CheckOnAxis(CsvRow row, int column, double nearest, IList<double> axis)
    {
        double step = axis.Count > 1 ? (axis[^1] - axis[0]) / (axis.Count - 1) : Math.Abs(nearest);
        if (Math.Abs(row.Number(column) - nearest) > step / 100)
            throw row.Refuse(column, FormattableString.Invariant($"is not on the grid, whose nearest value is {nearest}"));
    }
}
