using System.Text;
using OxyPlot;

namespace Spired.Reports;

/// <summary>A piece of a label on one level: on the baseline (0), raised (1) or lowered (−1).</summary>
internal readonly record struct TextRun(string Text, int Level)
{
    public double Scale => Level == 0 ? 1 : 0.72;

    /// <summary>The height above the baseline, in units of the font size.</summary>
    public double Rise => Level > 0 ? 0.38 : Level < 0 ? -0.18 : 0;
}

/// <summary>
/// Lays out labels from Helvetica's metrics, which OxyPlot carries, so that drawing needs no font on the machine.
/// Superscript digits become raised plain ones, which every font has, and an underscore lowers the next letter.
/// </summary>
internal static class Lettering
{
    public const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", Plain = "0123456789−";

    /// <summary>The characters beyond Latin-1 that labels use, with their codes and widths in PDF's standard Symbol font.</summary>
    public static IReadOnlyDictionary<char, (char Code, double Width)> Symbols { get; } = new Dictionary<char, (char, double)>
    {
        ['−'] = ('-', 0.549),
        ['α'] = ('a', 0.631),
        ['Δ'] = ('D', 0.612),
    };

    public static List<TextRun> Runs(string text)
    {
        List<(StringBuilder Text, int Level)> runs = [];
        for (int i = 0; i < text.Length; i++)
        {
            int digit = Raised.IndexOf(text[i]);
            (char letter, int level) = digit >= 0 ? (Plain[digit], 1) : text[i] == '_' && i + 1 < text.Length ? (text[++i], -1) : (text[i], 0);
            if (runs.Count == 0 || runs[^1].Level != level)
                runs.Add((new StringBuilder(), level));
            runs[^1].Text.Append(letter);
        }
        return runs.ConvertAll(run => new TextRun(run.Text.ToString(), run.Level));
    }

    public static double Width(string text, double size, bool bold)
    {
        int[] widths = StandardFonts.Helvetica.GetFont(bold, false).Widths;
        double Letter(char letter) => letter < widths.Length ? widths[letter] / 1000.0 : Symbols[letter].Width;
        return size * Runs(text).Sum(run => run.Scale * run.Text.Sum(Letter));
    }
}
