using OxyPlot;
using OxyPlot.Axes;

namespace Spired.Reports;

/// <summary>A design under the name that the report gives it.</summary>
internal sealed record NamedDesign(string Name, Design Design, DesignQuality Quality);

/// <summary>What the pulses are, and what they resolve.</summary>
internal static class DesignFigures
{
    private const int TimeSteps = 200, MostRows = 200;

    /// <summary>Each shot as a strip along time, coloured by its RF amplitude.</summary>
    public static Figure Pulses(IReadOnlyList<NamedDesign> designs)
    {
        const double Height = 210, Gap = 84;
        double width = Math.Min(560, 900.0 / designs.Count - Gap + 14);
        Segment[] segments = [.. designs.SelectMany(named => named.Design.Shots).SelectMany(shot => shot.Segments)];
        var scale = ColorScale.Sequential(segments.Select(segment => segment.FieldHz).Append(0));
        double longestS = Math.Max(1e-9, designs.SelectMany(named => named.Design.Shots).Max(shot => shot.DurationS));
        (string unit, double perSecond) = longestS < 1e-3 ? ("µs", 1e6) : ("ms", 1e3);
        bool thinned = designs.Any(named => named.Design.Shots.Length > MostRows);
        var figure = new Figure("pulses",
            "The pulses: a strip per shot, as long as its pulse and coloured by the RF amplitude of each segment." +
            (thinned ? $" Of more than {Numbers.Whole(MostRows)} shots, an even selection is drawn." : ""));
        foreach (var (i, (name, design, _)) in designs.Index())
        {
            int shots = design.Shots.Length, rows = Math.Min(shots, MostRows);
            var panel = new Panel(Axes.Linear($"Time ({unit})", 0, longestS * perSecond), Axes.Count("Shot", shots), name).Cells(
                Axes.Borders(0, longestS * perSecond, TimeSteps), Axes.Borders(0.5, shots + 0.5, rows),
                (step, row) => FieldHzAt(design.Shots[(int)((long)row * shots / rows)], (step + 0.5) / TimeSteps * longestS) is { } fieldHz
                    ? scale[fieldHz]
                    : OxyColors.White);
            figure.Add(panel, i * (width + Gap), 0, width, Height);
        }
        Axis key = Axes.Linear("RF amplitude (Hz)", scale.Min, scale.Max);
        return figure.AddColorBar(scale, key, designs.Count * (width + Gap) - Gap, 0, Height);
    }

    public static Figure SingularValues(IReadOnlyList<NamedDesign> designs)
    {
        // Below this they are rounding error, and an exact zero has no logarithm.
        const double Floor = 1e-17;
        double[][] decades =
            [.. designs.Select(named => named.Quality.SingularValues.Select(value => Math.Log10(Math.Max(value, Floor))).ToArray())];
        var panel = new Panel(
            Axes.Count("Index", decades.Max(values => values.Length)),
            Axes.Decades("Singular value", Math.Floor(decades.Min(values => values.Min()) - 0.01),
                Math.Ceiling(decades.Max(values => values.Max()) + 0.01)));
        foreach (var (i, values) in decades.Index())
        {
            panel.Line(values.Select((value, index) => new DataPoint(index + 1, value)), Panel.Color(i),
                designs.Count > 1 ? designs[i].Name : null,
                markers: values.Length <= 40);
        }
        return new Figure("singular-values",
                "The singular values of the response matrix. Least squares divides the noise by each of them, so a high, "
                    + "flat curve is a good design.")
            .Add(panel.Legend(), 0, 0, 520, 250);
    }

    private static double? FieldHzAt(Shot shot, double timeS)
    {
        foreach (var segment in shot.Segments)
        {
            if ((timeS -= segment.DurationS) < 0)
                return segment.FieldHz;
        }
        return null;
    }
}
