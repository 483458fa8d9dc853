using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace Spired.Reports;

/// <summary>The plots of a parameter study.</summary>
internal static class SweepFigures
{
    private const double Width = 164, Height = 150, Across = Width + 72, Down = Height + 88;
    private const int Columns = 4, MostMaps = 48;

    /// <summary>
    /// Maps over the first two parameters that vary, with a panel for each method and each setting of the others.
    /// Grids get a figure each unless they are an axis, since their figures of merit lie too far apart for one scale.
    /// </summary>
    public static IEnumerable<Figure> HeatMaps(SweepQuantity quantity, IReadOnlyList<CellResult> results)
    {
        SweepAxis[] axes = [.. SweepAxis.All.OrderByDescending(axis => axis.Varies(results))];
        SweepAxis[] others = [.. axes.Skip(2).Where(axis => axis != SweepAxis.Grid && axis.Varies(results))];
        string? GridOf(CellResult result) => Array.IndexOf(axes, SweepAxis.Grid) < 2 ? null : SweepAxis.Grid.Label(result.Cell);
        string SettingOf(CellResult result) => string.Join(", ", others.Select(axis => axis.Setting(result.Cell)));
        int room = MostMaps;
        foreach (var grid in results.OrderBy(result => result.Cell.Points).GroupBy(GridOf).TakeWhile(_ => room > 0))
        {
            var maps = grid.GroupBy(result => (result.Cell.Method, Setting: SettingOf(result))).Take(room).ToList();
            room -= maps.Count;
            var figure = new Figure(
                grid.Key is null ? quantity.FileName : $"{quantity.FileName}-{grid.Key.Replace('×', 'x')}",
                $"{quantity.Title}{(grid.Key is null ? "" : $" on the {grid.Key} grid")}, on one colour scale."
                    + (room == 0 ? $" No more than {Numbers.Whole(MostMaps)} maps are drawn; results.csv has every cell." : ""));
            double[] levels = [.. grid.GroupBy(result => result.Cell with { Seed = 0 }).Select(seeds => Level(quantity, seeds))];
            var scale = ColorScale.Sequential(levels);
            foreach (var (i, map) in maps.Index())
            {
                Panel panel = Map(quantity, [.. map], axes[0], axes[1], scale, map.Key.Setting);
                figure.Add(panel, i % Columns * Across, i / Columns * Down, Width, Height);
            }
            Func<string, double, double, Axis> key = quantity.Logarithmic ? Axes.Decades : Axes.Linear;
            double right = (Math.Min(maps.Count, Columns) - 1) * Across + Width;
            if (levels.Any(double.IsFinite))
                figure.AddColorBar(scale, key(quantity.Title, scale.Min, scale.Max), right, 0, Height);
            yield return figure;
        }
    }

    public static Figure ShotsAgainstPoints(IReadOnlyList<CellResult> results)
    {
        double most = 1.05 * results.Max(result => result.Cell.Points), mostShots = 1.05 * results.Max(result => result.Shots ?? 0);
        var panel = new Panel(Axes.Linear("Grid points K", 0, most), Axes.Linear("Shots", 0, Math.Max(most, mostShots)))
            .Line([new(0, 0), new(most, most / 2)], Panel.Faint, "K/2", LineStyle.Dot);
        foreach (var method in results.Where(result => result.Status == CellStatus.Done).GroupBy(result => result.Cell.Method))
        {
            OxyColor color = Panel.Color((int)method.Key);
            var sizes = method.GroupBy(result => result.Cell.Points).OrderBy(size => size.Key)
                .Select(size => (Points: size.Key, Shots: SweepQuantity.Shots.Over(size)!.Value)).ToList();
            foreach (var (points, shots) in sizes)
                panel.Line([new(points, shots.Min), new(points, shots.Max)], color);

            // Random designs take as many shots as GRA, and optimal ones as OGRA, so each line has to show through the other.
            LineStyle style = method.Key is DesignMethod.Gra or DesignMethod.Ogra ? LineStyle.Solid : LineStyle.Dash;
            panel.Line(sizes.Select(at => new DataPoint(at.Points, at.Shots.Median)), color, Wording.Of(method.Key), style, markers: true);
        }
        const string Caption = "Shots against the number of grid points: the median over all other settings, with a bar for their range.";
        return new Figure("shots-against-k", Caption).Add(panel.Legend(), 0, 0, 440, 270);
    }

    private static Panel Map(SweepQuantity quantity, CellResult[] results, SweepAxis x, SweepAxis y, ColorScale scale, string setting)
    {
        (string[] columns, string[] rows) = (x.Labels(results), y.Labels(results));
        var seeds = results.ToLookup(result => (Array.IndexOf(columns, x.Label(result.Cell)), Array.IndexOf(rows, y.Label(result.Cell))));
        OxyColor Fill(int column, int row) => scale[Level(quantity, seeds[(column, row)])];
        static double[] Borders(int cells) => Axes.Borders(-0.5, cells - 0.5, cells);

        double widest = columns.Max(label => Lettering.Width(Brief(label), Panel.FontSize, Typeface.Regular));
        Axis across = Axes.Categories(x.Title, [.. columns.Select(Brief)], Width, room: widest + 6);
        Axis up = Axes.Categories(y.Title, [.. rows.Select(Brief)], Height, room: Panel.FontSize + 3);
        var panel = new Panel(across, up, Wording.Of(results[0].Cell.Method), setting == "" ? null : setting)
            .Cells(Borders(columns.Length), Borders(rows.Length), Fill);
        foreach (var cell in seeds.Where(_ => columns.Length <= 4 && rows.Length <= 10))
        {
            var (column, row) = cell.Key;
            OxyColor ink = Fill(column, row).G < 150 ? OxyColors.White : OxyColors.Black;
            panel.Note(column, row, quantity.Median(cell, digits: columns.Length < 4 ? 2 : 1), ink);
        }
        return panel;
    }

    /// <summary>A number to the few digits that fit beside a map. The tables have them all.</summary>
    private static string Brief(string label) =>
        double.TryParse(label.Replace('−', '-'), CultureInfo.InvariantCulture, out double value) ? Numbers.Short(value) : label;

    /// <summary>Where the median lies on the colour scale; not a number where there is none to show.</summary>
    private static double Level(SweepQuantity quantity, IEnumerable<CellResult> seeds)
    {
        double median = quantity.Over(seeds)?.Median ?? double.NaN;
        return !double.IsFinite(median) ? double.NaN : quantity.Logarithmic ? Math.Log10(median) : median;
    }
}
