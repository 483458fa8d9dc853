using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired;

/// <summary>Cell masses and summary figures of a distribution, with intervals from draws of what it might also be.</summary>
internal sealed class Summaries
{
    private readonly Grid cells;
    private readonly int alphaParts, offsetParts;
    private readonly Figures best;
    private readonly Figures[] draws;

    /// <summary>The errors lie on the distribution's grid, which is the cells' or a refinement of it, and may be wider.</summary>
    public Summaries(Grid cells, Distribution distribution, double[][] errors)
    {
        this.cells = cells;
        Grid grid = distribution.Grid;
        var (holdsAlpha, holdsOffset) = (Grid.Bounds(cells.Alpha), Grid.Bounds(cells.OffsetHz));
        alphaParts = grid.Alpha.Count(holdsAlpha.Invoke) / cells.Alpha.Length;
        offsetParts = grid.OffsetHz.Count(holdsOffset.Invoke) / cells.OffsetHz.Length;

        // Points beyond the cells are summed in one more cell, after the last.
        int[] cellOf = [.. from alpha in grid.Alpha
                           from offsetHz in grid.OffsetHz
                           select holdsAlpha(alpha) && holdsOffset(offsetHz) ? cells.CellOf(alpha, offsetHz) : cells.Count];
        best = Measure(grid, cellOf, [.. distribution.Probability]);
        Figures Shifted(double sign, double[] error)
        {
            double[] mass = [.. distribution.Probability];
            Vectors.AddScaled(mass, sign, error);
            return Measure(grid, cellOf, mass);
        }
        draws = [.. errors.SelectMany(error => (Figures[])[Shifted(1, error), Shifted(-1, error)])];
        Cells = [.. Enumerable.Range(0, cells.Count).Select(cell => Share(figures => figures.Cells[cell]))];
        Outside = cellOf.Contains(cells.Count) ? Share(figures => figures.Outside) : null;
        (Alpha, OffsetHz) = (Summarize(figures => figures.Alpha, grid.Alpha), Summarize(figures => figures.OffsetHz, grid.OffsetHz));
    }

    public Estimate[] Cells { get; }

    /// <summary>The share beyond the cells, or null where the distribution's grid does not reach there.</summary>
    public Estimate? Outside { get; }

    public AxisSummary Alpha { get; }

    public AxisSummary OffsetHz { get; }

    public Estimate? Correlation => best.Alpha.Width > 0 && best.OffsetHz.Width > 0 ? Of(figures => figures.Correlation) : null;

    /// <summary>The share of the mass that is likely to be misplaced among runs of this many cells.</summary>
    public double Misplaced(int run)
    {
        // A 95% interval is 4.9 mean errors wide, and total variation is half the summed error.
        const double WidthsPerShare = 9.8;
        Estimate[] runs = run == 1 ? Cells
            : [.. Enumerable.Range(0, cells.Count).Chunk(run)
                .Select(members => Share(figures => members.Sum(cell => figures.Cells[cell])))];
        return runs.Sum(share => share.Upper - share.Lower ?? 0) / WidthsPerShare;
    }

    private AxisSummary Summarize(Func<Figures, AxisFigures> axis, ImmutableArray<double> points)
    {
        // Mass on the two points beside a narrower line looks about half a step wide, whatever the line's own width.
        const double Resolved = 0.75;
        AxisFigures found = axis(best);
        double[] edges = Grid.Edges(points);
        int part = Math.Min(points.Length - 1, edges.Count(edge => edge <= found.Median) is > 0 and var above ? above - 1 : 0);
        bool unresolved = points.Length > found.WholeMarginal.Length
            && (found.High - found.Low) / 2 < Resolved * (edges[part + 1] - edges[part]);
        Estimate Within(Estimate estimate, double least, double most) => draws.Length == 0 ? estimate
            : estimate with { Lower = Math.Max(least, estimate.Lower!.Value), Upper = Math.Min(most, estimate.Upper!.Value) };
        Estimate Place(Func<AxisFigures, double> figure) => Within(Of(figures => figure(axis(figures))), edges[0], edges[^1]);
        Estimate Spread(Func<AxisFigures, double> figure) =>
            Within(Of(figures => figure(axis(figures))), 0, (edges[^1] - edges[0]) / 2) is var spread && unresolved
                ? spread with { Lower = 0 }
                : spread;
        return new AxisSummary
        {
            Mean = Place(figures => figures.Mean),
            Median = Place(figures => figures.Median),
            Width = Spread(figures => figures.Width),
            Low68 = Place(figures => figures.Low),
            High68 = Place(figures => figures.High),
            HalfRange68 = Spread(figures => (figures.High - figures.Low) / 2),
            Marginal = [.. found.Marginal.Select((_, i) => Share(figures => axis(figures).Marginal[i]))],
            WholeMarginal = found.WholeMarginal,
            IsUnresolved = unresolved,
        };
    }

