using System.Numerics;
using Spired.Kernels;

namespace Spired;

/// <summary>What a solver found, in the units of a <see cref="Measurement"/>.</summary>
/// <param name="Mass">The distribution, on the grid that the solver worked on.</param>
/// <param name="Gain">The receiver's gain.</param>
/// <param name="Residuals">The measured values less the model's.</param>
/// <param name="Freedom">The degrees of freedom that the fit leaves to the residuals.</param>
/// <param name="StopReason">Why it stopped.</param>
internal sealed record Fit(Distribution Mass, Complex Gain, double[] Residuals, double Freedom, string StopReason)
{
    public bool Converged { get; init; } = true;

    public int Iterations { get; init; }

    public double? KktResidual { get; init; }

    /// <summary>The noise that the fit goes by: the stated one unless the signals contradict it.</summary>
    public double? Noise { get; init; }

    public double? PenaltyWeight { get; init; }

    public Distribution? Fine { get; init; }

    /// <summary>Draws of how far <see cref="Mass"/> may lie from the truth. Each is as likely as its negative.</summary>
    public double[][] Errors { get; init; } = [];

    /// <summary>How far each value lies from what the others predict for it, in standard deviations, where that can be told.</summary>
    public double[]? Surprises { get; init; }

    public bool ConjugateFitsBetter { get; init; }

    /// <summary>Whether a gain that was taken as 1 had much better be fitted.</summary>
    public bool GainIsOff { get; init; }

    /// <summary>The noise that would explain the residuals, or null where the fit has used up the readings.</summary>
    public double? Scatter => Freedom < 1 ? null : Vectors.Norm(Residuals) / Math.Sqrt(Freedom);

    public static string StoppedAt(int cap) => FormattableString.Invariant($"stopped at its cap of {cap} iteration{(cap == 1 ? "" : "s")}");

    public static double[] ResidualsOf(Matrix response, double[] mass, Complex gain, double[] values)
    {
        double[] residuals = Measurement.Times(-gain, Products.Of(response, mass));
        Vectors.AddScaled(residuals, 1, values);
        return residuals;
    }
}
