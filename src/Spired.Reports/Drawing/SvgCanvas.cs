using System.Text;
using System.Xml.Linq;
using OxyPlot;

namespace Spired.Reports;

/// <summary>An SVG that stands alone as a file and can share a page with others, since its ids start with its name.</summary>
internal sealed class SvgCanvas : Canvas
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg", XLink = "http://www.w3.org/1999/xlink";

    private readonly string name;
    private readonly XElement root;
    private XElement group;
    private int clips;

    public SvgCanvas(string name, string description, double width, double height)
    {
        this.name = name;
        root = group = Element("svg", ("width", N(width)), ("height", N(height)), ("viewBox", $"0 0 {N(width)} {N(height)}"), ("role", "img"),
            ("aria-label", description), ("font-family", "Helvetica, Arial, 'Liberation Sans', sans-serif"), ("stroke-linejoin", "round"));
        root.Add(new XAttribute(XNamespace.Xmlns + "xlink", XLink), Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "#fff")));
    }

    public string Finish() => root.ToString(SaveOptions.DisableFormatting);

    public override void Raster(OxyRect area, OxyColor[,] pixels)
    {
        var image = Box("image", area);
        image.Add(new XAttribute("preserveAspectRatio", "none"),
            new XAttribute("style", "image-rendering:optimizeSpeed;image-rendering:pixelated"),
            new XAttribute(XLink + "href", "data:image/png;base64," + Convert.ToBase64String(OxyImage.Create(pixels, ImageFormat.Png).GetData())));
        group.Add(image);
    }

    protected override void Path(IReadOnlyList<IList<ScreenPoint>> pieces, bool closed, OxyColor fill, Pen pen)
    {
        var data = new StringBuilder();
        foreach (var piece in pieces)
            data.Append('M').AppendJoin(' ', piece.Select(point => $"{N(point.X)} {N(point.Y)}")).Append(closed ? "z" : "");
        group.Add(Element("path", ("d", data.ToString()), ("fill", fill.IsVisible() ? Hex(fill) : "none"),
            ("stroke", pen.Draws ? Hex(pen.Color) : null), ("stroke-width", pen.Draws ? N(pen.Thickness) : null),
            ("stroke-dasharray", pen.Dashes is null ? null : string.Join(' ', pen.Dashes.Select(dash => N(dash * pen.Thickness))))));
    }

    protected override void Write(Label label, OxyColor color)
    {
        var text = Element("text",
            ("transform", $"translate({N(label.Baseline.X)} {N(label.Baseline.Y)})" + (label.Degrees == 0 ? "" : $" rotate({N(label.Degrees)})")),
            ("text-anchor", label.Anchor switch { HorizontalAlignment.Center => "middle", HorizontalAlignment.Right => "end", _ => null }),
            ("font-size", N(label.Size)), ("font-weight", label.Bold ? "bold" : null), ("fill", Hex(color)));
        double rise = 0;
        foreach (var run in Lettering.Runs(label.Text))
        {
            var span = Element("tspan", ("dy", N((rise - run.Rise) * label.Size)), ("font-size", N(run.Scale * label.Size)));
            span.Add(run.Text);
            text.Add(run.Rise == 0 && rise == 0 ? run.Text : span);
            rise = run.Rise;
        }
        group.Add(text);
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        string id = $"{name}-{++clips}";
        var clip = Element("clipPath", ("id", id));
        clip.Add(Box("rect", clippingRectangle));
        root.Add(clip, group = Element("g", ("clip-path", $"url(#{id})")));
    }

    protected override void ResetClip()
    {
        if (group.IsEmpty)
            new[] { group.PreviousNode, group }.Remove();
        group = root;
    }

    private static string Hex(OxyColor color) => "#" + Convert.ToHexStringLower([color.R, color.G, color.B]);

    private static XElement Box(string tag, OxyRect area) =>
        Element(tag, ("x", N(area.Left)), ("y", N(area.Top)), ("width", N(area.Width)), ("height", N(area.Height)));

    private static XElement Element(string tag, params (string Name, string? Value)[] attributes) =>
        new(Svg + tag, attributes.Where(pair => pair.Value is not null).Select(pair => new XAttribute(pair.Name, pair.Value!)));
}
