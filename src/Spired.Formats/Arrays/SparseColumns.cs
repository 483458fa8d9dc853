namespace Spired.Formats;

/// <summary>MATLAB's sparse matrices: the values column by column, each value's row, and where each column starts.</summary>
internal static class SparseColumns
{
    /// <summary>All values of a matrix whose size is known to be within the limits, column by column.</summary>
    public static double[] ToDense(double[] shape, double[] rows, double[] columnStarts, double[] values)
    {
        if (shape is not [var height, var width] || columnStarts.Length != width + 1 || columnStarts[0] != 0
            || !columnStarts.Zip(columnStarts.Skip(1)).All(column => column.First <= column.Second)
            || columnStarts[^1] > Math.Min(rows.Length, values.Length)
            || !rows.Take((int)columnStarts[^1]).All(row => row >= 0 && row < height))
        {
            throw Mat5.Damaged("the entries of a sparse matrix do not fit its size");
        }
        var dense = new double[(int)(height * width)];
        for (int column = 0; column < width; column++)
        {
            for (int i = (int)columnStarts[column]; i < (int)columnStarts[column + 1]; i++)
                dense[column * (int)height + (int)rows[i]] = values[i];
        }
        return dense;
    }
}
