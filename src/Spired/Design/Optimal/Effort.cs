namespace Spired;

/// <summary>
/// How hard an optimal design tries. The error falls ever more slowly, so a larger problem gets fewer steps and a smaller pool.
/// Work is counted for the dense response on every point, and never timed, so that a seed gives the same design on every machine.
/// </summary>
internal static class Effort
{
    /// <summary>The operations for the descent and for picking from the pool: a second or two, and a tenth of that, on one core.</summary>
    private const double DescentWork = 8e10, PoolWork = 3e9;

    /// <summary>With fewer steps the error is still falling fast. With more, the paper's example gains under a percent.</summary>
    private const int FewestSteps = 150, MostSteps = 2000;

    /// <summary>A refined design's steps cost ten times more, and after these its error on field maps hardly changes.</summary>
    private const int FewestRefinedSteps = 75;

    /// <summary>The operations for each entry of A and each of its fewer rows or columns, and for each spin's segment or reading.</summary>
    private const double AlgebraFlops = 6, MotionFlops = 1000;

    /// <summary>A pool that covers the two dimensions of a constant pulse, and one beyond which composite pulses gain little.</summary>
    private const double AmpleConstantPool = 2000, AmpleCompositePool = 12000;

    /// <summary>However costly it is, the pool offers this many candidates for each shot.</summary>
    private const double LeastChoice = 4;

    public static int Steps(ShotPlan plan, DesignOptions options)
    {
        double rows = plan.Rows, points = Points(plan.Problem, options);
        double motions = points * plan.NewShots * (options.Segments + options.Readings);
        double perStep = AlgebraFlops * rows * points * Math.Min(rows, points) + MotionFlops * motions;
        return (int)Math.Clamp(DescentWork / perStep, options.Refine > 1 ? FewestRefinedSteps : FewestSteps, MostSteps);
    }

    /// <summary>
    /// A larger pool lowers the error more than further descent does. Picking costs its entries once for each row picked.
    /// </summary>
    public static double PoolSize(Problem problem, DesignOptions options, double shots)
    {
        double rowsPerShot = 2.0 * options.Readings, perCandidate = rowsPerShot * Points(problem, options) * rowsPerShot * shots;
        double ample = options.Segments == 1 ? AmpleConstantPool : AmpleCompositePool;
        return Math.Ceiling(Math.Max(LeastChoice * shots, Math.Min(PoolWork / perCandidate, ample)));
    }

    /// <summary>A refined design has the grid's own points as well as the fine ones.</summary>
    private static double Points(Problem problem, DesignOptions options) =>
        problem.Grid.Count + (options.Refine > 1 ? problem.Grid.Refine(options.Refine, options.Refine).Count : 0);
}
