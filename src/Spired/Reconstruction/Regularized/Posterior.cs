using Spired.Kernels;

namespace Spired;

/// <summary>What a finished descent says: the distribution and the instrument with their errors, and what is left unexplained.</summary>
internal static class Posterior
{
    private const int Draws = 200, DrawsAtOnce = 40;

    /// <summary>
    /// The speckle's variance rests on few degrees of freedom. This is Student's t over the normal's 1.96, for about ten.
    /// </summary>
    private const double SpeckleDoubt = 1.15;

    /// <summary>A gain that is off by less than this share, or a phase by less than this many radians, needs no calibration.</summary>
    private const double GainTolerance = 0.03;

    /// <param name="descent">The descent.</param>
    /// <param name="shownOn">The fine grid to show the mass on, where the descent kept to the design's own points.</param>
    /// <param name="converged">Whether it settled before the cap on its steps.</param>
    public static Fit Describe(GaussNewton descent, FineGrid? shownOn, bool converged)
    {
        var (best, evidence, measurement) = (descent.Hypothesis, descent.Evidence, descent.Measurement);
        var mass = new Distribution(best.Observations.Grid, best.Mass);
        double[] terms = [.. best.Coefficients.Terms];
        return new Fit(mass, best.Gain, best.Receiver.TurnBack(best.Residuals), evidence.Freedom,
            !converged ? Fit.StoppedAt(descent.Steps)
            : shownOn?.Count > mass.Grid.Count ? "the distribution settled, with the spins on the design's own points"
            : "the distribution settled")
        {
            Iterations = descent.Steps,
            Converged = converged,
            FineGrid = shownOn?.Points() ?? mass.Grid,
            Cells = best.Observations.Fine.Cells,
            Errors = DrawErrors(evidence),
            PenaltyWeight = measurement.Options.PenaltyWeight ?? 1 / evidence.Variances.Ripple,
            Noise = descent.TrustsNoise ? measurement.StatedNoise : descent.Noise,
            Terms = terms,
            Instrument = [.. from support in EffectSupport.OfFitted(evidence)
                             where support.Size is not null
                             select new FittedEffect(support.Effect, support.Size!.Value)],
            Pattern = ResidualPattern.Of(evidence),
            Surprises = Surprises(descent),
            GainIsOff = !measurement.Options.Calibrate && GainIsOff(evidence),
        };
    }

    /// <summary>
    /// Draws of the error in the mass: a random sample, instrument and noise from the prior, less what the fit would make of their
    /// signals. So they hold what smoothing loses and what the instrument leaves open, as well as what noise adds.
    /// </summary>
    private static double[][] DrawErrors(Evidence evidence)
    {
        (Jacobian jacobian, Variances variances) = (evidence.Model.Jacobian, evidence.Variances);
        var errors = new double[Draws][];
        for (int first = 0; first < Draws; first += DrawsAtOnce)
        {
            var random = new SeededRandom(first, RandomStream.PosteriorDraws);
            Coefficients truth = jacobian.DrawPrior(
                variances with { Speckle = SpeckleDoubt * SpeckleDoubt * variances.Speckle }, DrawsAtOnce, random);
            Matrix error = jacobian.MassChange(truth), signals = jacobian.Times(truth, error);
            Vectors.AddScaled(Columns.Entries(signals), Math.Sqrt(variances.Noise),
                Columns.Entries(Columns.Normal(signals.Rows, DrawsAtOnce, random)));
            Matrix found = jacobian.MassChange(jacobian.Explain(evidence.SolveWithin(signals), variances));
            Vectors.AddScaled(Columns.Entries(error), -1, Columns.Entries(found));
            Matrix byDraw = error.Transposed.Copy();
            for (int draw = 0; draw < DrawsAtOnce; draw++)
                errors[first + draw] = [.. byDraw.Row(draw)];
        }
        return errors;
    }

    /// <summary>
    /// Dual[i]/S⁻¹[i, i] is how far value i lies from what the others predict for it, and 1/S⁻¹[i, i] is that gap's variance.
    /// </summary>
    private static double[] Surprises(GaussNewton descent) => descent.Evidence is { Model.Basis.Directions: null } evidence
        ? [.. evidence.Dual.Select((dual, i) => dual / Math.Sqrt(evidence.Precision[i, i]))]
        : Array.ConvertAll(descent.Hypothesis.Residuals, residual => residual / descent.Noise);

    /// <summary>Whether setting the gain and the phase free would move them beyond the tolerance, and fit much better.</summary>
    private static bool GainIsOff(Evidence evidence)
    {
        Matrix slopes = evidence.Model.Jacobian.InstrumentSlopes.ColumnRange(0, Coefficients.GainCount).Copy();
        Matrix information = Products.Of(slopes.Transposed, evidence.Weigh(slopes), Workers.Single);
        double[] pull = Columns.Dots(evidence.FullDual(), slopes);
        (double a, double b, double c) = (information[0, 0] + 1, information[0, 1], information[1, 1] + 1);
        double[] move = [(c * pull[0] - b * pull[1]) / (a * c - b * b), (a * pull[1] - b * pull[0]) / (a * c - b * b)];
        return Vectors.Norm(move) > GainTolerance && Vectors.Dot(move, pull) > Descents.Decisive;
    }
}
