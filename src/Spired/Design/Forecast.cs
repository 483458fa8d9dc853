using Spired.Kernels;

namespace Spired;

/// <summary>What a design will make of a real sample, whose spins lie anywhere in their cells.</summary>
internal static class Forecast
{
    /// <summary>Three points along each axis of a cell. Five change the expected errors by a few percent.</summary>
    private const int Refine = 3;

    /// <summary>Some five seconds of one core.</summary>
    private const double AffordableFlops = 2e11;

    /// <summary>
    /// The share of a typical field map's mass to expect in wrong cells, which is half the sum of the cells' errors. A Gaussian error's
    /// mean size is √(2/π) of its standard deviation. Null where it would take too long.
    /// </summary>
    public static double? MisplacedMass(Design design, double noise, Workers workers) =>
        CellVariances(design, PriorShape.FieldMap, noise, workers) is var (variances, _)
            ? Math.Min(1, variances.Sum(Math.Sqrt) / Math.Sqrt(Math.Tau))
            : null;

    /// <summary>The RMS error that is left, as a share of the design prior's own spread. Null where it would take too long.</summary>
    public static double? UnexplainedShare(Design design, double noise, Workers workers) =>
        CellVariances(design, PriorShape.Anywhere, noise, workers) is var (variances, prior)
            ? Math.Sqrt(variances.Sum() / prior.Variance)
            : null;

    private static (double[] Variances, SmoothPrior Prior)? CellVariances(Design design, PriorShape shape, double noise, Workers workers)
    {
        const int MatricesHeld = 4;
        Grid grid = design.Problem.Grid;
        double rows = 2.0 * design.Readings, points = grid.Refine(Refine, Refine).Count;
        double longestAxis = Refine * Math.Max(grid.Alpha.Length, grid.OffsetHz.Length);
        double flops = rows * points * Math.Min(rows, points) + MatricesHeld * Math.Pow(longestAxis, 3);
        if (flops > AffordableFlops || MatricesHeld * Math.Min(rows, points) * points > MemoryBudget.Doubles)
            return null;
        var prior = new SmoothPrior(grid, Refine, shape);
        double[] variances = Criterion.CellVariances(design, prior, noise, workers);
        return variances.All(double.IsFinite) ? (variances, prior) : null;
    }
}
