using System.Numerics;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// Whether residuals look unlike noise. A misfit passes for noise where the noise is estimated from it, but noise is unrelated from
/// one reading to the next, and alike in every direction of the x–y plane. A fit leaves some pattern of its own, so the residuals are
/// set against draws of what a right model would leave.
/// </summary>
internal static class ResidualPattern
{
    /// <summary>Chance passes this many standard deviations in about one fit of a thousand, over all four statistics.</summary>
    public const double Significant = 4;

    /// <summary>
    /// Many readings show even the faint pattern that a sample of few voxels leaves, which does no harm. With this least spread, a
    /// correlation counts only from about a third, where that much of the residuals' variance is misfit.
    /// </summary>
    private const double LeastSpread = 0.08;

    private const int NullDraws = 100, LeastFreedom = 12;

    /// <summary>The largest departure from a right model's residuals, in standard deviations.</summary>
    public static double Of(Evidence evidence)
    {
        if (evidence.Freedom < LeastFreedom)
            return 0;
        bool realOnly = evidence.Model.Measurement.Signals.RealOnly;
        Matrix drawn = evidence.DrawDuals(NullDraws).Transposed.Copy();
        double[][] byChance = [.. Enumerable.Range(0, NullDraws).Select(draw => Correlations(drawn.Row(draw), realOnly))];
        return Correlations(evidence.FullDual(), realOnly).Select((found, i) =>
        {
            double mean = byChance.Average(draw => draw[i]), spread = Math.Sqrt(byChance.Average(draw => Math.Pow(draw[i] - mean, 2)));
            return Math.Abs(found - mean) / Math.Max(spread, LeastSpread);
        }).Where(double.IsFinite).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// Those of each residual with the one before and with its own conjugate, on Fisher's scale, where they are nearly normal.
    /// </summary>
    private static double[] Correlations(Span<double> values, bool realOnly)
    {
        Complex before = 0, neighbours = 0, squares = 0;
        double power = 0;
        foreach (Complex value in Measurement.AsComplex(values))
        {
            Complex residual = realOnly ? value.Real : value;
            (neighbours, squares, before) = (neighbours + residual * Complex.Conjugate(before), squares + residual * residual, residual);
            power += residual.Magnitude * residual.Magnitude;
        }
        double Fisher(double part, double whole) => part * Math.Atanh(Math.Min(0.999, whole / power)) / whole;
        return realOnly ? [Fisher(neighbours.Real, neighbours.Magnitude)]
            : [.. new[] { neighbours, squares }
                .SelectMany(sum => (double[])[Fisher(sum.Real, sum.Magnitude), Fisher(sum.Imaginary, sum.Magnitude)])];
    }
}
