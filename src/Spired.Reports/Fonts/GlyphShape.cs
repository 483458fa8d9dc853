using System.Numerics;
using System.Text;
using static Spired.Reports.Typeface;

namespace Spired.Reports;

/// <summary>Reads the entries of TrueType's glyf table: contours of quadratic curves, or a list of other glyphs.</summary>
internal static class GlyphShape
{
    private const int Header = 10;

    /// <summary>The glyph as the data of an SVG path, in font units with y upwards.</summary>
    public static string Path(Typeface face, int glyph)
    {
        var path = new StringBuilder();
        Trace(face, glyph, Matrix3x2.Identity, path);
        return path.ToString();
    }

    /// <summary>The parts of a composite glyph, such as é: where the entry has each one's number, and how it places it.</summary>
    public static List<(int NumberAt, Matrix3x2 Placement)> Parts(byte[] entry)
    {
        const int WordOffsets = 1, Scale = 8, More = 0x20, TwoScales = 0x40, Matrix = 0x80;
        List<(int, Matrix3x2)> parts = [];
        int at = Header;
        float Factor() => (short)Word(entry, (at += 2) - 2) / 16384f;
        for (int flags = entry.Length > 0 && (short)Word(entry, 0) < 0 ? More : 0; (flags & More) != 0;)
        {
            (flags, int numberAt) = (Word(entry, at), at + 2);
            (int x, int y) = (flags & WordOffsets) != 0
                ? ((short)Word(entry, at + 4), (short)Word(entry, at + 6))
                : ((sbyte)entry[at + 4], (sbyte)entry[at + 5]);
            at += 6 + 2 * (flags & WordOffsets);
            Matrix3x2 placement = (flags & (Scale | TwoScales | Matrix)) switch
            {
                Scale => Matrix3x2.CreateScale(Factor()),
                TwoScales => Matrix3x2.CreateScale(Factor(), Factor()),
                Matrix => new Matrix3x2(Factor(), Factor(), Factor(), Factor(), 0, 0),
                _ => Matrix3x2.Identity,
            };
            parts.Add((numberAt, placement with { M31 = x, M32 = y }));
        }
        return parts;
    }

    private static void Trace(Typeface face, int glyph, Matrix3x2 placement, StringBuilder path)
    {
        byte[] entry = face.Entry(glyph);
        foreach (var (numberAt, inner) in Parts(entry))
            Trace(face, Word(entry, numberAt), inner * placement, path);
        int contours = entry.Length == 0 ? 0 : (short)Word(entry, 0);
        if (contours <= 0)
            return;

        // After the contours' last points and the hinting instructions come a flag for each point, then all x, then all y.
        int at = Header + 2 * contours;
        var flags = new byte[Word(entry, at - 2) + 1];
        at += 2 + Word(entry, at);
        for (int i = 0; i < flags.Length;)
        {
            const int Repeats = 8;
            byte flag = entry[at++];
            for (int copies = (flag & Repeats) != 0 ? 1 + entry[at++] : 1; copies > 0; copies--)
                flags[i++] = flag;
        }
        int[] x = Coordinates(entry, ref at, flags, isByte: 2, isPlain: 16), y = Coordinates(entry, ref at, flags, isByte: 4, isPlain: 32);
        var points = new Vector2[flags.Length];
        for (int i = 0; i < points.Length; i++)
            points[i] = Vector2.Transform(new Vector2(x[i], y[i]), placement);
        for (int contour = 0, first = 0; contour < contours; contour++)
        {
            int end = Word(entry, Header + 2 * contour) + 1;
            Contour(points[first..end], flags[first..end], path);
            first = end;
        }
    }

    /// <summary>Each is a step from the last: a byte, which is positive if plain, or else a word, which is left out if plain.</summary>
    private static int[] Coordinates(byte[] entry, ref int at, byte[] flags, int isByte, int isPlain)
    {
        var values = new int[flags.Length];
        for (int i = 0, value = 0; i < flags.Length; i++)
        {
            bool plain = (flags[i] & isPlain) != 0;
            value += (flags[i] & isByte) != 0 ? (plain ? 1 : -1) * entry[at++] : plain ? 0 : (short)Word(entry, (at += 2) - 2);
            values[i] = value;
        }
        return values;
    }

    /// <summary>A point is on the curve or a control point. Between two control points the curve passes through their middle.</summary>
    private static void Contour(Vector2[] points, byte[] flags, StringBuilder path)
    {
        bool IsOn(int i) => (flags[i % flags.Length] & 1) != 0;
        Vector2 At(int i) => points[i % points.Length];
        Vector2 After(int i) => IsOn(i) ? At(i) : IsOn(i + 1) ? At(i + 1) : (At(i) + At(i + 1)) / 2;
        void Add(char command, Vector2 point) =>
            path.Append(command).Append(Numbers.Whole((int)point.X)).Append(' ').Append(Numbers.Whole((int)point.Y));
        Add('M', After(0));
        for (int i = 1; i <= points.Length; i++)
        {
            if (!IsOn(i))
                Add('Q', At(i));
            if (!IsOn(i) || IsOn(i - 1))
                Add(IsOn(i) ? 'L' : ' ', After(i));
        }
        path.Append('z');
    }
}
