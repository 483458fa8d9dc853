using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>The best shots of a given number: picked from a pool, then moved all together down the logarithm of the criterion.</summary>
internal sealed class ShotDescent : IDisposable
{
    /// <summary>The descent forgets its curvature after each round, so that the variables are all that a journal must keep.</summary>
    private const int StepsPerRound = 100;

    private const int MaxTrades = 6;
    private const double TradedShare = 1.0 / 6;

    private readonly DesignJob job;
    private readonly ICriterion criterion;
    private readonly ShotSpace space;
    private readonly IEngine kernels;

    /// <summary>The response of the shots that have been run already.</summary>
    private readonly Matrix known;

    /// <summary>The latest response and the error's gradient in it, kept from step to step.</summary>
    private Matrix response, slopes;

    public ShotDescent(DesignJob job, ICriterion criterion)
    {
        (this.job, this.criterion, space) = (job, criterion, new ShotSpace(job.Problem, job.Options));
        Ensemble spins = Response.Spins(criterion.Grids, job.Problem.Relaxation);
        kernels = job.Engine.Device.Load(spins);
        known = new Matrix(2 * job.Options.Extend?.Readings ?? 0, spins.Points);
        if (job.Options.Extend is Design earlier)
            kernels.Respond(Response.Batch(earlier.Shots), known);
    }

    /// <summary>The new shots and the error that they leave, which is infinite where the criterion is.</summary>
    public (ChosenShots Chosen, double Error) Run(int shots)
    {
        int steps = job.Options.Iterations ?? DefaultSteps(shots);
        var (lower, upper) = space.Bounds(shots * space.VariablesPerShot);
        Descent best = Descend(Refill([], shots, round: 0), lower, upper, "Optimizing shots", 0, steps);

        // Steps left over at a local minimum go to trading a few shots for new ones, which a descent cannot do.
        for (int round = 1; round <= MaxTrades && best.Steps + StepsPerRound <= steps && double.IsFinite(best.Value); round++)
        {
            var random = new SeededRandom(job.Options.Seed, -1 - round);
            double[] kept = [.. best.Variables.Chunk(space.VariablesPerShot).OrderBy(_ => random.Uniform())
                .Skip((int)Math.Ceiling(TradedShare * shots)).SelectMany(shot => shot)];
            Descent trial = Descend(Refill(kept, shots, round), lower, upper, "Optimizing shots", best.Steps, steps);
            best = trial.Value < best.Value ? trial : best with { Steps = trial.Steps };
        }

        string stopReason = best.Converged ? "the error stopped falling" : "the limit on iterations was reached";
        if (job.Options.RasterS is not double rasterS)
            return (new ChosenShots(space.Shots(best.Variables), stopReason), Math.Exp(best.Value));

        // With the durations fixed on the raster, the fields make up for the rounding.
        Shot[] OnRaster(double[] variables) => [.. Raster.Round(new Design(job.Problem, space.Shots(variables)), rasterS).Shots];
        double[] rounded = space.WithDurations(best.Variables, OnRaster(best.Variables));
        for (int i = 2; i < rounded.Length; i += 3)
            lower[i] = upper[i] = rounded[i];
        best = Descend(rounded, lower, upper, "Fitting the raster", 0, (steps + 3) / 4);
        return (new ChosenShots(OnRaster(best.Variables), stopReason), Math.Exp(best.Value));
    }

    public void Dispose() => kernels.Dispose();

    /// <summary>The logarithm of the error, whose gradient does not depend on the error's scale.</summary>
    internal Evaluation Evaluate(double[] variables)
    {
        job.ThrowIfCancelled();
        ShotBatch shots = space.Batch(variables);
        if (response.Rows != known.Rows + shots.Rows)
            (response, slopes) = (RoomFor(shots), RoomFor(shots));
        SquaredError error = criterion.Of(Respond(shots, response));
        return new Evaluation(Math.Log(error.Value) / 2, () =>
        {
            var gradient = new double[variables.Length];
            slopes.Clear();
            error.FillGradient(slopes);
            kernels.Pullback(shots, slopes.RowRange(known.Rows, shots.Rows), gradient);
            space.Pullback(variables, gradient);
            Vectors.Scale(gradient, 1 / (2 * error.Value));
            return gradient;
        });
    }

    /// <summary>
    /// The error falls ever more slowly, so steps that are costly are fewer. Counting arithmetic keeps this the same on every machine.
    /// </summary>
    private int DefaultSteps(int shots)
    {
        const double Work = 8e10;
        double rows = known.Rows + (double)shots * space.RowsPerShot, points = known.Columns;
        double perStep = rows * points * 6 * Math.Min(rows, points) + 1000.0 * shots * points * (space.Segments + job.Options.Readings);
        return (int)Math.Clamp(Work / perStep, 150, 2000);
    }

    /// <summary>The response of the known shots and then these.</summary>
    private Matrix Respond(ShotBatch shots, Matrix rows)
    {
        known.CopyTo(rows.RowRange(0, known.Rows));
        kernels.Respond(shots, rows.RowRange(known.Rows, shots.Rows));
        return rows;
    }

    private Matrix RoomFor(ShotBatch shots) => new(known.Rows + shots.Rows, known.Columns);

    /// <summary>The kept shots, and enough from a fresh pool to make this many.</summary>
    private double[] Refill(double[] kept, int shots, int round) => job.Step(() =>
    {
        int keptShots = kept.Length / space.VariablesPerShot;
        double[] pool = ShotPool.Draw(job, space, shots, known.Columns, round);
        ShotBatch batch = space.Batch([.. kept, .. pool]);
        Matrix rows = criterion.Whiten(Respond(batch, RoomFor(batch)));
        List<int> picked =
            ShotSelection.Pick(rows, known.Rows + keptShots * space.RowsPerShot, space.RowsPerShot, shots - keptShots, job.Workers,
            round == 0 ? done => job.Report("Picking shots", done, shots) : _ => job.ThrowIfCancelled());
        return [.. kept, .. picked.SelectMany(shot => pool.AsSpan(shot * space.VariablesPerShot, space.VariablesPerShot).ToArray())];
    });

    /// <summary>
    /// Descends until a round gains next to nothing, or the count of steps goes from <paramref name="done"/> to its limit.
    /// </summary>
    private Descent Descend(double[] variables, double[] lower, double[] upper, string stage, int done, int steps)
    {
        const double LeastGain = 2e-3;
        for (double value = Evaluate(variables).Value; ;)
        {
            int count = Math.Min(StepsPerRound, steps - done);
            double[] outcome = job.Step(() =>
            {
                var (point, reached) = new BoundedDescent(Evaluate, lower, upper).Run(variables, count,
                    (step, now) => job.Report(stage, done + step, steps, $"step {done + step}: error {Math.Exp(now):G5}"));
                return [.. point, reached];
            });
            (variables, bool converged, value, done) = (outcome[..^1], !(value - outcome[^1] > LeastGain), outcome[^1], done + count);
            if (converged || done == steps)
                return new Descent(variables, value, done, converged);
        }
    }

    private sealed record Descent(double[] Variables, double Value, int Steps, bool Converged);
}
