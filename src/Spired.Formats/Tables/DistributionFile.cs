namespace Spired.Formats;

/// <summary>A distribution on its grid, with the ends of each cell's interval where the solver gives them.</summary>
public static class DistributionFile
{
    /// <summary>The path's extension picks the format: .npy, .mat, or else CSV.</summary>
    /// <exception cref="InputException">No file can have that path.</exception>
    public static void Write(string path, Distribution distribution, Distribution? lower = null, Distribution? upper = null)
    {
        Grid grid = distribution.Grid;
        NumericArray Matrix(string name, Distribution values) =>
            new(name, [grid.Alpha.Length, grid.OffsetHz.Length], [.. values.Probability]);
        NumericArray[] columns = lower is null || upper is null
            ? [Matrix("probability", distribution)]
            : [Matrix("probability", distribution), Matrix("lower", lower), Matrix("upper", upper)];
        NumericArray[] axes =
            [new("alpha", [grid.Alpha.Length, 1], [.. grid.Alpha]), new("offset_hz", [1, grid.OffsetHz.Length], [.. grid.OffsetHz])];
        if (ArrayFile.TryWrite(path, [.. columns, .. axes]))
            return;
        CsvWriter.Write(path, axes.Concat(columns).Select(column => column.Name), Enumerable.Range(0, grid.Count).Select(
            object?[] (point) => [grid.AlphaAt(point), grid.OffsetHzAt(point), .. columns.Select(column => column.Real[point])]));
    }
}
