using static System.FormattableString;

namespace Spired;

/// <summary>Warnings on what a fit leaves unexplained.</summary>
internal sealed class MisfitWarnings(Measurement measurement, Fit fit, Summaries summaries)
{
    private readonly ReconstructionOptions options = measurement.Options;

    private bool Regularized => options.Solver == Solver.Regularized;

    /// <summary>An effect that was not fitted, and that the evidence would have kept.</summary>
    private Effect? Culprit => fit.Suspect is { Margin: > 0 } suspect && fit.BetterSigns is null ? suspect.Effect : null;

    private bool IsExplainedElsewhere =>
        fit.BetterSigns is not null || fit.GainIsOff || summaries.Alpha.IsUnresolved || summaries.OffsetHz.IsUnresolved;

    /// <summary>Signals that are taken as calibrated exceed the full magnetization, by more than their noise explains.</summary>
    public bool AreRawCounts
    {
        get
        {
            const double Overshoot = 1.2, NoiseReach = 5;
            return !options.Calibrate && measurement.Largest > Overshoot + NoiseReach * (measurement.StatedNoise ?? 0);
        }
    }

    public Warning? Uncalibrated()
    {
        if (options.Calibrate)
            return null;
        double largest = measurement.Largest;
        if (AreRawCounts)
        {
            return new Warning("uncalibrated", Invariant($"The signals reach {largest:G3}, and the full magnetization gives 1. ")
                + "If they are raw counts, the receiver's gain must be fitted.", ("largest", largest));
        }
        return !fit.GainIsOff || fit.BetterSigns is not null ? null : new Warning("uncalibrated",
            "The signals fit much better at another receiver gain or phase. If the receiver is calibrated, the sample probably relaxes "
            + "or lies partly outside the grid.", ("largest", largest));
    }

    /// <summary>A shot whose χ² has less than one chance in 10,000 among so many, by the scatter of a typical value.</summary>
    public Warning? Outlier()
    {
        const double MedianOfNormal = 0.6745, Odds = 1e4, LeastTypical = 0.7;
        const int LeastShots = 8;
        if (fit.Surprises is null || IsExplainedElsewhere || Culprit is not null)
            return null;
        (int Shot, double Value)[] surprises = [.. fit.Surprises
            .Select((value, i) => (measurement.Signals.Readings[i / 2].ShotIndex, value))
            .Where((_, i) => i % 2 == 0 || !measurement.Signals.RealOnly)];
        var shots = surprises.GroupBy(pair => pair.Shot, pair => pair.Value).ToArray();
        double median = surprises.Select(pair => Math.Abs(pair.Value)).Order().ElementAt(surprises.Length / 2);
        double typical = Math.Max(LeastTypical, median / MedianOfNormal), rarity = Math.Log(Odds * shots.Length);
        (int Shot, double ChiSquared)[] rare = [.. from shot in shots
                                                   let count = shot.Count()
                                                   let chiSquared = shot.Sum(value => value * value) / (typical * typical)
                                                   where chiSquared > 4 * count + 2 * Math.Sqrt(count * rarity) + 2 * rarity
                                                   select (shot.Key, chiSquared)];

        // A bad shot spoils the fit to its like, so those far less out than the worst are not named.
        int[] outlying = [.. rare.Where(shot => 4 * shot.ChiSquared > rare.Max(other => other.ChiSquared)).Select(shot => shot.Shot)];
        return shots.Length < LeastShots || outlying.Length == 0 ? null : new Warning("outlier",
            $"An outlier: {Diagnostics.Listed(outlying)} cannot be reconciled with the other shots. "
            + "Measure again, or leave those rows out of the signals.", ("shots", outlying.Length), ("first_shot", outlying[0] + 1));
    }

    /// <summary>One warning at most: on the residuals' size, or else on an effect that they point to, or else on their pattern.</summary>
    public Warning? Unexplained()
    {
        var (finding, ratio) = measurement.StatedNoise is double stated ? AgainstNoise(stated) : AgainstSignals();
        bool hasPattern = fit.Pattern > ResidualPattern.Significant && fit.Noise != measurement.StatedNoise && !IsExplainedElsewhere;
        if (finding is not null)
            return new Warning("misfit", $"{finding} {Causes()}", [ratio, .. Regularized ? CulpritFigure() : [("grid_points_only", 1)]]);
        if (Culprit is not null)
            return new Warning("unfitted_effect", $"The model misfits, though that may pass for noise. {Causes()}", CulpritFigure());
        return !hasPattern || Outlier() is not null ? null : new Warning("residual_pattern",
            $"The residuals have a pattern, so part of what was taken for noise is probably a misfit. {Causes()}", ("sigmas", fit.Pattern));
    }

    /// <summary>The first estimate of the effect's size, under its key.</summary>
    private (string, double)[] CulpritFigure() => Culprit is null ? [] : [(Culprit.Key, fit.Suspect!.Size!.Value.Value)];

    private string Causes() => !Regularized ? "This solver takes the spins to lie on the grid points, and the regularized solver does not."
        : (Culprit is not null ? $"The likeliest cause is {Culprit.Cause}."
            : "Pulses not played as designed, a sample that changes, spins far outside the grid, "
                + "or a peak too narrow for the fine grid do this.")
            + " The intervals allow for it only as if it were noise.";

    /// <summary>The regularized solver's intervals say what ordinary noise costs. The paper's solvers have no other way to tell.</summary>
    private (string? Finding, (string, double) Ratio) AgainstSignals()
    {
        double share = (fit.Scatter ?? 0) / measurement.Rms, limit = Regularized ? 0.3 : 0.06;
        string finding = Invariant($"The residuals are {100 * share:F0}% of the signals. Unless that is the noise, the model misfits.");
        return (share > limit ? finding : null, ("share_of_signals", share));
    }

    private (string? Finding, (string, double) Ratio) AgainstNoise(double stated)
    {
        double scatter = (Regularized ? fit.Noise : fit.Scatter) ?? 0, unit = measurement.Unit;
        double limit = Regularized ? GaussNewton.Leeway : Math.Max(1.5, 1 + 3.5 / Math.Sqrt(fit.Freedom));
        bool isOver = scatter > limit * Math.Max(stated, Regularized ? GaussNewton.NoiseFloor * fit.Gain.Magnitude : 1e-12);
        return (!isOver ? null : Invariant($"The model misfits by more than the noise: the residuals imply {scatter * unit:G3}, ")
            + Invariant($"which is {scatter / stated:F1} times the noise of {stated * unit:G3}."), ("times_noise", scatter / stated));
    }
}
