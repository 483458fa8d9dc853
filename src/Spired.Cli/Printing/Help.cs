using Spectre.Console;

namespace Spired.Cli;

/// <summary>The help pages. Flags stand in groups, as a command has up to fifty.</summary>
internal static class Help
{
    private const int Width = 100, Column = 30;

    /// <summary>A character of no meaning, which stands for a space at which no line may break.</summary>
    private const char Glue = '\uE000';

    public static void Overview(TextWriter output)
    {
        Paragraph(output, "Spired designs RF pulses for an NMR or MRI experiment, and reconstructs from its signals the sample's "
            + "joint distribution of RF scale error (alpha) and resonance offset. Files hold Hz and seconds. A flag in Hz or "
            + "seconds also takes a unit, as in 20kHz or 5ms.");
        output.WriteLine("\nUsage: spired COMMAND [options]\n\nCommands:");
        foreach (Verb verb in Application.Verbs)
            Entry(output, verb.Name, verb.Summary, column: 15);
        output.WriteLine("\nExamples:\n  spired run\n  spired design --help\n  spired --version");
        output.WriteLine("\nExit codes: 0 done, 2 bad input, 1 any other failure, 130 interrupted.");
    }

    public static void Describe(TextWriter output, Verb verb)
    {
        Paragraph(output, $"{verb.Summary}. {verb.Details}");
        output.WriteLine($"\nUsage: {Usage(verb)}");
        foreach (Operand operand in verb.Operands)
            Entry(output, operand.Name, operand.Help);
        foreach (var group in verb.Settings.GroupBy(setting => setting.Group))
        {
            output.WriteLine($"\n{group.Key}:");
            foreach (Setting setting in group)
                Entry(output, Spelling(setting), $"{setting.Help} [default:{Glue}{DefaultOf(setting)}]");
        }
        output.WriteLine("\nExamples:");
        foreach (string example in verb.Examples)
            output.WriteLine($"  {example}");
    }

    public static string Usage(Verb verb) => string.Join(' ', ["spired", verb.Name, .. verb.Operands.Select(Spelling), "[options]"]);

    /// <summary>Lines of at most this many characters, as plain text that reads the same on a terminal, in a pipe and in a file.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        using var lines = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(lines), Ansi = AnsiSupport.No });
        console.Profile.Width = width;
        console.Write(new Text(text.Trim()));
        return lines.ToString().Split('\n').Select(line => line.TrimEnd().Replace(Glue, ' '));
    }

    public static string DefaultOf(Setting setting) => setting.Otherwise ?? setting.Default ?? (setting.Kind.IsSwitch ? "off" : "none");

    private static string Spelling(Operand operand) =>
        operand.IsRepeated ? $"{operand.Name}..." : operand.IsRequired ? operand.Name : $"[{operand.Name}]";

    private static string Spelling(Setting setting) =>
        $"{(setting.Alias is null ? "" : setting.Alias + ", ")}{setting.Flag} {setting.Kind.Hint}".TrimEnd();

    public static void Paragraph(TextWriter output, string text)
    {
        foreach (string line in Wrap(text, Width))
            output.WriteLine(line);
    }

    private static void Entry(TextWriter output, string name, string text, int column = Column)
    {
        string lead = $"  {name}";
        if (lead.Length + 2 > column)
        {
            output.WriteLine(lead);
            lead = "";
        }
        foreach (string line in Wrap(text, Width - column))
        {
            output.WriteLine(lead.PadRight(column) + line);
            lead = "";
        }
    }
}
