using Spired.Kernels;

namespace Spired;

/// <summary>A design job as the back ends take it.</summary>
internal static class GreedyCells
{
    /// <summary>Less damping is far below the rounding of a signal, and more is total. Beyond these a variance could overflow.</summary>
    private const double LeastDamping = 1e-40, MostDamping = 1e40;

    public static CellShape ShapeOf(Problem problem, DesignOptions options, bool isOrdered) => new(
        isOrdered, problem.Grid.Count, options.Greedy.Basis.Count(problem.Grid.Count), options.Greedy.Basis == Basis.Canonical,
        Relaxes: problem.Relaxation is not null);

    /// <summary>See <see cref="IDesignMethod.CellsAtOnce"/>. The paper's fit runs on the CPU alone.</summary>
    public static int AtOnce(Problem problem, DesignOptions options, bool isOrdered, IDevice device) =>
        options.Greedy.Fit == FittingStep.Svd && device is not CpuDevice ? 0 : device.CellsAtOnce(ShapeOf(problem, options, isOrdered));

    public static GreedyCell For(DesignJob job, bool isOrdered)
    {
        (Problem problem, DesignOptions options) = (job.Problem, job.Options);
        Ensemble spins = Response.Spins(problem.Grid, problem.Relaxation);
        CellShape shape = ShapeOf(problem, options, isOrdered) with { Relaxes = spins.Relaxes };
        GreedyStep[] replayed = [.. job.Replayable(shape.RefreshPeriod).Select(GreedyStep.Of)];
        CellRules rules = RulesOf(problem, options, shape, spins) with { FirstLiveStep = replayed.Length };
        int periods = 1 + (rules.Iterations - 1) / shape.RefreshPeriod;
        return new GreedyCell(shape, spins, rules, [.. Enumerable.Range(0, periods).Select(period => Shifts(options.Seed, period))])
        {
            Functions = shape.IsCanonical ? null : options.Greedy.Basis.Functions(shape.Points, options.Seed),
            Replayed = replayed,
            OwnFit = options.Greedy.Fit == FittingStep.Svd ? () => new TruncatedFit(job, spins, isOrdered) : null,
        };
    }

    /// <summary>A period's candidates depend on the seed and the period alone.</summary>
    private static (double Field, double Duration) Shifts(long seed, int period)
    {
        var random = new SeededRandom(seed, period);
        return (random.Uniform(), random.Uniform());
    }

    private static CellRules RulesOf(Problem problem, DesignOptions options, CellShape shape, Ensemble spins)
    {
        var limit = new Pulse(problem.Limits.MaxFieldHz, problem.Limits.MaxDurationS);
        int iterations = Math.Min(options.Iterations ?? int.MaxValue, Math.Min(shape.Points, shape.Elements));
        int shots = Math.Min(options.Shots ?? iterations, iterations);
        return new CellRules
        {
            Limit = limit,
            Damping = spins.DampingFor(limit),
            RasterS = options.RasterS ?? 0,
            LongestOnRasterS = options.RasterS is double rasterS
                ? Raster.Round(new Design(problem, [new Shot([new Segment(0, 0, limit.DurationS)])]), rasterS).Shots[0].DurationS
                : limit.DurationS,

            // GRA takes a pulse for every element, however little it helps.
            Tol1 = shape.IsOrdered ? -1 : options.Greedy.Tol1,
            Tol2 = options.Greedy.Tol2,
            TolSvd = Math.Clamp(options.Greedy.TolSvd, LeastDamping, MostDamping),
            Iterations = shape.IsOrdered ? shots : iterations,
            MostShots = shots,
            Orthonormalizes = !shape.IsOrdered && options.Greedy.Orthonormalize ? 1 : 0,
        };
    }
}
