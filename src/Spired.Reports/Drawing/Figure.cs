using OxyPlot;
using OxyPlot.Axes;

namespace Spired.Reports;

/// <summary>Panels on one sheet. Each is placed by its plot area, so that neighbours line up whatever their labels.</summary>
/// <param name="name">Its file name, without an extension.</param>
/// <param name="caption">What it shows.</param>
internal sealed class Figure(string name, string caption)
{
    private readonly List<(Panel Panel, OxyRect Area)> panels = [];

    /// <summary>Places a panel's plot area. The sheet grows to hold it and the labels around it.</summary>
    public Figure Add(Panel panel, double left, double top, double width, double height)
    {
        panels.Add((panel, new OxyRect(left, top, width, height)));
        return this;
    }

    /// <summary>
    /// Places the key to a colour scale beside a panel that ends at <paramref name="right"/>. The axis must span the scale.
    /// </summary>
    public Figure AddColorBar(ColorScale scale, Axis axis, double right, double top, double height)
    {
        var bar = new Panel(Axes.Hidden(0, 1), axis, side: AxisPosition.Right)
            .Cells([0, 1], Axes.Borders(scale.Min, scale.Max, scale.Colors.Count), (_, step) => scale.Colors[step]);
        return Add(bar, right + 16, top, 12, height);
    }

    public Drawing Draw()
    {
        OxyRect[] frames = [.. panels.Select(placed => placed.Area.Inflate(placed.Panel.Margins))];
        (double left, double top) = (frames.Min(frame => frame.Left), frames.Min(frame => frame.Top));
        var canvas = new Canvas();
        for (int i = 0; i < frames.Length; i++)
            panels[i].Panel.Draw(canvas, frames[i].Offset(-left, -top));
        return new Drawing(name, caption, frames.Max(frame => frame.Right) - left, frames.Max(frame => frame.Bottom) - top, canvas.Marks);
    }
}
