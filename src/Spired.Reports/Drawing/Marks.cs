using OxyPlot;

namespace Spired.Reports;

/// <summary>Something drawn, in pixels from the sheet's top left.</summary>
internal abstract record Mark;

/// <summary>Polygons or lines in one style. Dashes are in units of the thickness.</summary>
internal sealed record Shape(
    IList<ScreenPoint>[] Pieces, bool Closed, OxyColor Fill, OxyColor Stroke, double Thickness, double[]? Dashes) : Mark
{
    public bool Stroked => Stroke.IsVisible() && Thickness > 0;
}

/// <summary>Text, of which the share <paramref name="Anchor"/> lies before the point on its baseline.</summary>
internal sealed record Label(
    string Text, ScreenPoint Baseline, double Anchor, double Degrees, Typeface Face, double Size, OxyColor Color) : Mark;

/// <summary>Sharp pixels that fill a rectangle: red, green and blue bytes in rows from the top.</summary>
internal sealed record Bitmap(OxyRect Area, int Columns, int Rows, byte[] Rgb) : Mark;

/// <summary>Marks that show only within a rectangle.</summary>
internal sealed record Clipped(OxyRect Area, List<Mark> Marks) : Mark;

/// <summary>A figure as drawn, ready to be written in any format.</summary>
internal sealed record Drawing(string Name, string Caption, double Width, double Height, List<Mark> Marks);
