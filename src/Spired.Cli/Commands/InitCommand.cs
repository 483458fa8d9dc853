using Spired.Formats;

namespace Spired.Cli;

/// <summary>spired init: a problem file to start from.</summary>
internal static class InitCommand
{
    private static readonly Operand Target =
        new("FILE", "The file to write, as -o does; or the name of a preset, as --preset does", IsRequired: false);

    private static readonly Setting<string> Units =
        new("units", Kinds.Word("lab", "paper"), "Hz and seconds, or the paper's normalized parameters")
        { Group = ProblemSettings.Posing, Otherwise = "paper where a flag is in its units, and otherwise lab" };

    private static readonly Setting<string> Output = CommonSettings.Output("FILE", "Where to write; - for standard output", "problem.toml");

    private static readonly Setting<bool> Force =
        new("force", Kinds.Switch, "Replace a file that exists") { Group = CommonSettings.Printing };

    public static Verb Verb { get; } = new("init", "Write a commented problem file", Run)
    {
        Details = "It poses the problem that the flags describe, and lists every other key as a comment.",
        Operands = [Target],
        Settings = [ProblemSettings.Preset, .. ProblemSettings.All, Units, Output, Force, .. CommonSettings.Printed],
        Examples = ["spired init", "spired init --offset-hz -50:50 --max-amplitude-hz 500 --max-duration-s 0.04 -o phantom.toml"],
    };

    private static void Run(Invocation call)
    {
        Arguments arguments = WithTargetAsFlag(call.Arguments);
        ProblemSpec spec = ProblemSettings.Read(arguments);
        _ = spec.ToProblem();
        bool paperUnits = arguments.Has(Units)
            ? arguments.Get(Units) == "paper"
            : ProblemSettings.Twins.Any(twin => arguments.Has(twin.Paper));
        string output = arguments.Get(Output), text = ProblemTemplate.Of(spec, paperUnits);
        if (output == "-")
        {
            arguments.RefuseFlags([CommonSettings.Json], "needs standard output for itself");
            call.Terminal.Out.Write(text);
            return;
        }
        Outputs.CheckFile(output);
        InputException.ThrowIf(new FileInfo(output) is { Exists: true, Length: > 0 } && !arguments.Get(Force),
            $"{output} exists, and is left as it is. Name another file with -o, or add --force to replace it.");
        AtomicFile.WriteText(output, text);
        call.Print(json => json.WriteString("output", output),
            printed => printed.WriteLine($"Wrote {output}. Edit it, then: spired run {output}"));
    }

    private static Arguments WithTargetAsFlag(Arguments arguments)
    {
        if (arguments[Target] is not { } word)
            return arguments;
        Setting setting = ProblemSpec.Presets.Contains(word, StringComparer.OrdinalIgnoreCase) ? ProblemSettings.Preset : Output;
        InputException.ThrowIf(arguments.Has(setting), $"{TypedText.Quote(word)} and {setting.Flag} say the same thing. Keep one.");
        return arguments with { File = new Layer { [setting.Name] = Given.Checked(setting, word, Target.Name) } };
    }
}
