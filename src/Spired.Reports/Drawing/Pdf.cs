using System.Globalization;
using System.Text;
using OxyPlot;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Graphics.Operations;
using UglyToad.PdfPig.Graphics.Operations.ClippingPaths;
using UglyToad.PdfPig.Graphics.Operations.General;
using UglyToad.PdfPig.Graphics.Operations.PathConstruction;
using UglyToad.PdfPig.Graphics.Operations.PathPainting;
using UglyToad.PdfPig.Graphics.Operations.SpecialGraphicsState;
using UglyToad.PdfPig.Tokens;
using UglyToad.PdfPig.Writer;

namespace Spired.Reports;

/// <summary>A drawing as a one-page vector PDF with its fonts embedded, as journals ask. PdfPig writes the file.</summary>
internal sealed class Pdf
{
    private const double PointsPerPixel = 0.75;
    private const int Butt = 0, Round = 1;

    private readonly Dictionary<Typeface, PdfDocumentBuilder.AddedFont> fonts = [];
    private readonly PdfDocumentBuilder document;
    private readonly PdfPageBuilder page;

    private Pdf(PdfDocumentBuilder document, Drawing drawing)
    {
        this.document = document;
        page = document.AddPage(drawing.Width * PointsPerPixel, drawing.Height * PointsPerPixel);
        // The page is flipped once, so that y runs downwards as it does in OxyPlot.
        Add(new ModifyCurrentTransformationMatrix([PointsPerPixel, 0, 0, -PointsPerPixel, 0, page.PageSize.Height]),
            new SetLineJoin(Round));
    }

    public static byte[] Encode(Drawing drawing)
    {
        uint hash = Lettered(drawing.Marks).Aggregate(0u, (sum, letter) => sum * 131 + letter);
        using var document = new PdfDocumentBuilder(new MemoryStream(), disposeStream: true, tokenWriter: new SubsetNames(hash));
        drawing.Marks.ForEach(new Pdf(document, drawing).Write);
        return WithIdentifier(document.Build(), hash);
    }

    private static string Lettered(List<Mark> marks) =>
        string.Concat(marks.Select(mark => mark switch { Label label => label.Text, Clipped inner => Lettered(inner.Marks), _ => "" }));

    /// <summary>PdfPig gives a file a random identifier, and the same command should write the same bytes.</summary>
    private static byte[] WithIdentifier(byte[] file, uint hash)
    {
        byte[] identifier = Encoding.ASCII.GetBytes(hash.ToString("X32", CultureInfo.InvariantCulture));
        Span<byte> rest = file.AsSpan(file.AsSpan().LastIndexOf("/ID"u8));
        for (int half = 0; half < 2; half++)
            identifier.CopyTo(rest = rest[(rest.IndexOf((byte)'<') + 1)..]);
        return file;
    }

    private static double Hundredths(double pixels) => Math.Round(pixels, 2);

    private void Write(Mark mark)
    {
        Add(Push.Value);
        switch (mark)
        {
            case Shape shape:
                Write(shape);
                break;
            case Label label:
                Write(label);
                break;
            case Bitmap bitmap:
                Add(new ModifyCurrentTransformationMatrix([1, 0, 0, -1, bitmap.Area.Left, bitmap.Area.Bottom]));
                page.AddPng(Png.Encode(bitmap), new PdfRectangle(0, 0, bitmap.Area.Width, bitmap.Area.Height));
                break;
            case Clipped(var area, var marks):
                Add(new AppendRectangle(area.Left, area.Top, area.Width, area.Height), ModifyClippingByNonZeroWindingIntersect.Value,
                    EndPath.Value);
                marks.ForEach(Write);
                break;
        }
        Add(Pop.Value);
    }

    private void Write(Shape shape)
    {
        Fill(shape.Fill);
        Add(new SetStrokeColorDeviceRgb(shape.Stroke.R / 255.0, shape.Stroke.G / 255.0, shape.Stroke.B / 255.0),
            new SetLineWidth(shape.Thickness),
            new SetLineCap(shape.Dashes is null ? Round : Butt),
            new SetLineDashPattern([.. (shape.Dashes ?? []).Select(dash => (int)Math.Ceiling(dash * shape.Thickness))], 0));
        foreach (var piece in shape.Pieces.Where(piece => piece.Count > 0))
        {
            Add(new BeginNewSubpath(Hundredths(piece[0].X), Hundredths(piece[0].Y)));
            foreach (ScreenPoint point in piece.Skip(1))
                Add(new AppendStraightLineSegment(Hundredths(point.X), Hundredths(point.Y)));
            if (shape.Closed)
                Add(CloseSubpath.Value);
        }
        Add(!shape.Fill.IsVisible() ? StrokePath.Value : shape.Stroked ? FillPathNonZeroWindingAndStroke.Value
            : FillPathNonZeroWinding.Value);
    }

    private void Write(Label label)
    {
        if (!fonts.TryGetValue(label.Face, out var font))
            fonts[label.Face] = font = document.AddTrueTypeFont(label.Face.File);
        var (sin, cos) = double.SinCosPi(label.Degrees / 180);
        Fill(label.Color);
        Add(new ModifyCurrentTransformationMatrix([cos, sin, sin, -cos, Hundredths(label.Baseline.X), Hundredths(label.Baseline.Y)]));
        double pen = -label.Anchor * Lettering.Width(label.Text, label.Size, label.Face);
        foreach (TextRun run in Lettering.Runs(label.Text).Where(run => run.Text.Length > 0))
        {
            string drawable = string.Concat(run.Text.Select(letter => label.Face.GlyphOf(letter) == 0 ? '?' : letter));
            page.AddText(drawable, run.Scale * label.Size, new PdfPoint(Hundredths(pen), Hundredths(run.Rise * label.Size)), font);
            pen += run.Scale * label.Size * run.Text.Sum(label.Face.Width);
        }
    }

    private void Fill(OxyColor color) => Add(new SetNonStrokeColorDeviceRgb(color.R / 255.0, color.G / 255.0, color.B / 255.0));

    private void Add(params ReadOnlySpan<IGraphicsStateOperation> operations) => page.CurrentStream.Operations.AddRange(operations);

    /// <summary>
    /// Six capitals before a font's name mark a subset. Different subsets need different ones, or a paper's figures could swap glyphs.
    /// </summary>
    private sealed class SubsetNames(uint hash) : TokenWriter
    {
        private readonly string tag = string.Concat(Enumerable.Range(0, 6).Select(i => (char)('A' + (hash >> (5 * i)) % 26)));

        protected override void WriteName(NameToken name, Stream outputStream) =>
            base.WriteName(name.Data.StartsWith("Inter-", StringComparison.Ordinal)
                ? NameToken.Create($"{tag}+{name.Data}")
                : name, outputStream);
    }
}
