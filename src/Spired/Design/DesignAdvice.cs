using static System.FormattableString;

namespace Spired;

/// <summary>
/// Why a design is weak, and what to change. Pulses of unknown origin may be the user's own, and draw no advice on methods.
/// </summary>
internal sealed class DesignAdvice(Design design, DesignOrigin? origin, DesignQuality quality)
{
    /// <summary>A noise gain this many times its limit is worth a word.</summary>
    private const double WeakGain = 10;

    /// <summary>So is this share of a real sample's mass in the wrong cells.</summary>
    private const double WeakShare = 0.1;

    private readonly int points = design.Problem.Grid.Count;

    /// <summary>A constant pulse has one frequency for both axes.</summary>
    private readonly bool mixesAxes = design.Shots.All(shot => shot.Segments.Length == 1)
        && design.Problem.Grid is { Alpha.Length: > 1, OffsetHz.Length: > 1 };

    /// <summary>
    /// Pulses that resolve more than the grid does answer to where a spin lies within its cell, and a design for the grid points
    /// is blind to that. It shows as a large error for spins anywhere in their cells. Past half the prior's own spread, field
    /// maps come back with a tenth of their mass misplaced or more.
    /// </summary>
    public static Warning? SuitsGridPointsOnly(Design design, Engine engine, bool adviseMethod = true)
    {
        const double TooMuch = 0.5;
        const string Finding = "These shots suit spins on the grid points only: their signals change so fast within a cell that a real "
            + "sample can come back with much of its mass misplaced.";
        if (2 * design.Readings < design.Problem.Grid.Count
            || Forecast.UnexplainedShare(design, DesignQuality.UsualNoise, engine.Workers) is not (> TooMuch and double share))
            return null;
        return adviseMethod
            ? new("suits_grid_points_only", $"{Finding} Design for a finer grid, or for spins between the grid points.",
                ("unexplained", share))
            : new("signals_vary_within_cells", $"{Finding} More shots, or shorter pulses, would help.", ("unexplained", share));
    }

    /// <summary>What is wrong and then what would help, or nothing for a sound design.</summary>
    public IEnumerable<Warning> All() => (quality.IsForRealSamples ? MuchMisplaced() : WeakOnGridPoints()) is { } finding
        ? [finding, .. Remedies()]
        : [];

    private Warning? MuchMisplaced() => quality.MisplacedMass is > WeakShare and double share
        ? new("design_too_weak", Invariant($"The design is too weak for the grid: expect about {100 * share:F0}% of a sample's mass ")
            + "in the wrong cells.", ("misplaced_mass", share))
        : null;

    private Warning? WeakOnGridPoints() => quality.NoiseGain switch
    {
        null => new("ill_posed", Invariant($"The problem is ill-posed: W is singular, with rank {quality.Rank} for {points} grid points."),
            ("rank", quality.Rank), ("grid_points", points)),
        double gain when quality.IsIllPosed => new("ill_posed",
            Invariant($"The problem is ill-posed: W is nearly singular, and least squares amplifies noise {gain:G2} times."),
            ("noise_gain", gain), ("grid_points", points)),
        double gain when gain >= WeakGain * quality.NoiseGainLimit => new("high_noise_gain",
            Invariant($"The noise gain is {gain / quality.NoiseGainLimit:F0} times its limit."),
            ("noise_gain", gain), ("noise_gain_limit", quality.NoiseGainLimit)),
        _ => null,
    };

    private List<Warning> Remedies()
    {
        double turns = mixesAxes && quality.IsIllPosed ? ResolutionAdvice.ConstantTurns : ResolutionAdvice.CompositeTurns;
        List<Warning> remedies = [.. new ResolutionAdvice(design, turns).Findings()];
        if (2 * design.Readings < points)
            remedies.Insert(0, TooFewReadings());
        if (mixesAxes && origin is not null)
            remedies.Add(UseSegments(origin.Method));
        return remedies.Count > 0 ? remedies : [WithinLimits()];
    }

    private Warning TooFewReadings() => new("too_few_readings",
        Invariant($"{design.Readings} readings give fewer numbers than there are grid points. Take at least {(points + 1) / 2}")
        + (design.Problem.Grid.OffsetHz.Length > 1 ? ", by more shots or a readout, " : ", ") + "or use a coarser grid."
        + (quality.IsForRealSamples ? "" : " Otherwise the regularized solver's smoothness fills in the rest."),
        ("readings", design.Readings), ("needed_readings", (points + 1) / 2));

    private static Warning UseSegments(DesignMethod method) => method == DesignMethod.Optimal
        ? new("constant_pulses", "Constant pulses mix alpha with the offset. Pulses of 4 segments resolve about twice as finely.")
        : new("constant_pulses_of_method",
            "Constant pulses mix alpha with the offset. Optimal pulses of 4 segments resolve about twice as finely "
            + "within the same limits.");

    private Warning WithinLimits() => origin?.Method switch
    {
        null => new("more_shots",
            "Pulses this strong and this long can resolve the grid. More shots, or more varied ones, would do better."),
        DesignMethod.Optimal => new("more_shots", "The limits allow this grid. More shots or segments would do better."),
        _ => new("method_falls_short", "The limits allow this grid. Shots chosen by the optimal method would do better."),
    };
}
