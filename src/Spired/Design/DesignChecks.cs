namespace Spired;

/// <summary>Refuses a design job that makes no sense or cannot fit in memory.</summary>
internal static class DesignChecks
{
    private const int MaxSegments = 1000, MaxRefine = 8;

    public static void Run(Problem problem, DesignOptions options)
    {
        IDesignMethod method = DesignMethods.Of(options.Method);
        CheckValues(problem, options);
        method.Validate(problem, options);
        DesignCost cost = method.Estimate(problem, options);
        MemoryBudget.Require(cost.Doubles, cost.LargestArray, "This design");
    }

    private static void CheckValues(Problem problem, DesignOptions options)
    {
        InputException.ThrowIf(options.Shots < 1, $"The number of shots must be at least 1, not {options.Shots}.");
        InputException.ThrowIf(options.Iterations < 1, $"The number of iterations must be at least 1, not {options.Iterations}.");
        InputException.ThrowIf(options.Segments is < 1 or > MaxSegments,
            $"The number of segments must be from 1 to {MaxSegments}, not {options.Segments}.");
        InputException.ThrowIf(options.Refine is < 1 or > MaxRefine, $"Refine must be from 1 to {MaxRefine}, not {options.Refine}.");
        if (options.Readout is var (count, dwellS))
        {
            InputException.ThrowIf(count < 1, $"The readout needs at least one reading, not {count}.");
            _ = count > 1
                ? InputException.Positive(dwellS, "The readout's dwell time")
                : InputException.NotNegative(dwellS, "The readout's dwell time");
            problem.CheckRotation(0, count * dwellS, "The readout");
        }
        if (options.Noise is double noise)
            InputException.Positive(noise, "The noise");
        if (options.TargetError is double target)
            InputException.Positive(target, "The target error");
        if (options.RasterS is double rasterS)
        {
            InputException.Positive(rasterS, "The raster time");
            InputException.ThrowIf(rasterS * options.Segments > problem.Limits.MaxDurationS,
                $"A raster of {rasterS} s leaves no room for {options.Segments} segment(s) in a pulse of at most {problem.Limits.MaxDurationS} s.");
        }
        InputException.NotNegative(options.Greedy.Tol1, "tol1");
        InputException.NotNegative(options.Greedy.Tol2, "tol2");
        InputException.Positive(options.Greedy.TolSvd, "tol_svd");
        InputException.ThrowIf(!Enum.IsDefined(options.Greedy.Fit), $"The fitting step must be qr or svd, not {options.Greedy.Fit}.");
    }
}
