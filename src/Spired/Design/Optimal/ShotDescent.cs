using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>The best shots of a given number: picked from a pool, then moved all together down the logarithm of the criterion.</summary>
internal sealed class ShotDescent(DesignJob job, ICriterion criterion) : IDisposable
{
    /// <summary>The descent forgets its curvature after each round, so that the variables are all that a journal must keep.</summary>
    private const int StepsPerRound = 100;

    private readonly ShotSpace space = new(job.Problem, job.Options);
    private readonly IEngine kernels = job.Engine.Device.Load(Response.Spins(criterion.Grid, job.Problem.Relaxation));

    /// <summary>The response of the shots that have been run already.</summary>
    private readonly Matrix known = job.Options.Extend is Design earlier
        ? Response.Of(new Design(job.Problem, earlier.Shots), criterion.Grid, job.Engine)
        : new Matrix(0, criterion.Grid.Count);

    /// <summary>The new shots and the error that they leave, which is infinite where the criterion is.</summary>
    public (ChosenShots Chosen, double Error) Run(int shots)
    {
        double[] variables = job.Step(() => ShotPool.Pick(job, space, criterion, kernels, known, shots));
        var (lower, upper) = space.Bounds(variables.Length);
        int steps = job.Options.Iterations ?? DefaultSteps(shots);
        (variables, bool converged) = Descend(variables, lower, upper, steps, "Optimizing shots");
        Shot[] chosen = space.Shots(variables);
        if (job.Options.RasterS is double rasterS)
        {
            // With the durations fixed on the raster, the fields make up for the rounding.
            variables = space.WithDurations(variables, Raster.Round(new Design(job.Problem, chosen), rasterS).Shots);
            for (int i = 2; i < variables.Length; i += 3)
                lower[i] = upper[i] = variables[i];
            (variables, _) = Descend(variables, lower, upper, (steps + 3) / 4, "Fitting the raster");
            chosen = [.. Raster.Round(new Design(job.Problem, space.Shots(variables)), rasterS).Shots];
        }
        return (new ChosenShots(chosen, converged ? "the error stopped falling" : "the limit on iterations was reached"),
            Math.Exp(Evaluate(variables).Value));
    }

    public void Dispose() => kernels.Dispose();

    /// <summary>The logarithm of the error, whose gradient does not depend on the error's scale.</summary>
    internal Evaluation Evaluate(double[] variables)
    {
        job.ThrowIfCancelled();
        ShotBatch shots = space.Batch(variables);
        var response = new Matrix(known.Rows + shots.Rows, known.Columns);
        known.CopyTo(response.RowRange(0, known.Rows));
        kernels.Respond(shots, response.RowRange(known.Rows, shots.Rows));
        SquaredError error = criterion.Of(response);
        return new Evaluation(Math.Log(error.Value) / 2, () =>
        {
            var gradient = new double[variables.Length];
            kernels.Pullback(shots, error.Gradient().RowRange(known.Rows, shots.Rows), gradient);
            space.Pullback(variables, gradient);
            Vectors.Scale(gradient, 1 / (2 * error.Value));
            return gradient;
        });
    }

    /// <summary>The error falls ever more slowly, so steps that are costly are fewer. Counting arithmetic keeps this the same on every machine.</summary>
    private int DefaultSteps(int shots)
    {
        const double Work = 1.5e11;
        double rows = known.Rows + (double)shots * space.RowsPerShot, points = known.Columns;
        double perStep = rows * points * 6 * Math.Min(rows, points) + 400.0 * shots * points * (space.Segments + job.Options.Readings);
        return (int)Math.Clamp(Work / perStep, 200, 2000);
    }

    private (double[] Variables, bool Converged) Descend(double[] variables, double[] lower, double[] upper, int steps, string stage)
    {
        const double LeastGain = 2e-4;
        double value = Evaluate(variables).Value;
        for (int done = 0; done < steps; done += StepsPerRound)
        {
            double[] outcome = job.Step(() =>
            {
                var (point, reached) = new BoundedDescent(Evaluate, lower, upper).Run(variables, Math.Min(StepsPerRound, steps - done),
                    (step, now) => job.Report(stage, done + step, steps, $"step {done + step}: error {Math.Exp(now):G5}"));
                return [.. point, reached];
            });
            (variables, double gain, value) = (outcome[..^1], value - outcome[^1], outcome[^1]);
            if (!(gain > LeastGain))
                return (variables, true);
        }
        return (variables, false);
    }
}
