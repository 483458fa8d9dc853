using System.Globalization;
using System.Net;
using System.Text;
using OxyPlot;
using UglyToad.PdfPig.Core;
using static Spired.Reports.Numbers;

namespace Spired.Reports;

/// <summary>
/// A drawing as SVG. Letters are outlines, since a browser without system fonts will not even load an embedded one, and
/// invisible text above them can be searched and copied.
/// </summary>
internal sealed class Svg
{
    private readonly StringBuilder body = new();
    private readonly Dictionary<string, string> letters = [];
    private int clips;

    public Svg(Drawing drawing)
    {
        Drawing = drawing;
        Drawing.Marks.ForEach(Write);
    }

    public Drawing Drawing { get; }

    /// <summary>The document, for a page that already defines these letters. It adds those that it defines.</summary>
    public string Text(HashSet<string> defined) =>
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        + $"width=\"{Px(Drawing.Width)}\" height=\"{Px(Drawing.Height)}\" viewBox=\"0 0 {Px(Drawing.Width)} {Px(Drawing.Height)}\" "
        + $"role=\"img\" aria-label=\"{WebUtility.HtmlEncode(Drawing.Caption)}\" stroke-linejoin=\"round\" stroke-linecap=\"round\">"
        + $"<defs>{string.Concat(letters.Keys.Where(defined.Add).Select(id => $"<path id=\"{id}\" d=\"{letters[id]}\"/>"))}</defs>"
        + $"<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>{body}</svg>\n";

    private static string Hex(OxyColor color) => "#" + Convert.ToHexStringLower([color.R, color.G, color.B]);

    private static string Box(OxyRect area) =>
        $"x=\"{Px(area.Left)}\" y=\"{Px(area.Top)}\" width=\"{Px(area.Width)}\" height=\"{Px(area.Height)}\"";

    private static string PathData(PdfSubpath.IPathCommand command)
    {
        static string At(PdfPoint point) => $"{Whole((int)point.X)} {Whole((int)point.Y)}";
        return command switch
        {
            PdfSubpath.Move move => $"M{At(move.Location)}",
            PdfSubpath.Line line => $"L{At(line.To)}",
            PdfSubpath.QuadraticBezierCurve curve => $"Q{At(curve.ControlPoint)} {At(curve.EndPoint)}",
            PdfSubpath.Close => "z",
            _ => throw new NotSupportedException($"A TrueType outline has no {command.GetType().Name}."),
        };
    }

    private void Write(Mark mark)
    {
        switch (mark)
        {
            case Shape shape:
                Write(shape);
                break;
            case Label label:
                Write(label);
                break;
            case Bitmap bitmap:
                Add($"<image {Box(bitmap.Area)} preserveAspectRatio=\"none\" "
                    + "style=\"image-rendering:optimizeSpeed;image-rendering:pixelated\" "
                    + $"xlink:href=\"data:image/png;base64,{Convert.ToBase64String(Png.Encode(bitmap))}\"/>");
                break;
            case Clipped clipped:
                string id = $"{Drawing.Name}-{Whole(++clips)}";
                Add($"<clipPath id=\"{id}\"><rect {Box(clipped.Area)}/></clipPath><g clip-path=\"url(#{id})\">");
                clipped.Marks.ForEach(Write);
                Add("</g>");
                break;
        }
    }

    private void Write(Shape shape)
    {
        Add("<path d=\"");
        foreach (var piece in shape.Pieces)
        {
            for (int i = 0; i < piece.Count; i++)
                body.Append(i == 0 ? 'M' : ' ').Append(Px(piece[i].X)).Append(' ').Append(Px(piece[i].Y));
            Add(shape.Closed ? "z" : "");
        }
        Add($"\" fill=\"{(shape.Fill.IsVisible() ? Hex(shape.Fill) : "none")}\"");
        if (shape.Stroked)
            Add($" stroke=\"{Hex(shape.Stroke)}\" stroke-width=\"{Px(shape.Thickness)}\"");
        if (shape.Dashes is { } dashes)
            Add($" stroke-linecap=\"butt\" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => Px(dash * shape.Thickness)))}\"");
        Add("/>");
    }

    private void Write(Label label)
    {
        Typeface face = label.Face;
        double width = Lettering.Width(label.Text, label.Size, face), pen = -label.Anchor * width;
        string turn = label.Degrees == 0 ? "" : $" rotate({Px(label.Degrees)})";
        Add($"<g transform=\"translate({Px(label.Baseline.X)} {Px(label.Baseline.Y)}){turn}\" fill=\"{Hex(label.Color)}\">"
            + $"<text x=\"{Px(pen)}\" textLength=\"{Px(width)}\" font-size=\"{Px(label.Size)}\" fill-opacity=\"0\">"
            + $"{WebUtility.HtmlEncode(label.Text)}</text>");
        foreach (var run in Lettering.Runs(label.Text))
        {
            double unit = run.Scale * label.Size / face.UnitsPerEm;
            string scale = unit.ToString("G4", CultureInfo.InvariantCulture);
            Add($"<g transform=\"matrix({scale} 0 0 -{scale} {Px(pen)} {Px(-run.Rise * label.Size)})\">");
            int x = 0;
            foreach (char letter in run.Text)
            {
                string id = (face == Typeface.Bold ? "b" : "r") + Whole(face.GlyphOf(letter));
                if (!letters.ContainsKey(id))
                    letters[id] = string.Concat(face.Outline(letter).Select(PathData));
                Add(letter == ' ' ? "" : $"<use xlink:href=\"#{id}\" x=\"{Whole(x)}\"/>");
                x += face.Advance(letter);
            }
            Add("</g>");
            pen += x * unit;
        }
        Add("</g>");
    }

    private void Add(string markup) => body.Append(markup);
}
