using System.Globalization;
using System.IO.Compression;
using System.Text;
using OxyPlot;
using static System.FormattableString;

namespace Spired.Reports;

/// <summary>A one-page vector PDF, lettered in the standard fonts that every PDF reader supplies.</summary>
internal sealed class PdfCanvas(double width, double height) : Canvas
{
    private const double PointsPerPixel = 0.75;

    private static readonly string[] Fonts = ["Helvetica", "Helvetica-Bold", "Symbol"];

    // The page is flipped once, so that y runs downwards as it does in OxyPlot.
    private readonly StringBuilder content = new($"{N(PointsPerPixel)} 0 0 {N(-PointsPerPixel)} 0 {N(height * PointsPerPixel)} cm 1 j\n");
    private readonly List<string> images = [];

    public byte[] Finish()
    {
        const int FirstImage = 5;
        string fonts = string.Concat(Fonts.Select(font =>
            $"/{font}<</Type/Font/Subtype/Type1/BaseFont/{font}{(font == "Symbol" ? "" : "/Encoding/WinAnsiEncoding")}>>"));
        string rasters = string.Concat(images.Select((_, i) => Invariant($"/I{i} {FirstImage + i} 0 R")));
        string[] objects =
        [
            "<</Type/Catalog/Pages 2 0 R>>",
            "<</Type/Pages/Kids[3 0 R]/Count 1>>",
            $"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {N(width * PointsPerPixel)} {N(height * PointsPerPixel)}]/Contents 4 0 R" +
                $"/Resources<</Font<<{fonts}>>/XObject<<{rasters}>>>>>>",
            Stream("", Encoding.Latin1.GetBytes(content.ToString())),
            .. images,
        ];

        // In Latin-1 a character is a byte, so the length so far is the offset that the cross-reference table wants.
        StringBuilder file = new("%PDF-1.4\n%âãÏÓ\n"), table = new(Invariant($"xref\n0 {objects.Length + 1}\n0000000000 65535 f \n"));
        for (int i = 0; i < objects.Length; i++)
        {
            table.Append(CultureInfo.InvariantCulture, $"{file.Length:D10} 00000 n \n");
            file.Append(CultureInfo.InvariantCulture, $"{i + 1} 0 obj\n{objects[i]}\nendobj\n");
        }
        return Encoding.Latin1.GetBytes(Invariant($"{file}{table}trailer\n<</Size {objects.Length + 1}/Root 1 0 R>>\nstartxref\n{file.Length}\n%%EOF\n"));
    }

    public override void Raster(OxyRect area, OxyColor[,] pixels)
    {
        (int columns, int rows) = (pixels.GetLength(0), pixels.GetLength(1));
        byte[] rgb = [.. Enumerable.Range(0, columns * rows).Select(i => pixels[i % columns, i / columns]).SelectMany(Channels)];
        Line($"q {N(area.Width)} 0 0 {N(-area.Height)} {N(area.Left)} {N(area.Bottom)} cm /I{N(images.Count)} Do Q");
        images.Add(Stream($"/Subtype/Image/Width {N(columns)}/Height {N(rows)}/ColorSpace/DeviceRGB/BitsPerComponent 8", rgb));
    }

    protected override void Path(IReadOnlyList<IList<ScreenPoint>> pieces, bool closed, OxyColor fill, Pen pen)
    {
        string dashes = string.Join(' ', (pen.Dashes ?? []).Select(dash => N(dash * pen.Thickness)));
        Line($"{Rgb(fill)} rg {Rgb(pen.Color)} RG {N(pen.Thickness)} w [{dashes}] 0 d");
        foreach (var piece in pieces)
            Line(string.Concat(piece.Select((point, i) => $"{N(point.X)} {N(point.Y)} {(i == 0 ? 'm' : 'l')} ")) + (closed ? "h" : ""));
        Line(!fill.IsVisible() ? "S" : pen.Draws ? "B" : "f");
    }

    protected override void Write(Label label, OxyColor color)
    {
        var (sin, cos) = double.SinCosPi(label.Degrees / 180);
        double back = Lettering.Width(label.Text, label.Size, label.Bold) * (1 + (int)label.Anchor) / 2;
        Line($"BT {Rgb(color)} rg {N(cos)} {N(sin)} {N(sin)} {N(-cos)} {N(label.Baseline.X)} {N(label.Baseline.Y)} Tm {N(-back)} 0 Td");
        foreach (var run in Lettering.Runs(label.Text))
        {
            foreach (char letter in run.Text)
            {
                var (font, code) = Lettering.Symbols.TryGetValue(letter, out var symbol) ? (2, symbol.Code) : (label.Bold ? 1 : 0, letter);
                Line($"/{Fonts[font]} {N(run.Scale * label.Size)} Tf {N(run.Rise * label.Size)} Ts <{Convert.ToHexString([(byte)code])}> Tj");
            }
        }
        Line("ET");
    }

    protected override void SetClip(OxyRect clippingRectangle) =>
        Line($"q {N(clippingRectangle.Left)} {N(clippingRectangle.Top)} {N(clippingRectangle.Width)} {N(clippingRectangle.Height)} re W n");

    protected override void ResetClip() => Line("Q");

    private static byte[] Channels(OxyColor color) => [color.R, color.G, color.B];

    private static string Rgb(OxyColor color) => string.Join(' ', Channels(color).Select(channel => Invariant($"{channel / 255.0:0.###}")));

    private static string Stream(string keys, byte[] data)
    {
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            deflate.Write(data);
        return Invariant($"<<{keys}/Filter/FlateDecode/Length {packed.Length}>>\nstream\n{Encoding.Latin1.GetString(packed.ToArray())}\nendstream");
    }

    private void Line(string operators) => content.Append(operators).Append('\n');
}
