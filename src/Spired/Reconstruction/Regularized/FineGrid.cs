using System.Collections.Immutable;

namespace Spired;

/// <summary>How many parts each cell is split into along each axis. Odd numbers keep the design's own points among the fine ones.</summary>
internal readonly record struct FineGrid(Grid Cells, int AlphaParts, int OffsetParts)
{
    /// <summary>Past this many points, time and memory count for more than further refinement.</summary>
    private const int Affordable = 25_000;

    public int Count => Cells.Count * AlphaParts * OffsetParts;

    /// <summary>
    /// Enough points to follow the fastest oscillation of any response, and to draw a peak on a grid of few cells.
    /// A spin's phase moves with α at most as fast as the pulse's area, and with the offset as the time to the reading.
    /// </summary>
    public static FineGrid For(Design design, int? refine)
    {
        Grid cells = design.Problem.Grid;
        if (refine is int parts)
            return new(cells, cells.Alpha.Length > 1 ? parts : 1, cells.OffsetHz.Length > 1 ? parts : 1);
        var fine = new FineGrid(
            cells,
            Parts(cells, cells.Alpha, design.Shots.Max(shot => shot.Segments.Sum(segment => segment.FieldHz * segment.DurationS))),
            Parts(cells, cells.OffsetHz, design.Shots.Max(shot => shot.DurationS + shot.ReadoutS.Max())));
        while (fine.Count > Affordable && Math.Max(fine.AlphaParts, fine.OffsetParts) > 2)
            fine = fine.AlphaParts > fine.OffsetParts
                ? fine with { AlphaParts = Fewer(fine.AlphaParts) }
                : fine with { OffsetParts = Fewer(fine.OffsetParts) };
        return fine;
    }

    public Grid Points() => Cells.Refine(AlphaParts, OffsetParts);

    /// <summary>About twice as fine along each axis on which this mass is hardly wider than one point, if that is affordable.</summary>
    public FineGrid Resolving(double[] mass)
    {
        const double Crowded = 0.35;
        double[][] rows = [.. mass.Chunk(Cells.OffsetHz.Length * OffsetParts)];
        static int Finer(int parts, IEnumerable<double> marginal) => marginal.Max() > Crowded ? 2 * parts - 1 : parts;
        var finer = new FineGrid(
            Cells, Finer(AlphaParts, rows.Select(row => row.Sum())), Finer(OffsetParts, rows[0].Select((_, j) => rows.Sum(row => row[j]))));
        return finer.Count <= Affordable ? finer : this;
    }

    private static int Parts(Grid cells, ImmutableArray<double> axis, double turnsPerUnit)
    {
        const double PointsPerTurn = 3;

        // A single row has smaller errors for the fine grid's own to show against, and its points cost little.
        double fewestPoints = axis.Length == cells.Count ? 135 : 45;
        if (axis.Length == 1)
            return 1;
        double step = axis.Zip(axis.Skip(1), (point, next) => next - point).Max();
        return (int)Math.Clamp(Math.Ceiling(Math.Max(PointsPerTurn * turnsPerUnit * step, fewestPoints / axis.Length)), 3,
            ReconstructionOptions.MaxRefine) | 1;
    }

    private static int Fewer(int parts) => Math.Max(2, parts - 2);
}
