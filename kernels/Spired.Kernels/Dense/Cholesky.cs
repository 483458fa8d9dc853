using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>W = RᵀR for a symmetric positive definite W, held in its upper triangle.</summary>
internal static class Cholesky
{
    private const int Leaf = 32;

    /// <summary>
    /// Overwrites the upper triangle with R, and leaves what lies below undefined. False where W is not positive definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFactor(Matrix w, Workers workers)
    {
        int n = w.Rows, h = Triangular.Half(n);
        if (n > Leaf)
        {
            Matrix leading = w.Block(0, 0, h, h), border = w.Block(0, h, h, n - h), trailing = w.Block(h, h, n - h, n - h);
            if (!TryFactor(leading, workers))
                return false;
            Triangular.SolveTransposed(leading, border, workers);
            Products.Add(-1, border.Transposed, border, trailing, workers, upperOnly: true);
            return TryFactor(trailing, workers);
        }
        for (int i = 0; i < n; i++)
        {
            if (!(w[i, i] > 0))
                return false;
            Vectors.Scale(w.Row(i)[i..], 1 / Math.Sqrt(w[i, i]));
            for (int j = i + 1; j < n; j++)
                Vectors.AddScaled(w.Row(j)[j..], -w[i, j], w.Row(i)[j..]);
        }
        return true;
    }

    /// <summary>Overwrites x with W⁻¹·x, given R.</summary>
    public static void Solve(Matrix r, Span<double> x)
    {
        Triangular.SolveTransposed(r, x);
        Triangular.Solve(r, x);
    }

    /// <summary>Overwrites b with W⁻¹·b, given R.</summary>
    public static void Solve(Matrix r, Matrix b, Workers workers)
    {
        Triangular.SolveTransposed(r, b, workers);
        Triangular.Solve(r, b, workers);
    }
}
