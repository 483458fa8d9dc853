using OxyPlot;

namespace Spired.Reports;

/// <summary>
/// Records what OxyPlot draws. Its own exporters take one plot to a file, embed no font, reuse their ids so that
/// two SVGs on a page clip each other, and lose Greek letters in PDF.
/// </summary>
internal sealed class Canvas : ClippingRenderContext
{
    private const double LineHeight = 1.15, Descent = 0.22;

    private Clipped? clip;

    public Canvas() => RendersToScreen = false;

    public List<Mark> Marks { get; } = [];

    public void Add(Mark mark) => (clip?.Marks ?? Marks).Add(mark);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode mode, double[]? dashArray, LineJoin lineJoin) =>
        Draw(new Shape([[.. points]], Closed: false, OxyColors.Undefined, stroke, thickness, dashArray));

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode mode, double[]? dashArray, LineJoin lineJoin) =>
        Draw(new Shape([.. points.Chunk(2)], Closed: false, OxyColors.Undefined, stroke, thickness, dashArray));

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode mode, double[]? dashArray, LineJoin lineJoin) =>
        Draw(new Shape([[.. points]], Closed: true, fill, stroke, thickness, dashArray));

    /// <summary>Ellipses are only ever round markers, and a line of no length with round ends is the shortest way to write one.</summary>
    public override void DrawEllipses(IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode mode)
    {
        var dots = new IList<ScreenPoint>[rectangles.Count];
        for (int i = 0; i < dots.Length; i++)
            dots[i] = [rectangles[i].Center, rectangles[i].Center];
        Draw(new Shape(dots, Closed: false, OxyColors.Undefined, fill, dots.Length > 0 ? rectangles[0].Width : 0, null));
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Lettering.Width(text, fontSize, Face(fontWeight)), LineHeight * fontSize);

    public override void DrawText(ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight,
        double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
            return;
        double down = fontSize * ((1 - (int)valign) * LineHeight / 2 - Descent);
        var (sin, cos) = double.SinCosPi(rotate / 180);
        Add(new Label(text, new ScreenPoint(p.X - down * sin, p.Y + down * cos), (1 + (int)halign) / 2.0, rotate, Face(fontWeight),
            fontSize, fill));
    }

    protected override void SetClip(OxyRect clippingRectangle) => clip = new Clipped(clippingRectangle, []);

    protected override void ResetClip()
    {
        if (clip is { Marks.Count: > 0 })
            Marks.Add(clip);
        clip = null;
    }

    private static Typeface Face(double fontWeight) => fontWeight > 500 ? Typeface.Bold : Typeface.Regular;

    private void Draw(Shape shape)
    {
        if (shape.Pieces.Any(piece => piece.Count > 1) && (shape.Fill.IsVisible() || shape.Stroked))
            Add(shape);
    }
}
