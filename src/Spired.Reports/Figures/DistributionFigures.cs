using System.Collections.Immutable;
using OxyPlot;

namespace Spired.Reports;

/// <summary>A reconstructed distribution and how sure it is. On a single row or column it is a curve, and otherwise a map.</summary>
internal static class DistributionFigures
{
    private const string Probability = "Probability per cell";

    public static bool IsCurve(Grid grid) => grid.Alpha.Length == 1 || grid.OffsetHz.Length == 1;

    /// <summary>The answer, with its marginals and their intervals where the solver gives them.</summary>
    public static Figure Answer(ReconstructionResult result, Distribution? truth, double nominalHz)
    {
        const double Width = 470, Height = 330, Marginal = 84, Gap = 14;
        Grid grid = result.Distribution.Grid;
        string band = result.Lower is null ? "" : " Bands are 95% intervals.";
        Grid whole = result.WholeCells;
        if (whole.Count > grid.Count)
            band += " What lies beyond the design's grid is drawn in orange"
                + (IsCurve(grid) ? "." : ", and a dashed line marks that grid.");
        if (IsCurve(grid))
            return new Figure("distribution", $"The reconstructed distribution.{band}")
                .Add(Curve(result, truth, nominalHz), 0, 0, 620, 280);

        // The finer grid shows the shape. Scaling it to the design's cells keeps its colours comparable with the table's numbers.
        Distribution shown = result.Fine ?? result.Distribution;
        double[] density = [.. from alpha in Shares(whole.Alpha, shown.Grid.Alpha.Length).Index()
                               from offset in Shares(whole.OffsetHz, shown.Grid.OffsetHz.Length).Index()
                               select shown[alpha.Index, offset.Index] / (alpha.Item * offset.Item)];
        var scale = ColorScale.Sequential(density.Append(0));
        (double[] offsets, double[] alphas) = (Edges(grid.OffsetHz), Edges(grid.Alpha));
        (double[] allOffsets, double[] allAlphas) = (Edges(whole.OffsetHz), Edges(whole.Alpha));
        var top = new Panel(Axes.Linear(null, allOffsets[0], allOffsets[^1]), Axes.Around("Marginal", Reach(result, result.OffsetHz)));
        var right = new Panel(Axes.Around("Marginal", Reach(result, result.Alpha)), Axes.Linear(null, allAlphas[0], allAlphas[^1]));
        Beyond(top, offsets, allOffsets, Whole(result, result.OffsetHz), (at, mass) => new DataPoint(at, mass));
        Beyond(right, alphas, allAlphas, Whole(result, result.Alpha), (at, mass) => new DataPoint(mass, at));
        Panel map = Map(shown.Grid, point => scale[density[point]]);
        if (whole.Count > grid.Count)
        {
            map.Line([new(offsets[0], alphas[0]), new(offsets[^1], alphas[0]), new(offsets[^1], alphas[^1]), new(offsets[0], alphas[^1]),
                new(offsets[0], alphas[0])], Panel.Color(1), null, LineStyle.Dash);
        }
        string fine = shown.Grid.Count > grid.Count
            ? " The marginals give the mass in the design's cells. The map is on the solver's finer grid, and a colour gives the mass "
                + "that a whole cell of the design would hold at that density."
            : "";
        string label = fine is "" ? Probability : "Density, per design cell";
        return new Figure("distribution",
            $"The reconstructed distribution, with the marginals of the offset above and of α to the right.{band}{fine}")
            .Add(map, 0, Marginal + Gap, Width, Height)
            .Add(Steps(top, offsets, result.OffsetHz.Marginal, (at, mass) => new DataPoint(at, mass)), 0, 0, Width, Marginal)
            .Add(Steps(right, alphas, result.Alpha.Marginal, (at, mass) => new DataPoint(mass, at)), Width + Gap, Marginal + Gap,
                Marginal + 16, Height)
            .AddColorBar(scale, Axes.Linear(label, scale.Min, scale.Max), Width + Gap + Marginal + 20, Marginal + Gap, Height);
    }

    /// <summary>Each cell's mass between the ends of its interval.</summary>
    public static Figure Intervals(Distribution lower, Distribution mass, Distribution upper)
    {
        const double Width = 240, Height = 190, Gap = 22;
        var scale = ColorScale.Sequential(upper.Probability.Append(0));
        var figure = new Figure("intervals", "The mass in each cell of the design's grid, between the two ends of its 95% interval.");
        foreach (var (i, (title, values)) in new[] { ("Lower end", lower), ("Estimate", mass), ("Upper end", upper) }.Index())
            figure.Add(Map(mass.Grid, point => scale[values.Probability[point]], title, labelAlpha: i == 0), i * (Width + Gap), 0,
                Width, Height);
        return figure.AddColorBar(scale, Axes.Linear(Probability, scale.Min, scale.Max), 3 * Width + 2 * Gap, 0, Height);
    }

