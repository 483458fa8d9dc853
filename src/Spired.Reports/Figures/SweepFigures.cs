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
        SweepAxis[] axes = [.. new[] { SweepAxis.Tf, SweepAxis.Delta1, SweepAxis.Um, SweepAxis.Budget, SweepAxis.Segments, SweepAxis.Grid }
            .OrderByDescending(axis => axis.Varies(results))];
        SweepAxis[] others = [.. axes.Skip(2).Where(axis => axis != SweepAxis.Grid && axis.Varies(results))];
        bool perGrid = axes.Skip(2).Contains(SweepAxis.Grid);
        int room = MostMaps;
        foreach (var grid in results.OrderBy(result => result.Cell.Points).GroupBy(result => perGrid ? SweepAxis.Grid.Label(result.Cell) : null))
        {
            string name = grid.Key is null ? quantity.FileName : $"{quantity.FileName}-{grid.Key.Replace('×', 'x')}";
            var maps = grid.GroupBy(result => (result.Cell.Method, Setting: string.Join(", ", others.Select(axis => axis.Setting(result.Cell))))).ToList();
            var figure = new Figure(name, $"{quantity.Title}{(grid.Key is null ? "" : $" on the {grid.Key} grid")}, on one colour scale."
                + (maps.Count >= room ? $" No more than {Numbers.Whole(MostMaps)} maps are drawn; results.csv has every cell." : ""));
            var scale = ColorScale.Sequential(grid.GroupBy(result => result.Cell with { Seed = 0 }).Select(seeds => Level(quantity, seeds)));
            foreach (var (i, map) in maps.Take(room).Index())
            {
                var panel = Map(quantity, [.. map], axes[0], axes[1], scale, Wording.Of(map.Key.Method), map.Key.Setting);
                figure.Add(panel, i % Columns * Across, i / Columns * Down, Width, Height);
            }
            Axis key = quantity.Logarithmic ? Axes.Decades(quantity.Title, scale.Min, scale.Max) : Axes.Linear(quantity.Title, scale.Min, scale.Max);
            bool coloured = grid.Any(result => quantity.Value(result) is not null);
            yield return coloured ? figure.AddColorBar(scale, key, (Math.Min(Math.Min(maps.Count, room), Columns) - 1) * Across + Width, 0, Height) : figure;
            if ((room -= maps.Count) <= 0)
                yield break;
        }
    }

    public static Figure ShotsAgainstPoints(IReadOnlyList<CellResult> results)
    {
        double most = 1.05 * results.Max(result => result.Cell.Points);
        var panel = new Panel(Axes.Linear("Grid points K", 0, most), Axes.Linear("Shots", 0, Math.Max(most, 1.05 * results.Max(result => result.Shots ?? 0))))
            .Line([new(0, 0), new(most, most / 2)], Panel.Faint, "K/2", LineStyle.Dot);
        foreach (var (i, method) in results.Where(result => result.Status == CellStatus.Done).GroupBy(result => result.Cell.Method).Index())
        {
            var spreads = method.GroupBy(result => result.Cell.Points).OrderBy(size => size.Key)
                .Select(size => (Points: size.Key, Shots: SweepQuantity.Shots.Over(size)!.Value)).ToList();
            panel.Line(spreads.SelectMany(at => new DataPoint[] { new(at.Points, at.Shots.Min), new(at.Points, at.Shots.Max), DataPoint.Undefined }), Panel.Color(i));

            // GRA and random designs both take K shots, so one line has to show through the other.
            panel.Line(spreads.Select(at => new DataPoint(at.Points, at.Shots.Median)), Panel.Color(i), Wording.Of(method.Key),
                i < 2 ? LineStyle.Solid : LineStyle.Dash, MarkerType.Circle);
        }
        return new Figure("shots-against-k", "Shots against the number of grid points: the median over all other settings, with a bar for their range.")
            .Add(panel.Legend(), 0, 0, 440, 270);
    }

    private static Panel Map(SweepQuantity quantity, CellResult[] results, SweepAxis x, SweepAxis y, ColorScale scale, string title, string setting)
    {
        (string[] columns, string[] rows) = (x.Labels(results), y.Labels(results));
        var seeds = results.ToLookup(result => (Array.IndexOf(columns, x.Label(result.Cell)), Array.IndexOf(rows, y.Label(result.Cell))));
        OxyColor Fill(int column, int row) => scale[Level(quantity, seeds[(column, row)])];
        double widest = columns.Max(label => Lettering.Width(Brief(label), 11, Typeface.Regular));
        var panel = new Panel(
                Axes.Categories(x.Title, [.. columns.Select(Brief)], Width, widest + 6), Axes.Categories(y.Title, [.. rows.Select(Brief)], Height, 14), title, setting == "" ? null : setting)
            .Cells(Axes.Borders(-0.5, columns.Length - 0.5, columns.Length), Axes.Borders(-0.5, rows.Length - 0.5, rows.Length), Fill);
        foreach (var cell in seeds.Where(_ => columns.Length <= 4 && rows.Length <= 10))
        {
            var (column, row) = cell.Key;
            panel.Note(column, row, quantity.Median(cell, digits: columns.Length < 4 ? 2 : 1), Fill(column, row).G < 150 ? OxyColors.White : OxyColors.Black);
        }
        return panel;
    }

    /// <summary>A number to the few digits that fit beside a map. The tables have them all.</summary>
    private static string Brief(string label) =>
        double.TryParse(label.Replace('−', '-'), CultureInfo.InvariantCulture, out double value) ? Numbers.Short(value) : label;

    /// <summary>Where the median lies on the colour scale; not a number where there is none to show.</summary>
    private static double Level(SweepQuantity quantity, IEnumerable<CellResult> seeds) =>
        quantity.Over(seeds)?.Median is { } median && double.IsFinite(median) ? quantity.Logarithmic ? Math.Log10(median) : median : double.NaN;
}
