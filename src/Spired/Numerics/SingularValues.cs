using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>Singular values without their vectors, each to within rounding of the largest.</summary>
internal static class SingularValues
{
    /// <summary>Largest first.</summary>
    public static double[] Of(Matrix a, Workers workers, CancellationToken cancellation = default) =>
        OfTriangle(Householder.Triangularize(a.Rows >= a.Columns ? a : a.Transposed, workers), workers, cancellation);

    /// <summary>The same for a square matrix with zeros below its diagonal, which is overwritten.</summary>
    public static double[] OfTriangle(Matrix r, Workers workers, CancellationToken cancellation = default) =>
        Bidiagonal.SingularValues(Bidiagonalize(r, workers, cancellation));

    /// <summary>
    /// Golub–Kahan reduction; returns the diagonal and superdiagonal interleaved. Memory traffic is the cost, so a single
    /// pass over the rows applies a step's two reflections and gathers the product that the next step needs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Bidiagonalize(Matrix a, Workers workers, CancellationToken cancellation)
    {
        int n = a.Rows, strips = n < 512 ? 2 : 16;
        double[] band = new double[2 * n - 1], left = new double[n], right = new double[n], projection = new double[n];
        var sums = new Matrix(strips, n);

        // The first column is clear below the diagonal, so the first reflection from the left is none.
        band[0] = a[0, 0];
        for (int k = 0; k + 1 < n; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            int next = k + 1, size = n - next;
            a.Row(k)[next..].CopyTo(right.AsSpan(next));
            Vectors.AddScaled(right.AsSpan(next), -left[k], projection.AsSpan(next));
            band[2 * k + 1] = Householder.Reflect(right.AsSpan(next));
            workers.For(strips, 16.0 * size * size, strip => Sweep(
                a, next + size * strip / strips, next + size * (strip + 1) / strips, next, left, projection, right,
                sums.Row(strip)[next..]));

            for (int row = next; row < n; row++)
                left[row] = a[row, next];
            double image = band[2 * next] = Householder.Reflect(left.AsSpan(next));

            // The reflector is a multiple of (column − image·e₁), and the sweep has summed columnᵀ·a.
            Span<double> projected = projection.AsSpan(next);
            projected.Clear();
            double scale = left[next] == 0 ? 0 : left[next] / (a[next, next] - image);
            for (int strip = 0; strip < strips; strip++)
                Vectors.AddScaled(projected, scale, sums.Row(strip)[next..]);
            Vectors.AddScaled(projected, -scale * image, a.Row(next)[next..]);
        }
        return band;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(Matrix a, int first, int end, int column, double[] left, double[] projection, double[] right,
        Span<double> sum)
    {
        sum.Clear();
        for (int i = first; i < end; i++)
        {
            Span<double> row = a.Row(i)[column..];
            Vectors.AddScaled(row, -left[i], projection.AsSpan(column));
            Householder.Apply(right.AsSpan(column), row);
            Vectors.AddScaled(sum, row[0], row);
        }
    }
}