    /// <summary>The central 95% of the draws, stretched where need be to hold the figure itself.</summary>
    private Estimate Of(Func<Figures, double> figure)
    {
        double value = figure(best);
        if (draws.Length == 0)
            return new Estimate(value);
        double[] drawn = Array.ConvertAll(draws, draw => figure(draw));
        Array.Sort(drawn);
        int tail = (int)(0.025 * drawn.Length);
        return new Estimate(value, Math.Min(value, drawn[tail]), Math.Max(value, drawn[^(tail + 1)]));
    }

    /// <summary>
    /// The interval of a share of the mass. The draws are linear, and so too short on the upper side of a share that is small
    /// beside its error. Taking the error as even in the share's square root, as it is for a count, puts that right.
    /// </summary>
    private Estimate Share(Func<Figures, double> figure)
    {
        double value = figure(best);
        if (draws.Length == 0)
            return new Estimate(value);
        double reach = 1.96 * Math.Sqrt(draws.Average(draw => (figure(draw) - value) * (figure(draw) - value)));
        double skew = reach * Math.Min(1, reach / (4 * value + double.Epsilon));
        return new Estimate(value, reach < 2 * value ? value - reach + skew : 0, Math.Max(value, Math.Min(1, value + reach + skew)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Figures Measure(Grid grid, int[] cellOf, double[] mass)
    {
        double[] inCells = new double[cells.Count + 1], alpha = new double[grid.Alpha.Length], offsetHz = new double[grid.OffsetHz.Length];
        double total = 0, covariance = 0;
        for (int i = 0, point = 0; i < alpha.Length; i++)
        {
            for (int j = 0; j < offsetHz.Length; j++, point++)
            {
                inCells[cellOf[point]] += mass[point];
                alpha[i] += mass[point];
                offsetHz[j] += mass[point];
                total += mass[point];
            }
        }
        (double outside, inCells) = (inCells[^1], inCells[..^1]);
        if (outside != 0)
            Vectors.Scale(inCells, 1 / inCells.Sum());
        double[] byAlpha = new double[cells.Alpha.Length], byOffset = new double[cells.OffsetHz.Length];
        for (int cell = 0; cell < inCells.Length; cell++)
        {
            byAlpha[cell / byOffset.Length] += inCells[cell];
            byOffset[cell % byOffset.Length] += inCells[cell];
        }
        AxisFigures a = Measure(grid.Alpha, alpha, alphaParts, byAlpha), d = Measure(grid.OffsetHz, offsetHz, offsetParts, byOffset);
        double[] centred = [.. grid.OffsetHz.Select(value => value - d.Mean)];
        for (int i = 0; i < alpha.Length; i++)
            covariance += (grid.Alpha[i] - a.Mean) * Vectors.Dot(mass.AsSpan(i * centred.Length, centred.Length), centred);
        return new Figures(inCells, outside, a, d, a.Width * d.Width > 0 ? Math.Clamp(covariance / (total * a.Width * d.Width), -1, 1) : 0);
    }

    private static AxisFigures Measure(ImmutableArray<double> axis, double[] mass, int parts, double[] marginal)
    {
        double[] whole = new double[mass.Length / parts], edges = Grid.Edges(axis);
        double total = mass.Sum() is > 0 and var sum ? sum : 1, middle = axis[axis.Length / 2], shift = 0, variance = 0;
        for (int i = 0; i < mass.Length; i++)
        {
            whole[i / parts] += mass[i];
            shift += mass[i] / total * (axis[i] - middle);
        }
        for (int i = 0; i < mass.Length; i++)
            variance += mass[i] / total * (axis[i] - middle - shift) * (axis[i] - middle - shift);

        double At(double share) => Percentile(edges, mass, share * total, isDensity: parts > 1);
        return new AxisFigures(marginal, whole, middle + shift, Math.Sqrt(Math.Max(0, variance)), At(0.16), At(0.5), At(0.84));
    }

    /// <summary>
    /// Each point's mass is spread over its part of the axis, so that a percentile does not jump from point to point. Fine points
    /// sample a smooth density: a part then holds m + m″/24, and slopes as its neighbours do. Spreading evenly would widen every peak.
    /// </summary>
    private static double Percentile(double[] edges, double[] mass, double left, bool isDensity)
    {
        for (int i = 0; i < mass.Length; i++)
        {
            double before = mass[isDensity ? Math.Max(i - 1, 0) : i], after = mass[isDensity ? Math.Min(i + 1, mass.Length - 1) : i];
            double held = mass[i] + (before - 2 * mass[i] + after) / 24;
            if (held >= left)
            {
                // A share t of the way along lie held·t + slope·(t² − t)/2.
                double slope = Math.Clamp((after - before) / 2, -2 * held, 2 * held), start = held - slope / 2;
                return edges[i] + (edges[i + 1] - edges[i]) * 2 * left / (start + Math.Sqrt(Math.Max(0, start * start + 2 * slope * left)));
            }
            left -= held;
        }
        return edges[^1];
    }

    private sealed record AxisFigures(
        double[] Marginal, double[] WholeMarginal, double Mean, double Width, double Low, double Median, double High);

    private sealed record Figures(double[] Cells, double Outside, AxisFigures Alpha, AxisFigures OffsetHz, double Correlation);
}
