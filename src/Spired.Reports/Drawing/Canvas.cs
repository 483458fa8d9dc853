using System.Globalization;
using OxyPlot;

namespace Spired.Reports;

internal readonly record struct Pen(OxyColor Color, double Thickness, double[]? Dashes = null)
{
    public bool Draws => Color.IsVisible() && Thickness > 0;
}

internal readonly record struct Label(string Text, ScreenPoint Baseline, HorizontalAlignment Anchor, double Size, bool Bold, double Degrees);

/// <summary>
/// Reduces what OxyPlot draws to paths, labels and rasters. OxyPlot's own exporters take one plot to a file,
/// reuse their ids so that two SVGs on a page clip each other, and lose Greek letters in PDF.
/// </summary>
internal abstract class Canvas : ClippingRenderContext
{
    private const double LineHeight = 1.15, Descent = 0.22;

    protected Canvas() => RendersToScreen = false;

    /// <summary>Fills a rectangle with sharp pixels, indexed [x, y] from the top left.</summary>
    public abstract void Raster(OxyRect area, OxyColor[,] pixels);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode mode, double[]? dashArray, LineJoin lineJoin) =>
        Draw([points], closed: false, OxyColors.Undefined, new Pen(stroke, thickness, dashArray));

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode mode, double[]? dashArray, LineJoin lineJoin) =>
        Draw([.. points.Chunk(2)], closed: false, OxyColors.Undefined, new Pen(stroke, thickness, dashArray));

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode mode, double[]? dashArray, LineJoin lineJoin) =>
        Draw([points], closed: true, fill, new Pen(stroke, thickness, dashArray));

    public override void DrawRectangles(IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode mode) =>
        Draw([.. rectangles.Select(CreateRectangle)], closed: true, fill, new Pen(stroke, thickness));

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode mode) =>
        DrawEllipses([rect], fill, stroke, thickness, mode);

    /// <summary>Ellipses are only ever markers a few pixels wide, which a dozen corners draw round.</summary>
    public override void DrawEllipses(IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode mode) =>
        Draw([.. rectangles.Select(rect => CreateEllipse(rect, 13))], closed: true, fill, new Pen(stroke, thickness));

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Lettering.Width(text ?? "", fontSize, fontWeight > 500), LineHeight * fontSize);

    public override void DrawText(ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight,
        double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
            return;
        double down = fontSize * ((1 - (int)valign) * LineHeight / 2 - Descent);
        var (sin, cos) = double.SinCosPi(rotate / 180);
        Write(new Label(text, new ScreenPoint(p.X - down * sin, p.Y + down * cos), halign, fontSize, fontWeight > 500, rotate), fill);
    }

    protected static string N(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    protected abstract void Path(IReadOnlyList<IList<ScreenPoint>> pieces, bool closed, OxyColor fill, Pen pen);

    protected abstract void Write(Label label, OxyColor color);

    private void Draw(IReadOnlyList<IList<ScreenPoint>> pieces, bool closed, OxyColor fill, Pen pen)
    {
        if (pieces.Any(piece => piece.Count > 1) && (fill.IsVisible() || pen.Draws))
            Path(pieces, closed, fill, pen);
    }
}
