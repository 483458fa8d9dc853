using System.Net;
using System.Text;
using OxyPlot;
using static Spired.Reports.Numbers;

namespace Spired.Reports;

/// <summary>A drawing as SVG. Its ids start with its name, so it can share a page with others.</summary>
internal sealed class Svg
{
    private readonly StringBuilder body = new();
    private int clips;

    public Svg(Drawing drawing)
    {
        Drawing = drawing;
        Drawing.Marks.ForEach(Write);
    }

    public Drawing Drawing { get; }

    /// <summary>For a page that supplies the typeface.</summary>
    public string Inline => Document("");

    public string Standalone => Document($"<style>{string.Concat(Typeface.Both.Select(face => FontSubset.FontFace(face, Drawing.Text(face))))}</style>");

    private static string Hex(OxyColor color) => "#" + Convert.ToHexStringLower([color.R, color.G, color.B]);

    private static string Box(OxyRect area) => $"x=\"{Px(area.Left)}\" y=\"{Px(area.Top)}\" width=\"{Px(area.Width)}\" height=\"{Px(area.Height)}\"";

    private string Document(string style) =>
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        + $"width=\"{Px(Drawing.Width)}\" height=\"{Px(Drawing.Height)}\" viewBox=\"0 0 {Px(Drawing.Width)} {Px(Drawing.Height)}\" "
        + $"role=\"img\" aria-label=\"{WebUtility.HtmlEncode(Drawing.Caption)}\" font-family=\"{Lettering.Families}\" "
        + $"text-rendering=\"geometricPrecision\" stroke-linejoin=\"round\" stroke-linecap=\"round\">{style}"
        + $"<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>{body}</svg>\n";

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
            case Raster raster:
                Add($"<image {Box(raster.Area)} preserveAspectRatio=\"none\" style=\"image-rendering:optimizeSpeed;image-rendering:pixelated\" "
                    + $"xlink:href=\"data:image/png;base64,{Convert.ToBase64String(Png.Encode(raster))}\"/>");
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
        Add(shape.Dashes is null ? "/>" : $" stroke-dasharray=\"{shape.DashLengths}\"/>");
    }

    private void Write(Label label)
    {
        Add($"<text transform=\"translate({Px(label.Baseline.X)} {Px(label.Baseline.Y)}){(label.Degrees == 0 ? "" : $" rotate({Px(label.Degrees)})")}\" "
            + $"text-anchor=\"{label.Anchor switch { 0 => "start", 1 => "end", _ => "middle" }}\" font-size=\"{Px(label.Size)}\" "
            + $"fill=\"{Hex(label.Color)}\"{(label.Face == Typeface.Bold ? " font-weight=\"bold\"" : "")}>");
        double rise = 0;
        foreach (var run in Lettering.Runs(label.Text))
        {
            string text = WebUtility.HtmlEncode(run.Text);
            Add(run.Rise == rise ? text : $"<tspan dy=\"{Px((rise - run.Rise) * label.Size)}\" font-size=\"{Px(run.Scale * label.Size)}\">{text}</tspan>");
            rise = run.Rise;
        }
        Add("</text>");
    }

    private void Add(string markup) => body.Append(markup);
}
