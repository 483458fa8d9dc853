namespace Spired.Cli;

/// <summary><c>spired export</c>: a design's pulses for an instrument, or a reconstruction for a program that designs pulses.</summary>
internal static class ExportCommand
{
    private static readonly ExportFormat[] Formats =
    [
        PulseFormats.Csv,
        PulseFormats.Pulseq,
        PulseFormats.Bruker,
        DistributionFormats.Simpson,
        DistributionFormats.SimpsonRf,
        DistributionFormats.Spinach,
        DistributionFormats.Members,
    ];

    private static readonly Operand Source = new("DESIGN|DIR", "A design.json, or the folder of a reconstruction");

    private static readonly Setting<string> Format = new("format", Kinds.Word([.. Formats.Select(format => format.Name)]),
        string.Join(". ", Formats.Select(format => $"{format.Name}: {format.Help}")))
    { Otherwise = "as the output's extension says" };

    private static readonly Setting<string> Output = CommonSettings.Output("PATH", "The file to write, or for bruker the folder");

    private static IEnumerable<Setting> FormatSettings => Formats.SelectMany(format => format.Settings).Distinct();

    public static Verb Verb { get; } = new("export", "Write pulses for an instrument, or a distribution for pulse design", Run)
    {
        Details = "With pulses, the design as it will be played is written too, as NAME.played.json beside a file or as played.json in "
            + "the folder. Reconstruct with that one. No export has been played on an instrument by the maintainers: check yours before "
            + "you rely on it.",
        Operands = [Source],
        Settings = [Format, .. FormatSettings, Output, .. CommonSettings.Printed],
        Examples =
        [
            "spired export design.json --format pulseq --recovery-s 8 -o shots.seq",
            "spired export design.json --format bruker --pulse90-s 11.2e-6 --pulse90-w 10 -o topspin",
            "spired export result --format simpson -o joint.ave",
        ],
    };

    private static void Run(Invocation call)
    {
        Arguments arguments = call.Arguments;
        string output = arguments.Get(Output), extension = Path.GetExtension(output).ToLowerInvariant();
        string name = arguments.Find(Format) ?? Array.Find(Formats, format => format.Extension == extension)?.Name ?? arguments.Get(Format);
        ExportFormat chosen = Formats.Single(format => format.Name == name);
        foreach (Setting setting in FormatSettings.Except(chosen.Settings))
        {
            string[] takers = [.. Formats.Where(format => format.Settings.Contains(setting)).Select(format => format.Name)];
            arguments.RefuseFlags([setting], $"applies to --format {Suggestions.Either(takers)} only");
        }
        chosen.Run(call, arguments[Source]!, output);
    }
}
