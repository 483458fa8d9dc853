namespace Spired;

/// <summary>
/// Runs the descents that a reconstruction needs, over signs, effects of the instrument and grids, and lets the evidence choose.
/// The choice is made on a part of the readings where they are many, and then checked on all of them.
/// </summary>
internal sealed class RegularizedSolver
{
    /// <summary>A wider grid must lower the deviance by this much, and a grid is widened at most this often.</summary>
    private const double WorthWidening = 8;
    private const int MostWidenings = 3;

    /// <summary>No wider grid is tried where an effect explains this many times more than any one spin outside does.</summary>
    private const double FarStronger = 4;

    /// <summary>A fit is close where it takes less than the first share of the signals for noise, and bad past the second.</summary>
    private const double CloseFit = 0.02, BadFit = 0.1;

    /// <summary>A close fit with this many values to spare cannot have the wrong gain or signs.</summary>
    private const double AmpleSpare = 30;

    /// <summary>A fit with this many times less noise than another's need not wait for that one to be improved.</summary>
    private const double FarAhead = 4;

    private readonly Measurement measurement, part;
    private readonly ReconstructionOptions options;
    private readonly FineGrid fine;
    private readonly Descents descents;
    private readonly InstrumentSearch instrument;

    public RegularizedSolver(Measurement measurement, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
    {
        (this.measurement, options) = (measurement, measurement.Options);
        fine = FineGrid.For(measurement.Measured, options.Refine);
        descents = new Descents(options, progress, cancellation);
        part = descents.PartOf(measurement);
        instrument = new InstrumentSearch(descents, options.Calibrate ? [.. options.Effects ?? Effect.All] : []);
    }

    public Fit Solve()
    {
        var (best, isComb, betterSigns) = Choose();
        if (part != measurement)
        {
            best = descents.Roughly(best.On(measurement));
            best = betterSigns is not null ? best : isComb ? instrument.Run(best) : Regridded(instrument.Run(best));
        }
        bool converged = descents.Finish(best);
        return Posterior.Describe(best, isComb ? fine : null, converged) with
        {
            BetterSigns = betterSigns,
            Suspect = instrument.Suspect(best),
        };
    }

    private static bool IsBeyondDoubt(GaussNewton fit) => fit.Noise < CloseFit * fit.Measurement.Rms && fit.Spare > AmpleSpare;

    /// <summary>The best rough fit, whether it keeps to the design's own points, and any signs that would fit much better.</summary>
    private (GaussNewton Best, bool IsComb, Signs? BetterSigns) Choose()
    {
        GaussNewton plain = descents.Open(part, fine);
        double openingDeviance = plain.Deviance;
        descents.Roughly(plain);
        GaussNewton? comb = options.Refine is null ? Comb(plain) : null;
        if (comb is { Effects: [] } && comb.Noise * FarAhead < plain.Noise && comb.Deviance < plain.Deviance - Descents.Decisive)
            return (comb, true, null);

        GaussNewton smooth = instrument.Run(plain);
        Signs? betterSigns = BetterSigns(smooth, openingDeviance);
        smooth = betterSigns is null ? Regridded(smooth) : plain;
        return comb?.Deviance < smooth.Deviance - Descents.Decisive ? (comb, true, betterSigns) : (smooth, false, betterSigns);
    }

    /// <summary>
    /// Simulated spins often sit on the design's points, a comb that no smooth distribution imitates. Effects are sought only where
    /// the comb is a rival already: a deviance within one for each value is a noise within a factor of 1.6.
    /// </summary>
    private GaussNewton Comb(GaussNewton plain)
    {
        FineGrid points = fine with { AlphaParts = 1, OffsetParts = 1 };
        GaussNewton comb = IsBeyondDoubt(plain) ? descents.Regrid(plain, points) : descents.Roughly(descents.Open(part, points));
        return comb.Deviance < plain.Deviance + part.Count ? instrument.Run(comb) : comb;
    }

    /// <summary>
    /// The signs under which the signals fit much better, or null. Conjugation is tried unless the fit is beyond doubt, and the
    /// mirror too where it is bad. Others are pursued only if they open better, and of two that fit alike the first is taken.
    /// </summary>
    private Signs? BetterSigns(GaussNewton fit, double openingDeviance)
    {
        if (IsBeyondDoubt(fit))
            return null;
        (Signs? best, double toBeat) = (null, fit.Deviance - Descents.Decisive);
        foreach (Signs signs in part.OtherSigns(mirrorToo: fit.Noise > BadFit * part.Rms))
        {
            GaussNewton other = descents.Open(part.With(signs), fine);
            if (other.Deviance < openingDeviance - 1 && descents.Roughly(other).Deviance < toBeat)
                (best, toBeat) = (signs, other.Deviance - Descents.Decisive);
        }
        return best;
    }

    /// <summary>The fit on a grid as wide and as fine as the signals call for.</summary>
    private GaussNewton Regridded(GaussNewton fit)
    {
        for (int round = 0; round < MostWidenings && Wider(fit) is { } wider; round++)
            fit = instrument.Run(wider);
        FineGrid own = fit.Hypothesis.Observations.Fine, finer = options.Refine is null ? own.Resolving(fit.Hypothesis.Mass) : own;
        return finer != own && descents.Regrid(fit, finer) is var sharp && sharp.Deviance < fit.Deviance ? instrument.Run(sharp) : fit;
    }

    /// <summary>
    /// A fit on a wider grid, if it is much better. Spins outside can take up part of any misfit, so they must explain more than an
    /// effect would that may not be fitted.
    /// </summary>
    private GaussNewton? Wider(GaussNewton fit)
    {
        var (wide, strongestSpin) = OutsideProbe.Widened(fit);
        if (wide.Count == fit.Hypothesis.Mass.Length || fit.Steps >= descents.MaxSteps)
            return null;
        double rival = instrument.Suspect(fit) is { Margin: > 0 } suspect ? suspect.ChiSquared : 0;
        if (rival > FarStronger * strongestSpin && strongestSpin > 0)
            return null;
        GaussNewton wider = descents.Regrid(fit, wide);
        return fit.Deviance - wider.Deviance > Math.Max(WorthWidening, rival) ? wider : null;
    }
}
