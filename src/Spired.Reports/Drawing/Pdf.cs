using System.Globalization;
using System.Text;
using OxyPlot;
using static System.FormattableString;
using static Spired.Reports.Numbers;

namespace Spired.Reports;

/// <summary>A drawing as a one-page vector PDF with its fonts embedded, as journals ask.</summary>
internal sealed class Pdf
{
    private const double PointsPerPixel = 0.75;

    // Objects are numbered from 1. The first three, which refer to all the others, are filled in last.
    private readonly List<string> objects = ["", "", ""];
    private readonly StringBuilder content = new(), images = new();
    private readonly Dictionary<Typeface, string> letters = [];

    public static byte[] Encode(Drawing drawing) => new Pdf().Finish(drawing);

    private static string Rgb(OxyColor color) => Invariant($"{color.R / 255.0:0.###} {color.G / 255.0:0.###} {color.B / 255.0:0.###}");

    private static string Hex(int code) => code.ToString("X4", CultureInfo.InvariantCulture);

    private byte[] Finish(Drawing drawing)
    {
        // The page is flipped once, so that y runs downwards as it does in OxyPlot.
        (string width, string height) = (Px(drawing.Width * PointsPerPixel), Px(drawing.Height * PointsPerPixel));
        Line(Invariant($"{PointsPerPixel} 0 0 {-PointsPerPixel} 0 {height} cm 1 j"));
        drawing.Marks.ForEach(Write);
        string fonts = string.Concat(letters.Keys.Select(face => $"/{face.Name} {Font(face)}"));
        string contents = Stream("", Encoding.Latin1.GetBytes(content.ToString()));
        objects[0] = "<</Type/Catalog/Pages 2 0 R>>";
        objects[1] = "<</Type/Pages/Kids[3 0 R]/Count 1>>";
        objects[2] = $"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {height}]/Contents "
            + $"{contents}/Resources<</Font<<{fonts}>>/XObject<<{images}>>>>>>";

        // In Latin-1 a character is a byte, so the length so far is the offset that the cross-reference table wants.
        StringBuilder file = new("%PDF-1.4\n%âãÏÓ\n"), table = new(Invariant($"xref\n0 {objects.Count + 1}\n0000000000 65535 f \n"));
        for (int i = 0; i < objects.Count; i++)
        {
            table.Append(CultureInfo.InvariantCulture, $"{file.Length:D10} 00000 n \n");
            file.Append(CultureInfo.InvariantCulture, $"{i + 1} 0 obj\n{objects[i]}\nendobj\n");
        }
        return Encoding.Latin1.GetBytes(
            Invariant($"{file}{table}trailer\n<</Size {objects.Count + 1}/Root 1 0 R>>\nstartxref\n{file.Length}\n%%EOF\n"));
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
            case Raster(var area, int columns, int rows, var rgb):
                string name = $"/Image{Whole(objects.Count)}";
                images.Append(name).Append(' ').Append(
                    Stream($"/Subtype/Image/Width {Whole(columns)}/Height {Whole(rows)}/ColorSpace/DeviceRGB/BitsPerComponent 8", rgb));
                Line($"q {Px(area.Width)} 0 0 {Px(-area.Height)} {Px(area.Left)} {Px(area.Bottom)} cm {name} Do Q");
                break;
            case Clipped(var area, var marks):
                Line($"q {Px(area.Left)} {Px(area.Top)} {Px(area.Width)} {Px(area.Height)} re W n");
                marks.ForEach(Write);
                Line("Q");
                break;
        }
    }

    private void Write(Shape shape)
    {
        Line($"{Rgb(shape.Fill)} rg {Rgb(shape.Stroke)} RG {Px(shape.Thickness)} w [{shape.DashLengths}] 0 d "
            + $"{(shape.Dashes is null ? "1" : "0")} J");
        foreach (var piece in shape.Pieces)
        {
            for (int i = 0; i < piece.Count; i++)
                content.Append(Px(piece[i].X)).Append(' ').Append(Px(piece[i].Y)).Append(i == 0 ? " m " : " l ");
            Line(shape.Closed ? "h" : "");
        }
        Line(!shape.Fill.IsVisible() ? "S" : shape.Stroked ? "B" : "f");
    }

    private void Write(Label label)
    {
        var (sin, cos) = double.SinCosPi(label.Degrees / 180);
        double back = label.Anchor * Lettering.Width(label.Text, label.Size, label.Face);
        Line($"BT {Rgb(label.Color)} rg {Px(cos)} {Px(sin)} {Px(sin)} {Px(-cos)} {Px(label.Baseline.X)} {Px(label.Baseline.Y)} Tm "
            + $"{Px(-back)} 0 Td");
        foreach (var run in Lettering.Runs(label.Text))
        {
            string glyphs = string.Concat(run.Text.Select(letter => Hex(Code(label.Face, letter))));
            Line($"/{label.Face.Name} {Px(run.Scale * label.Size)} Tf {Px(run.Rise * label.Size)} Ts <{glyphs}> Tj");
        }
        Line("ET");
    }

    private int Code(Typeface face, char letter)
    {
        string used = letters.GetValueOrDefault(face, "");
        return (letters[face] = used.Contains(letter) ? used : used + letter).IndexOf(letter) + 1;
    }

    /// <summary>A font whose codes are the subset's glyph numbers, with the way back to Unicode that lets its text be searched.</summary>
    private string Font(Typeface face)
    {
        string used = letters[face];
        byte[] file = FontSubset.File(face, used);

        // Six capitals before the name mark a subset. Different subsets need different ones, or a paper's figures could swap glyphs.
        long hash = used.Aggregate(0L, (sum, letter) => (sum * 131 + letter) % 2_147_483_647);
        string name = $"/{string.Concat(Enumerable.Range(0, 6).Select(i => (char)('A' + (hash >> (5 * i)) % 26)))}+{face.Name}";
        string descriptor = Add($"<</Type/FontDescriptor/FontName{name}/Flags 4/FontBBox[-750 -320 2600 1100]/ItalicAngle 0/Ascent 969"
            + $"/Descent -241/CapHeight 727/StemV 90/FontFile2 {Stream($"/Length1 {Whole(file.Length)}", file)}>>");
        string widths = string.Join(' ', used.Select(letter => Px(1000 * face.Width(letter))));
        string glyphs = Add($"<</Type/Font/Subtype/CIDFontType2/BaseFont{name}/FontDescriptor {descriptor}/CIDToGIDMap/Identity"
            + $"/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>/W[1[{widths}]]>>");
        string unicode = Stream("", Encoding.ASCII.GetBytes(
            "/CIDInit/ProcSet findresource begin 12 dict begin begincmap/CMapName/Letters def/CMapType 2 def\n"
            + "1 begincodespacerange<0000><FFFF>endcodespacerange\n"
            + string.Concat(used.Select((letter, i) => $"1 beginbfchar<{Hex(i + 1)}><{Hex(letter)}>endbfchar\n"))
            + "endcmap CMapName currentdict/CMap defineresource pop end end\n"));
        return Add($"<</Type/Font/Subtype/Type0/BaseFont{name}/Encoding/Identity-H/DescendantFonts[{glyphs}]/ToUnicode {unicode}>>");
    }

    private string Stream(string keys, byte[] data)
    {
        byte[] packed = Png.Deflate(data);
        return Add($"<<{keys}/Filter/FlateDecode/Length {Whole(packed.Length)}>>\nstream\n{Encoding.Latin1.GetString(packed)}\nendstream");
    }

    /// <summary>Adds an object, and returns a reference to it.</summary>
    private string Add(string value)
    {
        objects.Add(value);
        return $"{Whole(objects.Count)} 0 R";
    }

    private void Line(string operators) => content.Append(operators).Append('\n');
}
