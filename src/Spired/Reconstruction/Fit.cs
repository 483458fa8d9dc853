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

    /// <summary>The grid to show <see cref="Mass"/> on in full, which is its own or a refinement of it.</summary>
    public Grid? FineGrid { get; init; }

    /// <summary>The design's cells, with any that the solver added around them.</summary>
    public Grid? Cells { get; init; }

    /// <summary>The instrument's terms, or null for an ideal instrument.</summary>
    public double[]? Terms { get; init; }

    public FittedEffect[] Instrument { get; init; } = [];

    /// <summary>Of the effects that were not allowed, the one that the signals point to most.</summary>
    public EffectSupport? Suspect { get; init; }

    /// <summary>How unlike noise the residuals are, in standard deviations.</summary>
    public double Pattern { get; init; }

    /// <summary>Draws of how far <see cref="Mass"/> may lie from the truth. Each is as likely as its negative.</summary>
    public double[][] Errors { get; init; } = [];

    /// <summary>How far each value lies from what the others predict for it, in standard deviations, where that can be told.</summary>
    public double[]? Surprises { get; init; }

    /// <summary>Signs under which the signals fit much better, or null.</summary>
    public Signs? BetterSigns { get; init; }

    /// <summary>Whether a gain that was taken as 1 had much better be fitted.</summary>
    public bool GainIsOff { get; init; }

    /// <summary>The noise that would explain the residuals, or null where the fit has used up the readings.</summary>
    public double? Scatter => Freedom < 1 ? null : Vectors.Norm(Residuals) / Math.Sqrt(Freedom);

    public static string StoppedAt(int cap) => FormattableString.Invariant($"stopped at its cap of {cap} iteration{(cap == 1 ? "" : "s")}");

    /// <summary>With the weight 1 + α of a coil that also transmits taken out of the mass and its errors, and the total kept.</summary>
    public Fit WithoutCoilWeight()
    {
        // Spins in a weaker field than this give next to no signal, and dividing by it would only magnify their noise.
        const double LeastWeight = 0.05;
        double[] factors = [.. Enumerable.Range(0, Mass.Grid.Count)
            .Select(point => 1 / Math.Max(LeastWeight, 1 + Mass.Grid.AlphaAt(point)))];
        double[] mass = [.. Mass.Probability.Zip(factors, (p, factor) => p * factor)];
        double scale = mass.Sum() > 0 ? Mass.Probability.Sum() / mass.Sum() : 1;
        Vectors.Scale(mass, scale);
        double[] Unweighted(double[] error)
        {
            double[] scaled = [.. error.Zip(factors, (shift, factor) => scale * factor * shift)];
            Vectors.AddScaled(scaled, -scaled.Sum(), mass);
            return scaled;
        }
        return this with { Mass = new Distribution(Mass.Grid, mass), Errors = Array.ConvertAll(Errors, Unweighted) };
    }

    /// <summary>The mass plus a multiple of an error, on <see cref="FineGrid"/>.</summary>
    public double[] OnFineGrid(double multiple = 0, double[]? error = null)
    {
        double[] mass = [.. Mass.Probability];
        if (error is not null)
            Vectors.AddScaled(mass, multiple, error);
        if (FineGrid!.Count == mass.Length)
            return mass;
        var fine = new double[FineGrid.Count];
        for (int point = 0; point < mass.Length; point++)
            fine[FineGrid.CellOf(Mass.Grid.AlphaAt(point), Mass.Grid.OffsetHzAt(point))] += mass[point];
        return fine;
    }

    public static double[] ResidualsOf(Matrix response, double[] mass, Complex gain, double[] values)
    {
        double[] residuals = Measurement.Times(-gain, Products.Of(response, mass));
        Vectors.AddScaled(residuals, 1, values);
        return residuals;
    }
}