    public static Panel Map(Grid grid, Func<int, OxyColor> color, string? title = null, string? subtitle = null, bool labelAlpha = true)
    {
        (double[] offsets, double[] alphas) = (Edges(grid.OffsetHz), Edges(grid.Alpha));
        return new Panel(Axes.Linear(Axes.Offset, offsets[0], offsets[^1]),
            Axes.Linear(labelAlpha ? Axes.Alpha : null, alphas[0], alphas[^1]), title, subtitle)
            .Cells(offsets, alphas, (offset, alpha) => color(grid.IndexOf(alpha, offset)));
    }

    /// <summary>The widths of this many equal parts of an axis's cells, in units of its mean cell.</summary>
    private static IEnumerable<double> Shares(ImmutableArray<double> axis, int count)
    {
        double[] edges = Edges(axis);
        int parts = count / axis.Length;
        return Enumerable.Range(0, count)
            .Select(i => (edges[i / parts + 1] - edges[i / parts]) / parts / ((edges[^1] - edges[0]) / axis.Length));
    }

    /// <summary>The name and cell borders of the axis that a single row or column runs along.</summary>
    public static (string Title, double[] Edges) Along(Grid grid) =>
        grid.OffsetHz.Length == 1 ? (Axes.Alpha, Edges(grid.Alpha)) : (Axes.Offset, Edges(grid.OffsetHz));

    /// <summary>A staircase that is level across each cell.</summary>
    public static IEnumerable<DataPoint> Stairs(double[] edges, IEnumerable<double> values) =>
        values.SelectMany((value, cell) => new DataPoint[] { new(edges[cell], value), new(edges[cell + 1], value) });

    private static Panel Curve(ReconstructionResult result, Distribution? truth, double nominalHz)
    {
        Grid grid = result.Distribution.Grid;
        var (title, edges) = Along(grid);
        AxisSummary axis = grid.OffsetHz.Length == 1 ? result.Alpha : result.OffsetHz;
        double[] all = Along(result.WholeCells).Edges;
        var panel = new Panel(Axes.Linear(title, all[0], all[^1]),
            Axes.Around(Probability, Reach(result, axis).Concat(truth?.Probability ?? [])));
        Beyond(panel, edges, all, Whole(result, axis), (at, mass) => new DataPoint(at, mass));
        Steps(panel, edges, axis.Marginal, (at, mass) => new DataPoint(at, mass), truth is null ? null : "Reconstructed");
        if (grid.OffsetHz.Length == 1)
            panel.Above(Axes.Linear(Wording.RfField(nominalHz), nominalHz * (1 + all[0]), nominalHz * (1 + all[^1])));
        return truth is null ? panel : panel.Line(Stairs(edges, truth.Probability), Panel.Ink, "True", LineStyle.Dash).Legend();
    }

    private static Panel Steps(
        Panel panel, double[] edges, ImmutableArray<Estimate> cells, Func<double, double, DataPoint> place, string? label = null)
    {
        IEnumerable<DataPoint> Outline(Func<Estimate, double> value) =>
            Stairs(edges, cells.Select(value)).Select(point => place(point.X, point.Y));
        if (cells[0].Lower is not null)
            panel.Band(Outline(cell => cell.Lower!.Value), Outline(cell => cell.Upper!.Value), Panel.Color(0));
        return panel.Line(Outline(cell => cell.Value), Panel.Color(0), label);
    }

    /// <summary>The marginal in the cells that the solver added before and after the design's own.</summary>
    private static void Beyond(Panel panel, double[] own, double[] all, double[] masses, Func<double, double, DataPoint> place)
    {
        int before = Enumerable.Range(0, all.Length).MinBy(i => Math.Abs(all[i] - own[0])), after = before + own.Length - 1;
        foreach (var (edges, part) in new[] { (all, masses[..before]), (all[after..], masses[after..]) }
            .Where(side => side.Item2.Length > 0))
            panel.Line(Stairs(edges, part).Select(point => place(point.X, point.Y)), Panel.Color(1));
    }

    /// <summary>The whole sample's marginal, on the scale of the design's cells, which add up to 1 by themselves.</summary>
    private static double[] Whole(ReconstructionResult result, AxisSummary axis) =>
        Array.ConvertAll(axis.WholeMarginal, mass => mass / Math.Max(1e-9, 1 - result.Outside?.Value ?? 1));

    private static IEnumerable<double> Reach(ReconstructionResult result, AxisSummary axis) =>
        [0, .. axis.Marginal.Select(cell => cell.Upper ?? cell.Value), .. Whole(result, axis)];

    /// <summary>A lone point has no width of its own, and is given some to be seen.</summary>
    private static double[] Edges(ImmutableArray<double> axis) => axis.Length == 1 ? [axis[0] - 0.01, axis[0] + 0.01] : Grid.Edges(axis);
}
