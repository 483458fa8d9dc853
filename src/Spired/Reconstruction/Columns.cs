using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired;

/// <summary>Vectors as the columns of a matrix, so that the same code serves one vector or a batch of hundreds.</summary>
internal static class Columns
{
    /// <summary>A view of one vector.</summary>
    public static Matrix Of(double[] vector) => new(vector, vector.Length, 1);

    /// <summary>All entries of a matrix whose rows lie end to end.</summary>
    public static Span<double> Entries(Matrix columns) => columns.Reshaped(1, columns.Rows * columns.Columns).Row(0);

    /// <summary>c += a·b on one thread. A single column skips the packing that pays only for many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(Matrix a, Matrix b, Matrix c)
    {
        const int MostOnStack = 512;
        if (b.Columns > 1)
        {
            Products.Add(1, a, b, c, Workers.Single);
            return;
        }
        bool alongRows = a.ColumnStride == 1;
        int length = alongRows ? a.Columns : a.Rows;
        Span<double> gathered = length <= MostOnStack ? stackalloc double[length] : new double[length];
        if (alongRows)
        {
            for (int j = 0; j < a.Columns; j++)
                gathered[j] = b[j, 0];
            for (int i = 0; i < a.Rows; i++)
                c[i, 0] += Vectors.Dot(a.Row(i), gathered);
            return;
        }
        Matrix columnsOfA = a.Transposed;
        for (int j = 0; j < a.Columns; j++)
            Vectors.AddScaled(gathered, b[j, 0], columnsOfA.Row(j));
        for (int i = 0; i < a.Rows; i++)
            c[i, 0] += gathered[i];
    }

    public static Matrix Product(Matrix a, Matrix b, Workers workers)
    {
        if (b.Columns > 1)
            return Products.Of(a, b, workers);
        var product = new Matrix(a.Rows, 1);
        AddProduct(a, b, product);
        return product;
    }

    /// <summary>Entry (i, j) becomes factors[i]·(source[i, j] − levels[j]). The target may be the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaleRows(Matrix source, ReadOnlySpan<double> factors, Matrix target, ReadOnlySpan<double> levels = default)
    {
        levels = levels.IsEmpty ? new double[source.Columns] : levels;
        Span<double> from = Entries(source), to = Entries(target);
        for (int i = 0, k = 0; i < factors.Length; i++)
        {
            double factor = factors[i];
            for (int j = 0; j < levels.Length; j++, k++)
                to[k] = factor * (from[k] - levels[j]);
        }
    }

    /// <summary>Each column's product with one vector.</summary>
    public static double[] Dots(ReadOnlySpan<double> vector, Matrix columns) =>
        columns.Columns == 1 ? [Vectors.Dot(vector, Entries(columns))] : Products.Of(vector, columns);

    public static Matrix Normal(int rows, int columns, SeededRandom random)
    {
        var normal = new Matrix(rows, columns);
        foreach (ref double entry in Entries(normal))
            entry = random.Normal();
        return normal;
    }
}
