using static System.FormattableString;

namespace Spired;

/// <summary>Warnings on shots that cannot tell what the grid asks of them.</summary>
internal sealed class WeakDesignWarnings(Measurement measurement, Fit fit, Summaries summaries, CancellationToken cancellation)
{
    private const string Remedy = "Use more shots, or a better design.";

    /// <summary>The share of the mass that may be misplaced before a design counts as too weak.</summary>
    private const double TooMuch = 0.15;

    /// <summary>Above this singular value, a direction is determined at any usual noise.</summary>
    private const double Determined = 1e-4;

    /// <summary>Smoothness may fill in this share of the unknowns without a word.</summary>
    private const double Fillable = 0.2;

    private readonly Design played = measurement.AsModelled();
    private readonly Grid grid = measurement.Design.Problem.Grid;

    private bool Regularized => measurement.Options.Solver == Solver.Regularized;

    public Warning? Weak()
    {
        DesignQuality quality = Inspector.Assess(played, null, measurement.Engine, cancellation);
        return Regularized ? TooFewShots(quality) ?? WideIntervals() : IllPosed(quality) ?? AmplifiedNoise(quality);
    }

    public Warning? Aliased() =>
        Regularized && fit.Mass.Grid.Count > grid.Count ? DesignAdvice.SuitsGridPointsOnly(played, measurement.Engine) : null;

    private static int CountDetermined(DesignQuality quality) => quality.SingularValues.Count(value => value > Determined);

    /// <summary>
    /// A grid finer than the pulses can resolve is no fault, as smoothness joins its points up. Shots that leave much of what such
    /// pulses could resolve undetermined are one. A noise gain bounds the least singular value, which mostly saves finding them.
    /// </summary>
    private Warning? TooFewShots(DesignQuality quality)
    {
        var (alphas, offsets) = FineGrid.Resolvable(measurement.Measured);
        if (quality.NoiseGain < 1 / Determined
            || CountDetermined(quality) is var determined && determined >= (1 - Fillable) * alphas * offsets)
            return null;
        return IllPosed(Invariant($"they determine only {determined} of its {grid.Count} unknowns"),
            "Smoothness fills in the rest.", determined);
    }

    private Warning? IllPosed(DesignQuality quality)
    {
        if (!quality.IsIllPosed)
            return null;
        int determined = CountDetermined(quality);
        string finding = determined < grid.Count
            ? Invariant($"they determine only {determined} of its {grid.Count} unknowns")
            : Invariant($"their noise gain is {quality.NoiseGain:G2}");
        return IllPosed(finding, "Other distributions may fit as well, and the least noise can change this one.", determined);
    }

    private Warning IllPosed(string finding, string consequence, int determined) => new("ill_posed",
        $"The problem is ill-posed: the shots are too weak for the grid, as {finding}. {consequence} {Remedy}",
        ("determined", determined), ("unknowns", grid.Count));

    /// <summary>
    /// A single row or column is often drawn far finer than the pulses resolve, to give a smooth curve. Its cells are then judged
    /// in runs as wide as the resolution.
    /// </summary>
    private Warning? WideIntervals()
    {
        const int FewestRuns = 4;
        var (alphas, offsets) = FineGrid.Resolvable(measurement.Measured);
        bool isCurve = grid.Alpha.Length == 1 || grid.OffsetHz.Length == 1;
        double misplaced = summaries.Misplaced(isCurve ? Math.Max(1, grid.Count / Math.Max(FewestRuns, alphas * offsets)) : 1);
        return misplaced <= TooMuch ? null : new Warning("weak_at_noise", "The design is too weak for the grid at this noise: "
            + Invariant($"about {100 * Math.Min(1, misplaced):F0}% of the mass may lie in the wrong cells. {Remedy}"),
                ("error", misplaced));
    }

    private Warning? AmplifiedNoise(DesignQuality quality)
    {
        double? noise = fit.Noise / fit.Gain.Magnitude;
        return noise * quality.NoiseGain is not (> TooMuch and var error) ? null : new Warning("weak_at_noise",
            "The design is too weak for the grid at this noise or misfit: "
            + Invariant($"it amplifies their {noise:G2} to an error of {error:G2}. ")
            + (quality.Advice.IsEmpty ? "Only less of them, or more shots, will help." : Remedy), ("error", error));
    }
}
