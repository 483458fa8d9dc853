using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;
using static Spired.Reports.Typeface;

namespace Spired.Reports;

/// <summary>A TrueType file with just the letters of one figure: a few kilobytes, where the whole typeface takes 300.</summary>
internal static class FontSubset
{
    /// <summary>
    /// The letters' glyphs are numbered from 1 in their order. PDF names glyphs by number, so the file needs no character map.
    /// </summary>
    public static byte[] File(Typeface face, string letters)
    {
        List<int> glyphs = [0, .. letters.Select(face.GlyphOf)];
        List<byte> glyf = [], loca = [0, 0, 0, 0], hmtx = [];
        for (int i = 0; i < glyphs.Count; i++)
        {
            glyf.AddRange(Padded(Renumbered(face.Entry(glyphs[i]), glyphs)));
            loca.AddRange(Words(glyf.Count >> 16, glyf.Count));
            var (advance, bearing) = face.Metrics(glyphs[i]);
            hmtx.AddRange(Words(advance, bearing));
        }
        return Assemble(
        [
            ("OS/2", face["OS/2"]),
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

    /// <summary>The parts of a composite glyph join the subset, and its entry takes their new numbers.</summary>
    private static byte[] Renumbered(byte[] entry, List<int> glyphs)
    {
        foreach (var (numberAt, _) in GlyphShape.Parts(entry))
        {
            int part = Word(entry, numberAt);
            if (!glyphs.Contains(part))
                glyphs.Add(part);
            Words(glyphs.IndexOf(part)).CopyTo(entry, numberAt);
        }
        return entry;
    }

    private static byte[] Assemble((string Tag, byte[] Data)[] tables)
    {
        int log = int.Log2(tables.Length), start = 12 + 16 * tables.Length, head = 0;
        List<byte> index = [.. Words(1, 0, tables.Length, 16 << log, log, 16 * tables.Length - (16 << log))], body = [];
        foreach (var (tag, data) in tables)
        {
            (int sum, int offset) = (Checksum(Padded(data)), start + body.Count);
            head = tag == "head" ? offset : head;
            index.AddRange(
                [.. Encoding.ASCII.GetBytes(tag), .. Words(sum >> 16, sum, offset >> 16, offset, data.Length >> 16, data.Length)]);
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

    private static byte[] Patched(byte[] table, int at, byte[] patch) =>
        [.. table.AsSpan(0, at), .. patch, .. table.AsSpan(at + patch.Length)];
}
