using System.Collections.Immutable;

namespace Spired;

/// <summary>How many parts each cell is split into along each axis. Odd numbers keep the design's own points among the fine ones.</summary>
internal readonly record struct FineGrid(Grid Cells, int AlphaParts, int OffsetParts)
{
    /// <summary>Past this many points, time and memory count for more than further refinement.</summary>
    private const int Affordable = 25_000;

    public int Count => Cells.Count * AlphaParts * OffsetParts;

    /// <summary>Enough points to follow the fastest oscillation of any response, and to draw a peak on a grid of few cells.</summary>
    public static FineGrid For(Design design, int? refine)
    {
        Grid cells = design.Problem.Grid;
        if (refine is int parts)
            return new(cells, cells.Alpha.Length > 1 ? parts : 1, cells.OffsetHz.Length > 1 ? parts : 1);
        var fine = new FineGrid(cells,
            Parts(cells, cells.Alpha, TurnsPerAlpha(design)), Parts(cells, cells.OffsetHz, Playback.LongestS(design)));
        while (fine.Count > Affordable && Math.Max(fine.AlphaParts, fine.OffsetParts) > 2)
            fine = fine.AlphaParts > fine.OffsetParts
                ? fine with { AlphaParts = Fewer(fine.AlphaParts) }
                : fine with { OffsetParts = Fewer(fine.OffsetParts) };
        return fine;
    }

    /// <summary>Two points for each turn of the fastest response: enough to notice spins by, but not to fit them.</summary>
    public static FineGrid Sparsest(Design design, Grid cells)
    {
        static int Fewest(ImmutableArray<double> axis, double turnsPerUnit) =>
            (int)Math.Clamp(Math.Ceiling(2 * turnsPerUnit * WidestStep(axis)), 1, ReconstructionOptions.MaxRefine);
        return new(cells, Fewest(cells.Alpha, TurnsPerAlpha(design)), Fewest(cells.OffsetHz, Playback.LongestS(design)));
    }

    /// <summary>How many of the points along each axis such pulses could tell apart at best: two for each turn across the range.</summary>
    public static (int Alphas, int Offsets) Resolvable(Design design)
    {
        static int Along(ImmutableArray<double> axis, double turnsPerUnit) =>
            (int)Math.Min(axis.Length, 1 + 2 * turnsPerUnit * (axis[^1] - axis[0]));
        return (Along(design.Problem.Grid.Alpha, TurnsPerAlpha(design)), Along(design.Problem.Grid.OffsetHz, Playback.LongestS(design)));
    }

    public Grid Points() => Cells.Refine(AlphaParts, OffsetParts);

    /// <summary>With so many more cells on each side, each as wide as the outer one. None reaches below zero field.</summary>
    public FineGrid Widened(Func<Side, int> added)
    {
        static IEnumerable<double> Extended(ImmutableArray<double> axis, int below, int above, double floor)
        {
            if (axis.Length == 1)
                return axis;
            (double low, double high) = (axis[1] - axis[0], axis[^1] - axis[^2]);
            return [.. Enumerable.Range(-below, below).Select(i => axis[0] + i * low).Where(point => point - low / 2 >= floor), .. axis,
                .. Enumerable.Range(1, above).Select(i => axis[^1] + i * high)];
        }
        return this with
        {
            Cells = new Grid(Extended(Cells.Alpha, added(Side.LowAlpha), added(Side.HighAlpha), floor: -1),
                Extended(Cells.OffsetHz, added(Side.LowOffset), added(Side.HighOffset), double.NegativeInfinity)),
        };
    }

    /// <summary>
    /// For each <see cref="Side"/>, the mass in the outer tenth of its axis, or in the outer row of points if that is wider.
    /// </summary>
    public double[] EdgeMasses(double[] mass)
    {
        var (alpha, offset) = Marginals(mass);
        return Array.ConvertAll(Enum.GetValues<Side>(), side =>
        {
            double[] marginal = side.IsAlpha ? alpha : offset;
            int rows = Math.Max(1, marginal.Length / 10);
            return marginal.Length == 1 ? 0 : (side.IsLow ? marginal[..rows] : marginal[^rows..]).Sum();
        });
    }

    /// <summary>About twice as fine along each axis on which this mass is hardly wider than one point, if that is affordable.</summary>
    public FineGrid Resolving(double[] mass)
    {
        const double Crowded = 0.35;
        var (alpha, offset) = Marginals(mass);
        static int Finer(int parts, double[] marginal) => marginal.Max() > Crowded ? 2 * parts - 1 : parts;
        var finer = new FineGrid(Cells, Finer(AlphaParts, alpha), Finer(OffsetParts, offset));
        return finer.Count <= Affordable ? finer : this;
    }

    /// <summary>A spin's phase moves with α at most as fast as the pulse's area, and with the offset as the time to the reading.</summary>
    private static double TurnsPerAlpha(Design design) =>
        design.Shots.Max(shot => shot.Segments.Sum(segment => segment.FieldHz * segment.DurationS));

    private static double WidestStep(ImmutableArray<double> axis) =>
        axis.Zip(axis.Skip(1), (point, next) => next - point).DefaultIfEmpty().Max();

    private static int Parts(Grid cells, ImmutableArray<double> axis, double turnsPerUnit)
    {
        const double PointsPerTurn = 3;

        // A single row has smaller errors for the fine grid's own to show against, and its points cost little.
        double fewestPoints = axis.Length == cells.Count ? 135 : 45;
        if (axis.Length == 1)
            return 1;
        double step = WidestStep(axis);
        return (int)Math.Clamp(Math.Ceiling(Math.Max(PointsPerTurn * turnsPerUnit * step, fewestPoints / axis.Length)), 3,
            ReconstructionOptions.MaxRefine) | 1;
    }

    private static int Fewer(int parts) => Math.Max(2, parts - 2);

    private (double[] Alpha, double[] Offset) Marginals(double[] mass)
    {
        double[][] rows = [.. mass.Chunk(Cells.OffsetHz.Length * OffsetParts)];
        return ([.. rows.Select(row => row.Sum())], [.. rows[0].Select((_, j) => rows.Sum(row => row[j]))]);
    }
}
