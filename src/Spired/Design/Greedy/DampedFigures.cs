using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// The figures of merit from the factor that a greedy design ends with, which saves factorizing its response anew. It is a T for
/// which H = T·Tᵀ has the eigenvalues λ = 1/(σ² + damping), so σ⁻² = λ/(1 − damping·λ).
/// </summary>
internal static class DampedFigures
{
    /// <summary>The factor's relative error is up to about 1e-16/√damping.</summary>
    private const double LeastDamping = 1e-12;

    /// <summary>
    /// For the share damping·λmax. Below the first it leaves no mark on ten digits, and below the second its square leaves none.
    /// Above the third, σmin is too far below the damping to be told from it.
    /// </summary>
    private const double Unseen = 1e-10, Slight = 1e-5, Swamped = 0.999;

    /// <summary>Null where the factor does not give them to about eight digits.</summary>
    public static Conditioning? Of(Matrix inverseFactor, double damping, Workers workers)
    {
        double largestInverse = Math.Pow(Lanczos.LargestSingularValue(inverseFactor), 2), share = damping * largestInverse;
        if (damping < LeastDamping || !(share < Swamped) || TraceOfInverse(inverseFactor, damping, share, workers) is not double trace)
            return null;
        double largest = Math.Pow(Lanczos.LargestSingularValue(Triangular.Inverse(inverseFactor, workers)), 2) - damping;
        return new Conditioning(inverseFactor.Rows, largest * largestInverse / (1 - share), Math.Sqrt(trace));
    }

    /// <summary>Σσ⁻² is trace H + damping·trace H² + …, or in full (trace G⁻¹ − K)/damping for G = I − damping·H.</summary>
    private static double? TraceOfInverse(Matrix inverseFactor, double damping, double share, Workers workers)
    {
        int size = inverseFactor.Rows;
        double trace = Products.Inner(inverseFactor, inverseFactor);
        if (share < Unseen)
            return trace;
        Matrix h = Triangular.WithTranspose(inverseFactor, new Matrix(size, size), workers);
        if (share < Slight)
            return trace + damping * Products.Inner(h, h);

        for (int row = 0; row < size; row++)
        {
            Vectors.Scale(h.Row(row), -damping);
            h[row, row] += 1;
        }
        if (!Cholesky.TryFactor(h, workers))
            return null;
        Matrix inverse = Triangular.Inverse(h, workers);
        return (Products.Inner(inverse, inverse) - size) / damping;
    }
}
