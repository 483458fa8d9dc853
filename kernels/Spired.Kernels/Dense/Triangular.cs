using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>
/// Systems with an upper triangular matrix R, of which only the upper triangle is read. Halving R recursively
/// turns nearly all the work into matrix products.
/// </summary>
internal static class Triangular
{
    private const int Leaf = 12;

    /// <summary>Overwrites x with R⁻¹·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(Matrix r, Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
            x[i] = (x[i] - Vectors.Dot(r.Row(i)[(i + 1)..x.Length], x[(i + 1)..])) / r[i, i];
    }

    /// <summary>Overwrites x with R⁻ᵀ·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveTransposed(Matrix r, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] /= r[i, i];
            Vectors.AddScaled(x[(i + 1)..], -x[i], r.Row(i)[(i + 1)..x.Length]);
        }
    }

    /// <summary>Overwrites b with R⁻¹·b.</summary>
    public static void Solve(Matrix r, Matrix b, Workers workers) => ByColumns(r, b, workers, Backward);

    /// <summary>Overwrites b with R⁻ᵀ·b.</summary>
    public static void SolveTransposed(Matrix r, Matrix b, Workers workers) => ByColumns(r, b, workers, Forward);

    /// <summary>R⁻¹, with zeros below the diagonal.</summary>
    public static Matrix Inverse(Matrix r, Workers workers) => Invert(r, new Matrix(r.Rows, r.Rows), workers);

    /// <summary>The same in a matrix that is zero below its diagonal already.</summary>
    public static Matrix Invert(Matrix r, Matrix inverse, Workers workers)
    {
        // Columns up to the j-th of the inverse involve only the leading j rows of R.
        ByStrips(r.Rows, workers, (first, end) =>
        {
            Matrix strip = inverse.Block(0, first, end, end - first);
            strip.Clear();
            for (int i = first; i < end; i++)
                inverse[i, i] = 1;
            Backward(r.Block(0, 0, end, end), strip);
        });
        return inverse;
    }

    /// <summary>Overwrites a matrix with R·Rᵀ, for an R with zeros below its diagonal, which it spends nothing on.</summary>
    public static Matrix WithTranspose(Matrix r, Matrix product, Workers workers)
    {
        ByStrips(r.Rows, workers, (first, end) =>
        {
            Matrix strip = product.Block(0, first, end, end - first), right = r.ColumnRange(first, r.Rows - first);
            strip.Clear();
            Products.Add(1, right.RowRange(0, end), right.RowRange(first, end - first).Transposed, strip, Workers.Single);
        });
        product.MirrorUpper();
        return product;
    }

    /// <summary>Where to halve a matrix, so that the halves are whole tiles of a product.</summary>
    internal static int Half(int size) => size > 64 ? (size / 2 + 16) / 32 * 32 : size > 12 ? (size / 2 + 3) / 6 * 6 : size / 2;

    /// <summary>Shares out the columns of a triangle, the tallest first.</summary>
    private static void ByStrips(int size, Workers workers, Action<int, int> work)
    {
        const int Width = 64;
        int strips = (size + Width - 1) / Width;
        workers.For(strips, Math.Pow(size, 3) / 3, task => work((strips - 1 - task) * Width, Math.Min((strips - task) * Width, size)));
    }

    private static void ByColumns(Matrix r, Matrix b, Workers workers, Action<Matrix, Matrix> solve)
    {
        int width = b.Columns > 768 ? 192 : 96;
        workers.For((b.Columns + width - 1) / width, (double)r.Rows * r.Rows * b.Columns,
            strip => solve(r, b.ColumnRange(strip * width, Math.Min(width, b.Columns - strip * width))));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Backward(Matrix r, Matrix b)
    {
        int n = b.Rows, h = Half(n);
        if (n > Leaf)
        {
            Backward(r.Block(h, h, n - h, n - h), b.RowRange(h, n - h));
            Products.Add(-1, r.Block(0, h, h, n - h), b.RowRange(h, n - h), b.RowRange(0, h), Workers.Single);
            Backward(r.Block(0, 0, h, h), b.RowRange(0, h));
            return;
        }
        for (int i = n - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < n; j++)
                Vectors.AddScaled(b.Row(i), -r[i, j], b.Row(j));
            Vectors.Scale(b.Row(i), 1 / r[i, i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Forward(Matrix r, Matrix b)
    {
        int n = b.Rows, h = Half(n);
        if (n > Leaf)
        {
            Forward(r.Block(0, 0, h, h), b.RowRange(0, h));
            Products.Add(-1, r.Block(0, h, h, n - h).Transposed, b.RowRange(0, h), b.RowRange(h, n - h), Workers.Single);
            Forward(r.Block(h, h, n - h, n - h), b.RowRange(h, n - h));
            return;
        }
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
                Vectors.AddScaled(b.Row(i), -r[j, i], b.Row(j));
            Vectors.Scale(b.Row(i), 1 / r[i, i]);
        }
    }
}
