using System.Buffers;

namespace Spired.Kernels;

/// <summary>Matrix products on the CPU, at its widest SIMD. Factors may be any views; a result needs contiguous rows.</summary>
internal static class Products
{
    /// <summary>c += factor·a·b. With <paramref name="upperOnly"/>, what lies below c's diagonal is left undefined.</summary>
    public static void Add(double factor, Matrix a, Matrix b, Matrix c, Workers workers, bool upperOnly = false) =>
        Simd.Native.MultiplyAdd(factor, a, b, c, workers, upperOnly);

    public static Matrix Of(Matrix a, Matrix b, Workers workers)
    {
        var c = new Matrix(a.Rows, b.Columns);
        Add(1, a, b, c, workers);
        return c;
    }

    /// <summary>a·aᵀ, in half the work of a general product.</summary>
    public static Matrix WithTranspose(Matrix a, Workers workers)
    {
        var c = new Matrix(a.Rows, a.Rows);
        Add(1, a, a.Transposed, c, workers, upperOnly: true);
        c.MirrorUpper();
        return c;
    }

    /// <summary>
    /// Puts factor·rows·(slow ⊗ fast) in the target, or adds it. Each row, read as a matrix X, becomes slowᵀ·X·fast. A few rows
    /// are taken at a time, so that the half-done product stays in cache.
    /// </summary>
    public static void Kronecker(double factor, Matrix rows, Matrix slow, Matrix fast, Matrix target, bool add, Workers workers)
    {
        const int RowsPerTask = 8;
        Matrix left = slow.Transposed.Copy(), right = fast.Copy();
        double flops = 2.0 * rows.Rows * slow.Rows * fast.Columns * (fast.Rows + slow.Columns);
        workers.For((rows.Rows + RowsPerTask - 1) / RowsPerTask, flops, task =>
        {
            int first = task * RowsPerTask, count = Math.Min(RowsPerTask, rows.Rows - first);
            double[] rented = ArrayPool<double>.Shared.Rent(count * slow.Rows * fast.Columns);
            var half = new Matrix(rented, count * slow.Rows, fast.Columns);
            half.Clear();
            Add(factor, rows.RowRange(first, count).Reshaped(half.Rows, fast.Rows), right, half, Workers.Single);
            for (int i = 0; i < count; i++)
            {
                Matrix row = target.RowRange(first + i, 1);
                if (!add)
                    row.Clear();
                Add(1, left, half.RowRange(i * slow.Rows, slow.Rows), row.Reshaped(slow.Columns, fast.Columns), Workers.Single);
            }
            ArrayPool<double>.Shared.Return(rented);
        });
    }

    /// <summary>Σ a ⊙ b, for matrices with contiguous rows.</summary>
    public static double Inner(Matrix a, Matrix b)
    {
        double sum = 0;
        for (int row = 0; row < a.Rows; row++)
            sum += Vectors.Dot(a.Row(row), b.Row(row));
        return sum;
    }

    /// <summary>The sum of the squares in each column.</summary>
    public static double[] ColumnSquares(Matrix a)
    {
        var sums = new double[a.Columns];
        Matrix rows = a.ColumnStride == 1 ? a : a.Copy();
        for (int row = 0; row < rows.Rows; row++)
            Vectors.AddProducts(sums, 1, rows.Row(row), rows.Row(row));
        return sums;
    }

    /// <summary>a·x, for a matrix with contiguous rows.</summary>
    public static double[] Of(Matrix a, ReadOnlySpan<double> x)
    {
        var product = new double[a.Rows];
        for (int row = 0; row < a.Rows; row++)
            product[row] = Vectors.Dot(a.Row(row), x);
        return product;
    }

    /// <summary>xᵀ·a, for a matrix with contiguous rows.</summary>
    public static double[] Of(ReadOnlySpan<double> x, Matrix a)
    {
        var product = new double[a.Columns];
        for (int row = 0; row < a.Rows; row++)
            Vectors.AddScaled(product, x[row], a.Row(row));
        return product;
    }
}
