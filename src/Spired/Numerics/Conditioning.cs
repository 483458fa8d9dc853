using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>What the figures of merit need of a response matrix A. They take a triangular factor, and no SVD.</summary>
/// <param name="Rank">The number of singular values that stand clear of rounding error.</param>
/// <param name="ConditionNumber">(σmax/σmin)², or null where the rank is below the number of columns.</param>
/// <param name="NoiseGain">√Σσ⁻², or null likewise.</param>
internal sealed record Conditioning(int Rank, double? ConditionNumber, double? NoiseGain)
{
    /// <summary>The rounding of a double near 1, and that of a single signal.</summary>
    private const double Epsilon = 2.220446049250313e-16, SignalRounding = 1e-14;

    /// <summary>
    /// From the R of A = Q·R, or of Aᵀ where A has fewer rows than columns. It has A's singular values, and ‖R⁻¹‖ in the
    /// Frobenius norm is the noise gain. Only where it is singular to rounding are its singular values needed, to count them.
    /// </summary>
    public static Conditioning OfFactor(Matrix r, int rows, int columns, Workers workers, CancellationToken cancellation = default)
    {
        double largest = Lanczos.LargestSingularValue(r), floor = RankFloor(rows, columns, largest);

        // No diagonal entry is below σmin, so a tiny one settles the matter before anything can overflow.
        if (Enumerable.Range(0, r.Rows).All(i => Math.Abs(r[i, i]) > floor))
        {
            Matrix inverse = Triangular.Inverse(r, workers);
            double gain = Math.Sqrt(Products.Inner(inverse, inverse));
            cancellation.ThrowIfCancellationRequested();

            // The gain is at most √K/σmin.
            if (gain * floor < Math.Sqrt(r.Rows) && 1 / Lanczos.LargestSingularValue(inverse) is var smallest && smallest > floor)
                return r.Rows < columns ? new(r.Rows, null, null) : new(columns, Math.Pow(largest / smallest, 2), gain);
        }
        int rank = SingularValues.OfTriangle(r, workers, cancellation).Count(value => value > floor);
        return new(Math.Min(rank, r.Rows - 1), null, null);
    }

    /// <summary>The usual rank tolerance, and no less than the rounding of a single signal, since A may be all zero.</summary>
    public static double RankFloor(int rows, int columns, double largest) =>
        Math.Max(Math.Max(rows, columns) * Epsilon * largest, SignalRounding);
}
