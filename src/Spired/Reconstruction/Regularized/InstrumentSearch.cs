namespace Spired;

/// <summary>
/// Finds the effects that the signals call for. One effect can hide another, so at any sign of one they are all set free together,
/// and those that the evidence does not bear out are then dropped, the weakest first.
/// </summary>
internal sealed class InstrumentSearch(Descents descents, Effect[] allowed)
{
    /// <summary>A χ² this far above an effect's number of terms is a sign of it. A false one costs only time.</summary>
    private const double Sign = 5;

    /// <summary>A rough fit with the effects that the signals call for, from one with some or none.</summary>
    public GaussNewton Run(GaussNewton fit) => Prune(Release(fit));

    /// <summary>Of the effects that are not allowed, the one that the residuals point to most.</summary>
    public EffectSupport? Suspect(GaussNewton fit) =>
        EffectSupport.OfAbsent(fit.Evidence, [.. fit.Measurement.Instrument.Effects.Except(allowed)])
            .Where(support => support.Size is not null).MaxBy(support => support.Margin);

    /// <summary>A rough fit with all the allowed effects free, where there is a sign of any. Otherwise the same fit.</summary>
    private GaussNewton Release(GaussNewton fit)
    {
        InstrumentTerms instrument = fit.Measurement.Instrument;
        Effect[] effects = [.. instrument.Effects.Intersect(allowed)];
        if (fit.Effects.Length == effects.Length || fit.Steps >= descents.MaxSteps)
            return fit;
        EffectSupport[] supports = EffectSupport.OfAbsent(fit.Evidence, [.. effects.Except(fit.Effects)]);
        bool IsSign(EffectSupport support) => fit.ScoresAreSharp
            ? support.Margin > 0
            : support.Size is not null && support.ChiSquared > instrument.PlacesOf(support.Effect).Length + Sign;
        return supports.Any(IsSign) ? descents.Roughly(fit.Fitting(effects)) : fit;
    }

    /// <summary>A rough fit with only those of this one's effects that the evidence bears out.</summary>
    private GaussNewton Prune(GaussNewton fit)
    {
        Design design = fit.Measurement.Design;
        while (fit.Steps < descents.MaxSteps)
        {
            EffectSupport[] supports = EffectSupport.OfFitted(fit.Evidence);
            if (supports.Where(support => support.Margin < 0).MinBy(support => support.Margin) is not { } weakest)
                break;

            // Dropping all the plainly absent ones at once saves fits. It fails where two of them only stand in for each other.
            Effect[] absent = [.. supports.Where(support => support.ChiSquared < Sign).Select(support => support.Effect)];
            fit = absent.Length > 1 && Without(fit, absent) is var bare && bare.Deviance < fit.Deviance ? bare
                : Without(fit, [fit.Effects.FirstOrDefault(other => other.Needs(design) == weakest.Effect) ?? weakest.Effect]);
        }
        return fit;
    }

    private GaussNewton Without(GaussNewton fit, Effect[] dropped) => descents.Roughly(fit.Fitting(
        [.. fit.Effects.Except(dropped).Where(effect => !dropped.Contains(effect.Needs(fit.Measurement.Design)))]));
}
