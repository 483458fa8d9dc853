using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Fonts.TrueType;
using UglyToad.PdfPig.Fonts.TrueType.Parser;

namespace Spired.Reports;

/// <summary>
/// A weight of Inter. Figures carry their own letters, so that neither drawing nor viewing one needs a font on the machine.
/// </summary>
internal sealed class Typeface
{
    private readonly TrueTypeFont font;

    private Typeface(string name)
    {
        using Stream resource = typeof(Typeface).Assembly.GetManifestResourceStream(name)!;
        resource.ReadExactly(File = new byte[resource.Length]);
        font = TrueTypeFontParser.Parse(new TrueTypeDataBytes(File));
    }

    public static Typeface Regular { get; } = new("Inter-Regular");

    public static Typeface Bold { get; } = new("Inter-SemiBold");

    /// <summary>Its TrueType file.</summary>
    public byte[] File { get; }

    public double UnitsPerEm => font.GetUnitsPerEm();

    /// <summary>The letter's glyph, or 0 where the typeface lacks it.</summary>
    public int GlyphOf(char letter) => font.WindowsUnicodeCMap.CharacterCodeToGlyphIndex(letter);

    /// <summary>How far a letter advances the pen, in font units.</summary>
    public int Advance(char letter) => font.TableRegister.HorizontalMetricsTable.GetAdvanceWidth(GlyphOf(letter));

    /// <summary>The same in units of the font size.</summary>
    public double Width(char letter) => Advance(letter) / UnitsPerEm;

    /// <summary>The letter's outline, in font units with y upwards.</summary>
    public IEnumerable<PdfSubpath.IPathCommand> Outline(char letter)
    {
        // PdfPig reads outlines on first use, through a position in the file that threads would share.
        lock (font)
            return font.TryGetPath(letter, _ => GlyphOf(letter), out var contours) ? contours.SelectMany(contour => contour.Commands) : [];
    }
}
