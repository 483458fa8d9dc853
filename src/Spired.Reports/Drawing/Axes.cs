using OxyPlot.Axes;

namespace Spired.Reports;

/// <summary>Axes in the report's style. One without a title has no tick labels either: a neighbour carries them.</summary>
internal static class Axes
{
    public const string Offset = "Offset Δ (Hz)", Alpha = "RF scale error α";

    public static Axis Linear(string? title, double min, double max)
    {
        if (!(max - min > 1e-12 * Math.Abs(max)))
            (min, max) = min == 0 ? (-1, 1) : (min - Math.Abs(min) / 10, max + Math.Abs(max) / 10);
        var axis = Styled(new LinearAxis(), title, min, max);

        // Tiny and huge values share one power of ten, which the title states, so that tick labels stay short.
        int power = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(min), Math.Abs(max))));
        double unit = power is < -2 or > 4 ? Math.Pow(10, power) : 1;
        if (title is not null && unit != 1)
            axis.Title = $"{title} / {Numbers.PowerOfTen(power)}";
        axis.LabelFormatter = value => title is null ? "" : Numbers.Minus(Math.Round(value / unit, 10) + 0.0, "0.##########");
        return axis;
    }

    /// <summary>A linear axis over the values, with a little room beyond them except at a zero.</summary>
    public static Axis Around(string? title, IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        (double min, double max) = (finite.Min(), finite.Max());
        return Linear(title, min == 0 ? 0 : min - 0.05 * (max - min), max + 0.05 * (max - min));
    }

    /// <summary>An axis for values given as their base-10 logarithms.</summary>
    public static Axis Decades(string title, double min, double max)
    {
        var axis = Styled(new LinearAxis(), title, min, max);
        if (max - min >= 2)
            axis.MinimumMajorStep = 1;
        axis.LabelFormatter = value => max - min >= 2 ? Numbers.PowerOfTen((int)Math.Round(value)) : Numbers.Short(Math.Pow(10, value));
        return axis;
    }

    /// <summary>Whole numbers from 1, such as shots.</summary>
    public static Axis Count(string? title, int count)
    {
        var axis = Linear(title, 0.5, count + 0.5);
        axis.MinimumMajorStep = 1;
        return axis;
    }

    /// <summary>A label at each whole number from 0, or at as many as have this room along the axis's length.</summary>
    public static Axis Categories(string title, IReadOnlyList<string> labels, double length, double room)
    {
        var axis = Styled(new LinearAxis(), title, -0.5, labels.Count - 0.5);
        axis.MajorStep = Math.Ceiling(labels.Count / Math.Max(1, Math.Floor(length / room)));
        axis.LabelFormatter = value => labels[Math.Clamp((int)Math.Round(value), 0, labels.Count - 1)];
        return axis;
    }

    /// <summary>The borders of equal cells that fill a range.</summary>
    public static double[] Borders(double min, double max, int cells) =>
        [.. Enumerable.Range(0, cells + 1).Select(i => min + (max - min) * i / cells)];

    public static Axis Hidden(double min, double max) => new LinearAxis { Minimum = min, Maximum = max, IsAxisVisible = false };

    private static Axis Styled(Axis axis, string? title, double min, double max)
    {
        (axis.Title, axis.Minimum, axis.Maximum) = (title, min, max);
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance, axis.AxisTitleDistance) = (4, 0, 3, 8);
        (axis.TicklineColor, axis.TitleFontSize, axis.ClipTitle) = (Panel.Ink, 12, false);
        return axis;
    }
}
