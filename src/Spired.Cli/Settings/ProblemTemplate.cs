using System.Globalization;
using System.Text;
using static Spired.Cli.ProblemSettings;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>A problem file with every key: those of the problem set, and the others as comments.</summary>
internal static class ProblemTemplate
{
    private const int Width = 98;

    public static string Of(ProblemSpec spec, bool paperUnits)
    {
        Dictionary<string, string> values = Values(spec);
        var text = new StringBuilder();
        Comment(text, "A Spired problem, for spired run, design and sweep. Each key is also a flag, which overrides it. Remove a key's "
            + "# to set it. Give a quantity in Hz and seconds or in the paper's units, but not both. Files are named relative to this one. "
            + "The defaults are those of spired run.");
        foreach (var group in ProblemFile.Settings.Except([Preset]).GroupBy(setting => setting.Group))
        {
            text.Append("\n\n# ---- ").Append(group.Key).Append('\n');
            foreach (Setting setting in group)
            {
                bool isTwin = Twins.Any(twin => setting == (paperUnits ? twin.Lab : twin.Paper));
                bool isPosed = values.TryGetValue(setting.Name, out string? value);
                string choices = setting.Kind.Hint.Contains('|')
                    ? $" Choices: {setting.Kind.Hint.Replace(",...", ", or a list").Replace("|", ", ")}."
                    : "";
                Comment(text.Append('\n'), $"{setting.Help}.{choices}{(isPosed ? "" : $" Default: {Help.DefaultOf(setting)}.")}");
                text.Append(isPosed && !isTwin ? "" : "# ").Append(setting.Key).Append(" = ")
                    .Append(Toml(value ?? setting.Sample ?? setting.Default ?? "true", setting.Kind.Separators)).Append('\n');
            }
        }
        return text.ToString();
    }

    private static Dictionary<string, string> Values(ProblemSpec spec)
    {
        var (minHz, maxHz) = spec.OffsetHz;
        var values = new Dictionary<string, string>
        {
            [ProblemSettings.Grid.Name] = FormattableString.Invariant($"{spec.Points.Alpha}x{spec.Points.Offset}"),
            [Alpha.Name] = $"{Exact(spec.Alpha.Min)}:{Exact(spec.Alpha.Max)}",
            [OffsetHz.Name] = $"{Exact(minHz)}:{Exact(maxHz)}",
            [MaxAmplitudeHz.Name] = Exact(spec.MaxAmplitudeHz),
            [MaxDurationS.Name] = Exact(spec.MaxDurationS),
            [Delta0.Name] = Normalized((minHz + maxHz) / 2, PaperUnits.FromHz, PaperUnits.ToHz),
            [Delta1.Name] = Normalized((maxHz - minHz) / 2, PaperUnits.Delta1, PaperUnits.HalfWidthHz),
            [Um.Name] = Normalized(spec.MaxAmplitudeHz, PaperUnits.FromHz, PaperUnits.ToHz),
            [Tf.Name] = Normalized(spec.MaxDurationS, PaperUnits.FromSeconds, PaperUnits.ToSeconds),
            [Bound.Name] = Word(spec.Bound),
        };
        if (spec.T1S is { } t1S)
            values[T1S.Name] = Exact(t1S);
        if (spec.T2S is { } t2S)
            values[T2S.Name] = Exact(t2S);
        return values;
    }

    /// <summary>The value in the paper's units, as 10 and not 10.000000000000002 where both convert back alike.</summary>
    private static string Normalized(double value, Func<double, double> convert, Func<double, double> back)
    {
        double rounded = double.Parse(convert(value).ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Exact(back(rounded) == value ? rounded : convert(value));
    }

    private static string Toml(string value, string separators)
    {
        if (separators.Length > 0 && value.Contains(separators[0]))
            return $"[{string.Join(", ", value.Split(separators[0]).Select(item => Toml(item, separators[1..])))}]";
        return value is "true" or "false" || double.TryParse(value, CultureInfo.InvariantCulture, out _) ? value : $"\"{value}\"";
    }

    private static void Comment(StringBuilder text, string comment)
    {
        foreach (string line in Help.Wrap(comment, Width))
            text.Append("# ").Append(line).Append('\n');
    }
}
