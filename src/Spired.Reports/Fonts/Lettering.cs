using System.Text;

namespace Spired.Reports;

/// <summary>A piece of a label on one level: on the baseline (0), raised (1) or lowered (−1).</summary>
internal sealed record TextRun(string Text, int Level)
{
    public double Scale => Level == 0 ? 1 : 0.75;

    /// <summary>The height above the baseline, in units of the font size.</summary>
    public double Rise => Level switch { 0 => 0, > 0 => 0.38, _ => -0.2 };
}

/// <summary>Lays out labels. Superscript digits become raised plain ones, and an underscore lowers the next letter.</summary>
internal static class Lettering
{
    public const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", Plain = "0123456789−";

    public static List<TextRun> Runs(string text)
    {
        List<TextRun> runs = [];
        var run = new StringBuilder();
        int current = 0;
        for (int i = 0; i < text.Length; i++)
        {
            int digit = Raised.IndexOf(text[i]);
            (char letter, int level) = digit >= 0 ? (Plain[digit], 1)
                : text[i] == '_' && i + 1 < text.Length ? (text[++i], -1)
                : (text[i], 0);
            if (level != current)
            {
                runs.Add(new TextRun(run.ToString(), current));
                run.Clear();
            }
            run.Append(letter);
            current = level;
        }
        return [.. runs, new TextRun(run.ToString(), current)];
    }

    public static double Width(string text, double size, Typeface face) =>
        size * Runs(text).Sum(run => run.Scale * run.Text.Sum(face.Width));
}
