using System.Collections.Immutable;

namespace Spired;

/// <summary>
/// Known samples to try a design on, stretched over any grid. The paper shows a Gaussian and three peaks without their
/// parameters, so these are ours. An axis of one point holds every spin at that point.
/// </summary>
public static class Truths
{
    /// <summary>Each plateau's lower corner, with both axes running from 0 to 1, and its share of the mass.</summary>
    private static readonly (double U, double V, double Mass)[] Plateaus = [(0.13, 0.42, 0.3), (0.42, 0.71, 0.2), (0.71, 0.13, 0.5)];

    private const double PlateauWidth = 0.19;

    /// <summary>A tilted Gaussian near the middle, with widths of 15% and 13% of the two ranges and a correlation of 0.4.</summary>
    /// <param name="grid">The grid whose cells it spans.</param>
    /// <param name="continuous">Whether spins fill the cells, as in a real sample, or sit on the grid points, as in the paper.</param>
    public static Sample Gaussian(Grid grid, bool continuous = false)
    {
        const double Correlation = 0.4;
        double Density(double u, double v)
        {
            double a = grid.Alpha.Length > 1 ? (u - 0.52) / 0.15 : 0, d = grid.OffsetHz.Length > 1 ? (v - 0.47) / 0.13 : 0;
            double tilt = grid.Alpha.Length > 1 && grid.OffsetHz.Length > 1 ? Correlation : 0;
            return Math.Exp(-(a * a - 2 * tilt * a * d + d * d) / (2 * (1 - tilt * tilt)));
        }
        if (continuous)
            return Stretch(grid, Lattice(grid).Select(point => (point.U, point.V, Density(point.U, point.V))));
        return Sample.From(
            new Distribution(grid, Positions(grid.Alpha).SelectMany(u => Positions(grid.OffsetHz).Select(v => Density(u, v)))));
    }

    /// <summary>A step distribution: three flat peaks with 30%, 20% and 50% of the mass, each 19% of the ranges wide.</summary>
    /// <param name="grid">The grid whose cells it spans.</param>
    /// <param name="continuous">Whether spins fill the cells, as in a real sample, or sit on the grid points, as in the paper.</param>
    public static Sample Peaks(Grid grid, bool continuous = false)
    {
        if (continuous)
        {
            return Stretch(grid, Plateaus.SelectMany(
                peak => Lattice(grid).Select(point => (peak.U + PlateauWidth * point.U, peak.V + PlateauWidth * point.V, peak.Mass))));
        }
        return new Sample(
            from peak in Plateaus
            let alphas = Covered(grid.Alpha, peak.U)
            let offsets = Covered(grid.OffsetHz, peak.V)
            from alpha in alphas
            from offsetHz in offsets
            select new Spin(alpha, offsetHz, peak.Mass / (alphas.Length * offsets.Length)));
    }

    /// <summary>
    /// The voxels of a synthetic B0 and B1 map, tens of thousands of them and all off the grid: a narrow skewed peak
    /// with long tails, ridges and side lumps. Each seed gives another shape.
    /// </summary>
    public static Sample FieldMap(Grid grid, long seed = 1) =>
        Stretch(grid, FieldMaps.Voxels(seed).Select(voxel => (voxel.U, voxel.V, 1.0)));

    /// <summary>Spins from positions in the unit square, which is stretched over the grid's cells.</summary>
    internal static Sample Stretch(Grid grid, IEnumerable<(double U, double V, double Mass)> points)
    {
        double[] alpha = Grid.Edges(grid.Alpha), offsetHz = Grid.Edges(grid.OffsetHz);
        return new Sample(points
            .Select(point =>
                new Spin(double.Lerp(alpha[0], alpha[^1], point.U), double.Lerp(offsetHz[0], offsetHz[^1], point.V), point.Mass))
            .Where(spin => spin.Alpha > -1));
    }

    /// <summary>A golden-ratio lattice in the unit square: even enough to integrate with, and in line with no grid.</summary>
    internal static IEnumerable<(double U, double V)> Lattice(Grid grid)
    {
        int count = Math.Max(40_000, 50 * grid.Count);
        double golden = (Math.Sqrt(5) - 1) / 2;
        return Enumerable.Range(0, count).Select(i => ((i + 0.5) / count, (i + 0.5) * golden % 1));
    }

    /// <summary>Where an axis's points lie, with its cells running from 0 to 1.</summary>
    private static double[] Positions(ImmutableArray<double> axis)
    {
        double[] edges = Grid.Edges(axis);
        return axis.Length == 1 ? [0.5] : [.. axis.Select(value => (value - edges[0]) / (edges[^1] - edges[0]))];
    }

    /// <summary>The points under a plateau, or on a coarse axis the one nearest to it.</summary>
    private static double[] Covered(ImmutableArray<double> axis, double start)
    {
        double[] distances = Array.ConvertAll(Positions(axis), position => Math.Abs(position - start - PlateauWidth / 2));
        double reach = Math.Max(PlateauWidth / 2, distances.Min());
        return [.. axis.Where((_, i) => distances[i] <= reach)];
    }
}
