using System.Reflection;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Spired.Reports;

/// <summary>
/// A weight of Inter, read from its TrueType file. Figures carry their own letters, so that neither drawing nor viewing one
/// needs a font on the machine.
/// </summary>
internal sealed class Typeface
{
    private readonly Dictionary<string, byte[]> tables = [];
    private readonly Dictionary<char, int> glyphs = [];

    private Typeface(string name)
    {
        Name = name;
        byte[] file = Asset($"/Assets/{name}.ttf");
        for (int table = 0, entry = 12; table < Word(file, 4); table++, entry += 16)
            tables[Encoding.ASCII.GetString(file, entry, 4)] = file.AsSpan(Long(file, entry + 8), Long(file, entry + 12)).ToArray();

        // The character map of format 12 lists runs of characters with consecutive glyphs.
        byte[] cmap = tables["cmap"];
        int map = Enumerable.Range(0, Word(cmap, 2)).Select(i => Long(cmap, 8 + 8 * i)).First(start => Word(cmap, start) == 12);
        for (int run = map + 16; run < map + Long(cmap, map + 4); run += 12)
        {
            for (int letter = Long(cmap, run), glyph = Long(cmap, run + 8); letter <= Math.Min(Long(cmap, run + 4), 0xFFFE); letter++)
                glyphs[(char)letter] = glyph++;
        }
    }

    public static Typeface Regular { get; } = new("Inter-Regular");

    public static Typeface Bold { get; } = new("Inter-SemiBold");

    public string Name { get; }

    public double UnitsPerEm => Word(tables["head"], 18);

    public byte[] this[string table] => tables[table];

    public static int Word(byte[] bytes, int at) => ReadUInt16BigEndian(bytes.AsSpan(at));

    /// <summary>The letter's glyph, or 0 where the typeface lacks it.</summary>
    public int GlyphOf(char letter) => glyphs.GetValueOrDefault(letter);

    /// <summary>How far a letter advances the pen, in units of the font size.</summary>
    public double Width(char letter) => Metrics(GlyphOf(letter)).Advance / UnitsPerEm;

    /// <summary>In font units. The last glyphs may share one advance, and then list only their bearings.</summary>
    public (int Advance, int Bearing) Metrics(int glyph)
    {
        (byte[] hmtx, int full) = (tables["hmtx"], Word(tables["hhea"], 34));
        return (Word(hmtx, 4 * Math.Min(glyph, full - 1)), Word(hmtx, glyph < full ? 4 * glyph + 2 : 2 * (full + glyph)));
    }

    /// <summary>A copy of the glyph's entry in the glyf table. Inter's index to it has long offsets.</summary>
    public byte[] Entry(int glyph) => tables["glyf"][Long(tables["loca"], 4 * glyph)..Long(tables["loca"], 4 * glyph + 4)];

    private static int Long(byte[] bytes, int at) => ReadInt32BigEndian(bytes.AsSpan(at));

    /// <summary>
    /// The package keeps its files in one resource: the index's length, a version, then a path, offset and size for each.
    /// </summary>
    private static byte[] Asset(string path)
    {
        var package = Assembly.LoadFrom(Path.Combine(AppContext.BaseDirectory, "Avalonia.Fonts.Inter.dll"));
        using var assets = new BinaryReader(package.GetManifestResourceStream("!AvaloniaResources")!);
        int start = sizeof(int) + assets.ReadInt32();
        assets.ReadInt64();
        while (assets.ReadString() != path)
            assets.ReadInt64();
        (int offset, int size) = (assets.ReadInt32(), assets.ReadInt32());
        assets.BaseStream.Position = start + offset;
        return assets.ReadBytes(size);
    }
}
