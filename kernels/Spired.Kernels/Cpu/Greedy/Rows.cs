namespace Spired.Kernels;

/// <summary>Work on matrices and lists that have a row or an entry for each element.</summary>
internal static class Rows
{
    /// <summary>Even, for the kernels that take rows in pairs.</summary>
    private const int RowsPerTask = 32;

    public static void Swap(this double[] list, int one, int other) => (list[one], list[other]) = (list[other], list[one]);

    public static void SwapRows(this Matrix matrix, int one, int other)
    {
        double[] kept = matrix.Row(one).ToArray();
        matrix.Row(other).CopyTo(matrix.Row(one));
        kept.CopyTo(matrix.Row(other));
    }

    /// <summary>Shares out the rows from first to end among the threads, in runs, each given by its own first and end.</summary>
    public static void ForRows(this Workers workers, int first, int end, double flopsPerRow, Action<int, int> work) =>
        workers.For((end - first + RowsPerTask - 1) / RowsPerTask, flopsPerRow * (end - first),
            task => work(first + task * RowsPerTask, Math.Min(first + (task + 1) * RowsPerTask, end)));

    /// <summary>
    /// <see cref="IGreedyBatch.InverseFactor"/> from the defects and their variances. It is the defects at unit length, with rows
    /// and columns in reverse order. Only what lies below the diagonal is read.
    /// </summary>
    public static Matrix InverseFactor(Matrix defects, ReadOnlySpan<double> variances)
    {
        int size = variances.Length;
        var factor = new Matrix(size, size);
        for (int position = 0; position < size; position++)
        {
            Span<double> row = factor.Row(size - 1 - position)[(size - 1 - position)..];
            Vectors.AddScaled(row[..position], Math.Sqrt(variances[position]), defects.Row(position)[..position]);
            row[position] = Math.Sqrt(variances[position]);
            row.Reverse();
        }
        return factor;
    }
}
