using Spired.Numerics;

namespace Spired;

/// <summary>The best shots of a given number: picked from a pool, then moved all together down the logarithm of the criterion.</summary>
internal sealed class ShotDescent
{
    /// <summary>The descent forgets its curvature after each round, so that the variables are all that a journal must keep.</summary>
    private const int StepsPerRound = 100;

    /// <summary>A round that lowers the error by less than this share has reached a local minimum, for all practical purposes.</summary>
    private const double LeastGain = 2e-3;

    /// <summary>
    /// A sixth of the shots is enough to leave a local minimum and few enough to keep its merits. Six trades could renew all.
    /// </summary>
    private const double TradedShare = 1.0 / 6;
    private const int MaxTrades = 6;

    /// <summary>Rounding to a raster moves the shots only a little, so a quarter of the steps makes up for it.</summary>
    private const double RasterShareOfSteps = 0.25;

    /// <summary>
    /// A nudge of this many radians, in this many steps, lowers a refined design's noise gain severalfold and raises its error by under
    /// a percent. It is given up if it should cost more than the last share.
    /// </summary>
    private const double Nudge = 0.05, MostNudgeLoss = 0.02;
    private const int NudgeSteps = 15;

    private readonly DesignJob job;
    private readonly ShotPlan plan;
    private readonly ShotSpace space;
    private readonly ShotPool pool;
    private readonly ShotObjective objective;
    private readonly ShotMetric metric;
    private readonly int steps;
    private readonly double[] lower, upper;

    private ShotDescent(DesignJob job, ShotPlan plan, Criterion criterion)
    {
        (this.job, this.plan, space) = (job, plan, new ShotSpace(job.Problem, job.Options));
        (pool, objective) = (new ShotPool(job, plan, space, criterion), new ShotObjective(space, criterion, job.ThrowIfCancelled));
        metric = new ShotMetric(job.Problem, space);
        steps = job.Options.Iterations ?? Effort.Steps(plan, job.Options);
        (lower, upper) = space.Bounds(plan.NewShots * space.VariablesPerShot);
    }

    /// <summary>The new shots and the error that they leave, which is infinite where the criterion is.</summary>
    public static (ChosenShots Chosen, double Error) Run(DesignJob job, int shots, double? noise)
    {
        ShotPlan plan = ShotPlan.Of(job.Problem, job.Options, shots);
        using var criterion = new Criterion(plan, noise, job.Options.Refine, job.Engine);
        return new ShotDescent(job, plan, criterion).Run();
    }

    private (ChosenShots Chosen, double Error) Run()
    {
        Reached best = Optimize(pool.Refill(kept: [], round: 0), stepsDone: 0);
        for (int trade = 1; trade <= MaxTrades && CanAffordTrade(best); trade++)
            best = Trade(best, trade);
        string stopReason = best.Converged ? "the error stopped falling"
            : job.Options.Iterations is null ? FormattableString.Invariant($"the planned {steps} descent steps were taken")
            : "the limit on iterations was reached";
        if (job.Options.RasterS is not null)
            best = FitRaster(best);
        if (job.Options.Refine > 1 && plan.Rows >= job.Problem.Grid.Count)
            best = LowerNoiseGain(best);
        return (new ChosenShots(ShotsAt(best.Variables), stopReason), Math.Exp(best.LogError));
    }

    private bool CanAffordTrade(Reached best) => best.StepsDone + StepsPerRound <= steps && double.IsFinite(best.LogError);

    /// <summary>Steps left over at a local minimum go to trading a few shots for new ones, which a descent cannot do.</summary>
    private Reached Trade(Reached best, int trade)
    {
        var random = new SeededRandom(job.Options.Seed, -1 - trade);
        IEnumerable<double[]> shuffled = best.Variables.Chunk(space.VariablesPerShot).OrderBy(_ => random.Uniform());
        double[] kept = [.. shuffled.Skip((int)Math.Ceiling(TradedShare * plan.NewShots)).SelectMany(shot => shot)];
        Reached traded = Optimize(pool.Refill(kept, trade), best.StepsDone);
        return traded.LogError < best.LogError ? traded : best with { StepsDone = traded.StepsDone };
    }

    /// <summary>With the durations fixed on the raster, the fields make up for the rounding.</summary>
    private Reached FitRaster(Reached best)
    {
        double[] rounded = space.WithDurations(best.Variables, ShotsAt(best.Variables));
        ShotSpace.FixDurations(rounded, lower, upper);
        return Descend(rounded, "Fitting the raster", 0, (int)Math.Ceiling(RasterShareOfSteps * steps));
    }

    /// <summary>
    /// Under a prior, a tiny singular value of A costs no more than a small one, so the noise gain on the grid points is left to
    /// chance. Nudging the shots lifts the tiny ones.
    /// </summary>
    private Reached LowerNoiseGain(Reached best)
    {
        double[] nudged = job.Step(() =>
        {
            using var noiseGain = new Criterion(plan, noise: null, refine: 1, job.Engine);
            double[] least = [.. best.Variables.Zip(lower, (value, bound) => Math.Max(value - Nudge, bound))];
            double[] most = [.. best.Variables.Zip(upper, (value, bound) => Math.Min(value + Nudge, bound))];
            var gain = new ShotObjective(space, noiseGain, job.ThrowIfCancelled);
            return new BoundedDescent(gain.Evaluate, least, most).Run(best.Variables, NudgeSteps).Point;
        });
        double logError = objective.Evaluate(nudged).Value;
        return logError - best.LogError < MostNudgeLoss ? best with { Variables = nudged, LogError = logError } : best;
    }

    private Shot[] ShotsAt(double[] variables) => job.Options.RasterS is double rasterS
        ? [.. Raster.Round(new Design(job.Problem, space.Shots(variables)), rasterS).Shots]
        : space.Shots(variables);

    private Reached Optimize(double[] start, int stepsDone) => Descend(start, "Optimizing shots", stepsDone, steps);

    /// <summary>Descends in rounds, until one gains next to nothing or the count of steps reaches its limit.</summary>
    private Reached Descend(double[] start, string stage, int stepsDone, int limit)
    {
        var reached = new Reached(start, objective.Evaluate(start).Value, stepsDone, Converged: false);
        do
            reached = Round(reached, stage, limit);
        while (!reached.Converged && reached.StepsDone < limit);
        return reached;
    }

    private Reached Round(Reached from, string stage, int limit)
    {
        int count = Math.Min(StepsPerRound, limit - from.StepsDone);
        void Report(int step, double logError) =>
            job.Report(stage, from.StepsDone + step, limit, $"step {from.StepsDone + step}: error {Math.Exp(logError):G5}");
        double[] outcome = job.Step(() =>
        {
            var (variables, logError) = new BoundedDescent(objective.Evaluate, lower, upper, metric.At).Run(from.Variables, count, Report);
            return [.. variables, logError];
        });
        return new Reached(outcome[..^1], outcome[^1], from.StepsDone + count, Converged: !(from.LogError - outcome[^1] > LeastGain));
    }

    private sealed record Reached(double[] Variables, double LogError, int StepsDone, bool Converged);
}
