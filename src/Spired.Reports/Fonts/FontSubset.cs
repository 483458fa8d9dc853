using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;
using static Spired.Reports.Typeface;

namespace Spired.Reports;

/// <summary>A TrueType file with just the letters of one page or figure: a few kilobytes, where the whole typeface takes 300.</summary>
internal static class FontSubset
{
    /// <summary>The distinct letters of a text that the typeface has, in the order of their glyphs in the subset, from 1.</summary>
    public static string Letters(Typeface face, string text)
    {
        var used = new bool[char.MaxValue + 1];
        foreach (char letter in text)
            used[letter] = true;
        var letters = new StringBuilder();
        for (int letter = ' '; letter < used.Length; letter++)
        {
            if (used[letter] && face.GlyphOf((char)letter) != 0)
                letters.Append((char)letter);
        }
        return letters.ToString();
    }

    /// <summary>A CSS rule that embeds the letters of a text.</summary>
    public static string FontFace(Typeface face, string text) => Letters(face, text) is { Length: > 0 } letters
        ? $"@font-face {{ font-family: '{Lettering.Family}'; font-weight: {Numbers.Whole(face.Weight)}; "
            + $"src: url(data:font/ttf;base64,{Convert.ToBase64String(File(face, letters))}) }}\n"
        : "";

    public static byte[] File(Typeface face, string letters)
    {
        List<int> glyphs = [0, .. letters.Select(face.GlyphOf)];
        List<byte> glyf = [], loca = [0, 0, 0, 0], hmtx = [];
        for (int i = 0; i < glyphs.Count; i++)
        {
            glyf.AddRange(Padded(Renumbered(face.Outline(glyphs[i]), glyphs)));
            loca.AddRange(Words(glyf.Count >> 16, glyf.Count));
            var (advance, bearing) = face.Metrics(glyphs[i]);
            hmtx.AddRange(Words(advance, bearing));
        }
        return Assemble(
        [
            ("OS/2", face["OS/2"]),
            ("cmap", CharacterMap(letters)),
            ("glyf", [.. glyf]),
            ("head", Patched(face["head"], 8, Words(0, 0))),
            ("hhea", Patched(face["hhea"], 34, Words(glyphs.Count))),
            ("hmtx", [.. hmtx]),
            ("loca", [.. loca]),
            ("maxp", Patched(face["maxp"], 4, Words(glyphs.Count))),
            ("name", face["name"]),
            ("post", Patched(face["post"][..32], 0, Words(3, 0))),
        ]);
    }

    /// <summary>A composite glyph, such as é, names its parts by number. They join the subset, and it takes their new numbers.</summary>
    private static byte[] Renumbered(byte[] outline, List<int> glyphs)
    {
        const int WordOffsets = 1, Scale = 8, More = 0x20, TwoScales = 0x40, Matrix = 0x80;
        bool more = outline.Length > 0 && Word(outline, 0) == 0xFFFF;
        for (int at = 10; more;)
        {
            (int flags, int part) = (Word(outline, at), Word(outline, at + 2));
            if (!glyphs.Contains(part))
                glyphs.Add(part);
            Words(glyphs.IndexOf(part)).CopyTo(outline, at + 2);
            at += 6 + 2 * (flags & WordOffsets) + (flags & (Scale | TwoScales | Matrix)) switch { Scale => 2, TwoScales => 4, Matrix => 8, _ => 0 };
            more = (flags & More) != 0;
        }
        return outline;
    }

    /// <summary>Format 4, with a segment for each letter and the closing one that the format demands.</summary>
    private static byte[] CharacterMap(string letters)
    {
        int[] codes = [.. letters.Select(letter => (int)letter), 0xFFFF];
        int count = codes.Length, log = int.Log2(count);
        return Words(
        [
            0, 1, 3, 1, 0, 12,
            4, 16 + 8 * count, 0, 2 * count, 2 << log, log, 2 * count - (2 << log),
            .. codes, 0, .. codes, .. letters.Select((letter, i) => i + 1 - letter), 1, .. new int[count],
        ]);
    }

    private static byte[] Assemble((string Tag, byte[] Data)[] tables)
    {
        int log = int.Log2(tables.Length), start = 12 + 16 * tables.Length, head = 0;
        List<byte> index = [.. Words(1, 0, tables.Length, 16 << log, log, 16 * tables.Length - (16 << log))], body = [];
        foreach (var (tag, data) in tables)
        {
            (int sum, int offset) = (Checksum(Padded(data)), start + body.Count);
            head = tag == "head" ? offset : head;
            index.AddRange([.. Encoding.ASCII.GetBytes(tag), .. Words(sum >> 16, sum, offset >> 16, offset, data.Length >> 16, data.Length)]);
            body.AddRange(Padded(data));
        }
        byte[] file = [.. index, .. body];
        WriteInt32BigEndian(file.AsSpan(head + 8), unchecked((int)0xB1B0AFBA) - Checksum(file));
        return file;
    }

    private static int Checksum(byte[] padded)
    {
        int sum = 0;
        for (int at = 0; at < padded.Length; at += 4)
            sum += ReadInt32BigEndian(padded.AsSpan(at));
        return sum;
    }

    /// <summary>The low 16 bits of each value, high byte first.</summary>
    private static byte[] Words(params ReadOnlySpan<int> values)
    {
        var bytes = new byte[2 * values.Length];
        for (int i = 0; i < values.Length; i++)
            WriteUInt16BigEndian(bytes.AsSpan(2 * i), (ushort)values[i]);
        return bytes;
    }

    private static byte[] Padded(byte[] data) => [.. data, .. new byte[-data.Length & 3]];

    private static byte[] Patched(byte[] table, int at, byte[] patch) => [.. table.AsSpan(0, at), .. patch, .. table.AsSpan(at + patch.Length)];
}
