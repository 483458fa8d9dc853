namespace Spired;

/// <summary>
/// Runs the descents that a reconstruction needs, over signs, effects of the instrument and grids, and lets the evidence choose.
/// </summary>
internal sealed class RegularizedSolver(Measurement measurement, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
{
    /// <summary>A wider grid must lower the deviance by this much, and a grid is widened at most this often.</summary>
    private const double WorthWidening = 8;
    private const int MostWidenings = 3;

    /// <summary>A fit is bad where it takes more than this share of the signals for noise.</summary>
    private const double BadFit = 0.1;

    /// <summary>A fit with this many times less noise than another's need not wait for that one to be improved.</summary>
    private const double FarAhead = 4;

    private readonly ReconstructionOptions options = measurement.Options;
    private readonly Descents descents = new(measurement.Options, progress, cancellation);

    private InstrumentSearch Search => new(descents, options.Calibrate ? [.. options.Effects ?? Effect.All] : []);

    public Fit Solve()
    {
        var fine = FineGrid.For(measurement.Measured, options.Refine);
        GaussNewton opening = descents.Open(measurement, fine);
        double openingDeviance = opening.Deviance;
        GaussNewton plain = descents.Pursue(opening, measurement);
        GaussNewton? onGrid = options.Refine is null ? OnGridPoints(plain) : null;
        bool isOnGrid = onGrid is { Effects: [] } && onGrid.Noise * FarAhead < plain.Noise && onGrid.Deviance < plain.Deviance - Descents.Decisive;
        GaussNewton best = isOnGrid ? plain : Search.Run(plain);
        Signs? better = isOnGrid ? null : BetterSigns(best, openingDeviance);
        best = isOnGrid || better is not null ? plain : Improved(best);
        if (onGrid?.Deviance < best.Deviance - Descents.Decisive)
            best = onGrid;
        descents.Finish(best);
        cancellation.ThrowIfCancellationRequested();
        return Posterior.Describe(best, best == onGrid ? fine : null, descents.MaxSteps) with { BetterSigns = better, Suspect = Search.Suspect(best) };
    }

    /// <summary>Whether a fit is so close, with so many values to spare, that its gain and its signs cannot be wrong.</summary>
    private static bool IsBeyondDoubt(GaussNewton fit)
    {
        const double CloseFit = 0.02, ManyToSpare = 100;
        return fit.Noise < CloseFit * fit.Measurement.Rms && fit.Measurement.Count - fit.Evidence.Taken > ManyToSpare;
    }

    /// <summary>The fit with the effects, the range and the fineness that the signals call for.</summary>
    private GaussNewton Improved(GaussNewton fit)
    {
        for (int round = 0; round < MostWidenings && Wider(fit) is { } wider; round++)
            fit = Search.Run(wider);
        FineGrid fine = fit.Hypothesis.Observations.Fine, finer = options.Refine is null ? fine.Resolving(fit.Hypothesis.Mass) : fine;
        return finer != fine && descents.Regrid(fit, finer) is var sharp && sharp.Deviance < fit.Deviance ? Search.Run(sharp) : fit;
    }

    private GaussNewton? Wider(GaussNewton fit)
    {
        FineGrid wide = OutsideProbe.Widened(fit);
        if (wide.Count == fit.Hypothesis.Mass.Length || fit.Steps >= descents.MaxSteps)
            return null;
        GaussNewton wider = descents.Regrid(fit, wide);

        // Spins outside can take up part of any misfit, so they must explain more than an effect would that may not be fitted.
        double fall = fit.Deviance - wider.Deviance;
        return fall > WorthWidening && !(Search.Suspect(fit) is { Margin: > 0 } suspect && suspect.ChiSquared > fall) ? wider : null;
    }

    /// <summary>
    /// Simulated spins often sit on the design's points, a comb that no smooth distribution imitates. Effects are sought only where
    /// the comb is a rival already: a deviance within one for each value is a noise within a factor of 1.6.
    /// </summary>
    private GaussNewton OnGridPoints(GaussNewton plain)
    {
        var points = new FineGrid(measurement.Design.Problem.Grid, 1, 1);
        GaussNewton comb = IsBeyondDoubt(plain) ? descents.Regrid(plain, points) : descents.Pursue(descents.Open(measurement, points), measurement);
        return comb.Deviance < plain.Deviance + measurement.Count ? Search.Run(comb) : comb;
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
        foreach (Signs signs in measurement.OtherSigns(mirrorToo: fit.Noise > BadFit * measurement.Rms))
        {
            Measurement other = measurement.With(signs);
            GaussNewton opening = descents.Open(other, fit.Hypothesis.Observations.Fine);
            if (opening.Deviance < openingDeviance - 1 && descents.Pursue(opening, other).Deviance is var deviance && deviance < toBeat)
                (best, toBeat) = (signs, deviance - Descents.Decisive);
        }
        return best;
    }
}
