using System.Numerics;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// Runs the descents that a reconstruction needs, over phases, senses of rotation and grids, and lets the evidence choose.
/// </summary>
internal sealed class RegularizedSolver(Measurement measurement, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
{
    /// <summary>A <see cref="Descent.Change"/> below this ends a descent, and one below <see cref="Rough"/> its first stage.</summary>
    private const double Settled = 0.03, Rough = 0.2;

    /// <summary>The fall in deviance that counts as a much better fit.</summary>
    private const double Decisive = 20;

    private const int Draws = 200;

    /// <summary>The gains to start from, in units of the largest signal. Pulses that dephase a sample leave even that one small.</summary>
    private static readonly double[] GainSizes = [1.2, 4];

    private readonly ReconstructionOptions options = measurement.Options;
    private readonly int maxSteps = measurement.Options.MaxIterations ?? 300;

    public Fit Solve()
    {
        var fine = FineGrid.For(measurement.Measured, options.Refine);
        var (best, mirrored) = BothSenses(fine.Points());
        if (options.Refine is null)
        {
            // Simulated spins often sit on the design's points, a comb that no smooth distribution imitates.
            Descent onGrid = Finish(Open(measurement.Design.Problem.Grid, measurement.Values));
            FineGrid finer = fine.Resolving(best.Trial.Mass);
            if (onGrid.Deviance < best.Deviance - Decisive)
                best = onGrid;
            else if (finer != fine && Finish(Open(finer.Points(), measurement.Values, best.Trial.Gain)) is var sharp
                && sharp.Deviance < best.Deviance)
                (best, fine) = (sharp, finer);
        }
        return Describe(best, fine.Points()) with { ConjugateFitsBetter = mirrored < best.Deviance - Decisive };
    }

    /// <summary>The fit to the signals, and the deviance of their conjugate, which is pursued only if it starts better.</summary>
    private (Descent Direct, double Mirrored) BothSenses(Grid grid)
    {
        var observations = new Observations(measurement, grid, cancellation);
        Descent direct = Open(observations, measurement.Values), mirrored = Open(observations, Measurement.Conjugated(measurement.Values));
        double deviance = mirrored.Deviance < direct.Deviance - 1 ? Finish(mirrored).Deviance : double.PositiveInfinity;
        return (Finish(direct), deviance);
    }

    private Descent Open(Grid grid, double[] values, Complex? gain = null) =>
        Open(new Observations(measurement, grid, cancellation), values, gain);

    /// <summary>
    /// The opening steps. An unknown phase is tried in each quadrant, counted from the phase of the signals' squares so that
    /// the same descents are made whatever the receiver's phase.
    /// </summary>
    private Descent Open(Observations observations, double[] values, Complex? gain = null)
    {
        Complex squares = 0;
        foreach (Complex value in Measurement.AsComplex(values))
            squares += value * value;
        Complex[] gains = gain is not null || !options.Calibrate ? [gain ?? 1]
            : [.. from size in GainSizes
                  from quadrant in Enumerable.Range(0, 4)
                  select Complex.FromPolarCoordinates(size, (squares.Phase + quadrant * Math.PI) / 2)];
        var scratch = new Matrix(observations.Response.Rows, observations.Grid.Count + observations.Shapes.RippleCount);
        return gains.Select(start => Run(new Descent(observations, values, start, scratch), descent => descent.Steps >= Descent.Opening))
            .MinBy(descent => descent.Deviance)!;
    }

    private Descent Finish(Descent descent)
    {
        if (measurement.StatedNoise is not null)
            Run(descent, _ => descent.Change < Rough || descent.Steps >= 25).WeighStatedNoise();
        return Run(descent, _ => descent.Change < Settled);
    }

    private Descent Run(Descent descent, Func<Descent, bool> done)
    {
        while (descent.Steps < maxSteps && !done(descent))
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new ProgressUpdate("Reconstructing", descent.Steps, Math.Min(maxSteps, Math.Max(40, descent.Steps + 5))));
            descent.Step();
        }
        return descent;
    }

    private Fit Describe(Descent descent, Grid fine)
    {
        var (trial, evidence, observations) = (descent.Trial, descent.Evidence, descent.Trial.Observations);
        double[] residuals = Fit.ResidualsOf(observations.FullResponse, trial.Mass, trial.Gain, measurement.Values);
        Matrix precision = evidence.Precision();
        var errors = new double[Draws][];
        measurement.Workers.For(Draws, 4.0 * Draws * observations.Response.Rows * trial.Mass.Length, draw =>
        {
            if (!cancellation.IsCancellationRequested)
                errors[draw] = descent.Model.DrawError(evidence, new SeededRandom(seed: draw, RandomStream.PosteriorDraws));
        });
        cancellation.ThrowIfCancellationRequested();

        bool converged = descent.Change < Settled, onGrid = observations.Grid.Count < fine.Count;
        var mass = new Distribution(observations.Grid, trial.Mass);
        double noise = Math.Sqrt(evidence.Variances.Noise);
        return new Fit(mass, trial.Gain, residuals, evidence.Freedom(precision),
            !converged ? Fit.StoppedAt(maxSteps)
            : onGrid ? "the distribution settled, with the spins on the design's own points"
            : "the distribution settled")
        {
            Iterations = descent.Steps,
            Converged = converged,
            Fine = onGrid ? Sample.From(mass).OnGrid(fine) : mass,
            Errors = errors,
            PenaltyWeight = options.PenaltyWeight ?? 1 / evidence.Variances.Ripple,
            Noise = descent.TrustsNoise ? measurement.StatedNoise : noise,

            // Dual[i]/S⁻¹[i, i] is how far value i lies from what the others predict for it, and 1/S⁻¹[i, i] is that gap's variance.
            Surprises = observations.Hidden > 0 ? Array.ConvertAll(residuals, residual => residual / noise)
                : [.. evidence.Dual.Select((dual, i) => dual / Math.Sqrt(precision[i, i]))],
            GainIsOff = !options.Calibrate && GainIsOff(descent),
        };
    }

    /// <summary>Whether setting the gain and the phase free would move them by over 3%, and fit much better.</summary>
    private static bool GainIsOff(Descent descent)
    {
        Matrix slopes = descent.Model.GainSlopes;
        double[] pull = Products.Of(slopes, descent.Evidence.Dual);
        double[] first = Products.Of(slopes, descent.Evidence.Solve([.. slopes.Row(0)])),
            second = Products.Of(slopes, descent.Evidence.Solve([.. slopes.Row(1)]));
        (double a, double b, double c) = (first[0] + 1, first[1], second[1] + 1);
        double[] move = [(c * pull[0] - b * pull[1]) / (a * c - b * b), (a * pull[1] - b * pull[0]) / (a * c - b * b)];
        return Vectors.Norm(move) > 0.03 && Vectors.Dot(move, pull) > Decisive;
    }
}
