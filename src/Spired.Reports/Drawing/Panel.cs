using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Spired.Reports;

/// <summary>One plot of a figure: two axes and what is drawn between them.</summary>
internal sealed class Panel
{
    public const double FontSize = 11;

    // Okabe and Ito's colours, which readers with any colour vision can tell apart.
    private static readonly OxyColor[] Palette =
        [.. new uint[] { 0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9 }.Select(rgb => OxyColor.FromUInt32(0xFF000000 | rgb))];

    private readonly PlotModel model;

    public Panel(Axis x, Axis y, string? title = null, string? subtitle = null, AxisPosition side = AxisPosition.Left)
    {
        (x.Position, y.Position, x.IntervalLength, y.IntervalLength) = (AxisPosition.Bottom, side, 44, 34);
        double beside = y.Title is null ? 10 : 68, heading = (title is null ? 0 : 16) + (subtitle is null ? 0 : 14);
        (double left, double right) = side == AxisPosition.Left ? (beside, 16.0) : (2.0, beside);
        Margins = new OxyThickness(left, 10 + heading, right, x.Title is null ? 8 : 44);
        (Title, Subtitle) = (title, subtitle);
        model = new PlotModel
        {
            DefaultFontSize = FontSize,
            TextColor = Ink,
            PlotAreaBorderColor = Ink,
            PlotAreaBorderThickness = new OxyThickness(0.8),
            Padding = default,
            PlotMargins = Margins,
            Axes = { x, y },
        };
    }

    public static OxyColor Ink { get; } = OxyColor.FromRgb(0x22, 0x26, 0x2B);

    public static OxyColor Faint { get; } = OxyColor.FromRgb(0x80, 0x86, 0x8E);

    /// <summary>The room that labels take around the plot area.</summary>
    public OxyThickness Margins { get; private set; }

    private string? Title { get; }

    private string? Subtitle { get; }

    public static OxyColor Color(int series) => Palette[series % Palette.Length];

    public static OxyColor Tint(OxyColor color, double white) => OxyColor.Interpolate(color, OxyColors.White, white);

    public Panel Cells(double[] xEdges, double[] yEdges, Func<int, int, OxyColor> color) => Add(new CellSeries(xEdges, yEdges, color));

    /// <summary>A line, with a gap at each point that is not a number.</summary>
    public Panel Line(
        IEnumerable<DataPoint> points, OxyColor color, string? label = null, LineStyle style = LineStyle.Solid, bool markers = false)
    {
        var line = new LineSeries { Color = color, Title = label, LineStyle = style, MinimumSegmentLength = 0.5 };
        (line.MarkerType, line.MarkerSize, line.MarkerFill) = (markers ? MarkerType.Circle : MarkerType.None, 2.4, color);
        line.StrokeThickness = style == LineStyle.None ? 0 : 1.5;
        line.Points.AddRange(points);
        return Add(line);
    }

    public Panel Dots(IEnumerable<DataPoint> points, OxyColor color, string? label = null) =>
        Line(points, color, label, LineStyle.None, markers: true);

    /// <summary>The area between two lines, in a tint of the colour. Draw it first, for it is opaque.</summary>
    public Panel Band(IEnumerable<DataPoint> lower, IEnumerable<DataPoint> upper, OxyColor color)
    {
        var band = new PolygonAnnotation { Fill = Tint(color, 0.72), Layer = AnnotationLayer.BelowSeries };
        band.MinimumSegmentLength = 0.1;
        band.Points.AddRange(lower.Concat(upper.Reverse()));
        model.Annotations.Add(band);
        return this;
    }

    public Panel Note(double x, double y, string text, OxyColor color)
    {
        model.Annotations.Add(new TextAnnotation
        {
            TextPosition = new DataPoint(x, y),
            Text = text,
            TextColor = color,
            FontSize = 9.5,
            StrokeThickness = 0,
            TextVerticalAlignment = VerticalAlignment.Middle,
        });
        return this;
    }

    /// <summary>A second scale along the top, for the same range in other units.</summary>
    public Panel Above(Axis axis)
    {
        (axis.Position, axis.IntervalLength) = (AxisPosition.Top, 56);
        model.Axes.Add(axis);
        model.PlotMargins = Margins = new OxyThickness(Margins.Left, Margins.Top + 34, Margins.Right, Margins.Bottom);
        return this;
    }

    /// <summary>Names the labelled lines to the right of the plot, where the names hide none of it.</summary>
    public Panel Legend()
    {
        // OxyPlot takes the room from the plot area: that of the longest name, with a sample of its line.
        double width = 26 + model.Series.Max(series => Lettering.Width(series.Title ?? "", FontSize, Typeface.Regular));
        var legend = new Legend { LegendPlacement = LegendPlacement.Outside, LegendMargin = 0, LegendPadding = 0 };
        (legend.LegendSymbolLength, legend.LegendFontSize) = (22, FontSize);
        Margins = new OxyThickness(Margins.Left, Margins.Top, Margins.Right + width, Margins.Bottom);
        model.Legends.Add(legend);
        return this;
    }

    public void Draw(IRenderContext canvas, OxyRect frame)
    {
        IPlotModel plot = model;
        plot.Update(updateData: true);
        plot.Render(canvas, frame);

        // OxyPlot catches what goes wrong in a plot, and would draw the message in its place.
        if (model.GetLastPlotException() is { } failure)
            throw new InvalidOperationException($"A plot could not be drawn: {failure.Message}", failure);
        var top = new ScreenPoint(model.PlotArea.Center.X, frame.Top + 4);
        canvas.DrawText(top, Title ?? "", Ink, null, 12.5, FontWeights.Bold, 0, HorizontalAlignment.Center);
        canvas.DrawText(top + new ScreenVector(0, Title is null ? 0 : 16), Subtitle ?? "", Ink, null, FontSize, FontWeights.Normal, 0,
            HorizontalAlignment.Center);
    }

    private Panel Add(Series series)
    {
        model.Series.Add(series);
        return this;
    }
}
