using Spired.Formats;
using static Spired.Cli.ReconstructionSettings;

namespace Spired.Cli;

/// <summary>What was measured, from a table or from an instrument's raw data.</summary>
/// <param name="Design">The design as the data say that it was played.</param>
/// <param name="Signals">Its readings.</param>
/// <param name="IsRaw">Whether they were reduced from raw data, so that they are worth saving.</param>
internal sealed record Measured(Design Design, Signals Signals, bool IsRaw);

/// <summary>The SIGNALS operand, and the settings by which raw data become readings.</summary>
internal static class SignalsInput
{
    private const string Bruker = "Bruker experiments";

    public static readonly Operand Operand = new("SIGNALS",
        "A CSV file of shot,reading,x,y and perhaps sigma; a .mat or .npy array; or a Bruker experiment's folder");

    private static readonly Setting<double> BandHz =
        new("band-hz", Kinds.Positive("HZ"), "Full width of the band of each FID to keep, in Hz")
        { Group = Bruker, Otherwise = "the grid's offsets, or 100 for a grid of one" };

    private static readonly Setting<double> DeadTimeS = new("dead-time-s", Kinds.NotNegative("SECONDS"),
        "Time from the end of each pulse to the start of its acquisition, in seconds")
    { Group = Bruker, Default = "0" };

    public static IReadOnlyList<Setting> Settings { get; } = [BandHz, DeadTimeS];

    public static Measured Read(Invocation call, Design design)
    {
        string path = call.Arguments[Operand]!;
        bool isRaw = BrukerExperiment.IsAt(path);
        return new Measured(design, isRaw ? ReadBruker(call, path, design) : ReadFile(call.Arguments, path, design), isRaw);
    }

    private static Signals ReadFile(Arguments arguments, string path, Design design)
    {
        arguments.RefuseFlags([BandHz, DeadTimeS], "applies to a Bruker experiment only");
        return SignalsFile.Read(path, design, CommonSettings.Selection(arguments));
    }

    private static Signals ReadBruker(Invocation call, string path, Design design)
    {
        Arguments arguments = call.Arguments;
        var experiment =
            BrukerExperiment.Read(path, design, new FidOptions(arguments.Find(BandHz), arguments.Get(DeadTimeS), arguments.Get(Conjugate)));
        call.Warn(experiment.Warnings);
        if (!arguments.Get(Calibrate))
            call.Warn("A Bruker experiment holds raw counts at an unknown gain and phase. Unless they have been scaled, add --calibrate.");
        return experiment.Signals;
    }
}
