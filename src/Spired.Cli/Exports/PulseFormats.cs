using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>The formats for a design's pulses, and their flags.</summary>
internal static class PulseFormats
{
    private const string Pulses = "Pulses", Scanner = "Pulseq", Console = "Bruker";

    private static readonly PulseqExport UsualPulseq = new();

    public static readonly Setting<double> RasterS = DesignSettings.RasterS with
    {
        Help = "The time step that durations are rounded to, in seconds",
        Group = Pulses,
        Otherwise = "the design's own; else none for csv, 1e-6 for pulseq, and for bruker the finest of 1e-6, 2e-6, 5e-6, ... at which "
            + "no shape has over 16384 points",
    };

    public static readonly Setting<double> RecoveryS =
        new("recovery-s", Kinds.Positive("SECONDS"), "The delay after each shot; not for csv")
        { Group = Pulses, Otherwise = "5 T1, or 5 where the design has no T1", KnownAs = ["tr", "d1", "delay"] };

    public static readonly Setting<bool> Conjugate = new("conjugate", Kinds.Switch,
        "The instrument's signals need this flag in spired reconstruct. The played design records it")
    { Group = Pulses };

    public static readonly Setting<bool> MirrorOffsets = new("mirror-offsets", Kinds.Switch,
        "The instrument's offsets need this flag in spired reconstruct. The pulses then get the opposite phases, so that they play as "
        + "meant. For a distribution, it gives the offsets the other sign")
    { Group = Pulses };

    public static readonly Setting<double> DeadTimeS = Pause("dead-time-s", UsualPulseq.DeadTimeS,
        "The least time from the end of a pulse to the start of the ADC. The ring-down and the ADC's dead time together may be longer");

    public static readonly Setting<double> RfRingdownS =
        Pause("rf-ringdown-s", UsualPulseq.RfRingdownS, "The pause that the scanner needs after a pulse") with { KnownAs = ["ringdown"] };

    public static readonly Setting<double> AdcDeadTimeS =
        Pause("adc-dead-time-s", UsualPulseq.AdcDeadTimeS, "The pause that the scanner needs on either side of the ADC");

    public static readonly Setting<double> AdcDwellS =
        new("adc-dwell-s", Kinds.Positive("SECONDS"), "The time from one ADC sample to the next")
        { Group = Scanner, Otherwise = "about 0.02 turns of the farthest offset, dividing the time between readings" };

    public static readonly Setting<double> Pulse90S = new("pulse90-s", Kinds.Positive("SECONDS"),
        "The length of the calibrated 90 degree pulse, p1. With its power, this gives each shot's watts")
    { Group = Console, Otherwise = "none, with a warning", KnownAs = ["p1", "p90", "pw90"] };

    public static readonly Setting<double> Pulse90W = new("pulse90-w", Kinds.Positive("WATTS"), "The power of that pulse, plw1")
    { Group = Console, Otherwise = "none", KnownAs = ["plw1", "watts", "power", "power-w"] };

    private static readonly Setting<double> ReferenceHz = new("reference-hz", Kinds.Positive("HZ"),
        "The RF field at 1 W, which is 0 dB in valist: the same calibration as one number")
    { Group = Console, Otherwise = "from the 90 degree pulse, or else the strongest pulse's" };

    private static readonly Setting<string> Version = new("pulseq-version", Kinds.Word("1.5", "1.4"), "The version of the file format")
    { Group = Scanner, Default = "1.5" };

    private static readonly Setting<double> RfDeadTimeS =
        Pause("rf-dead-time-s", UsualPulseq.RfDeadTimeS, "The pause that the scanner needs before a pulse");

    public static PulseFormat Csv { get; } = new("csv", "a table with a row per segment", _ => new CsvExport(), _ => [])
    { Extension = ".csv", Settings = [RasterS, Conjugate, MirrorOffsets] };

    public static PulseFormat Pulseq { get; } = new("pulseq", "a .seq file",
        arguments => new PulseqExport
        {
            RecoveryS = arguments.Find(RecoveryS),
            Legacy = arguments.Get(Version) == "1.4",
            RfDeadTimeS = arguments.Get(RfDeadTimeS),
            RfRingdownS = arguments.Get(RfRingdownS),
            AdcDeadTimeS = arguments.Get(AdcDeadTimeS),
            DeadTimeS = arguments.Get(DeadTimeS),
            AdcDwellS = arguments.Find(AdcDwellS),
        },
        figures =>
        [
            ["ADC", $"{figures["adc_samples"]:0} samples a shot, {Figure(figures["adc_dwell_s"], 7)} s apart"],
            ["Duration", $"{Figure(figures["total_duration_s"])} s"],
        ])
    { Extension = ".seq", Settings = [.. Csv.Settings, RecoveryS, Version, RfDeadTimeS, RfRingdownS, AdcDeadTimeS, DeadTimeS, AdcDwellS] };

    public static PulseFormat Bruker { get; } = new("bruker", "a folder with the pulse program, its shapes and a set-up sheet",
        arguments => new BrukerExport { RecoveryS = arguments.Find(RecoveryS), Calibration = Calibration(arguments) },
        figures =>
        [
            ["Peak", $"{Figure(figures["peak_hz"], 5)} Hz" + (figures["peak_w"] is { } watts ? $", {Figure(watts)} W" : "")],
            ["Duty cycle", $"at most {Figure(100 * figures["duty_cycle"])}%"
                + (figures["mean_w"] is { } meanW ? $", with a mean power of at most {Figure(meanW)} W" : "")],
            ["0 dB in valist", $"{Figure(figures["reference_hz"], 6)} Hz"],
            ["Experiments", $"{figures["experiments"]:0}; follow setup.txt in the folder"],
        ])
    { Settings = [.. Csv.Settings, RecoveryS, Pulse90S, Pulse90W, ReferenceHz] };

    private static Setting<double> Pause(string name, double usualS, string help) =>
        new(name, Kinds.NotNegative("SECONDS"), help) { Group = Scanner, Default = Figure(usualS) };

    private static PowerCalibration? Calibration(Arguments arguments)
    {
        if (arguments.Find(ReferenceHz) is { } referenceHz)
        {
            arguments.RefuseFlags([Pulse90S, Pulse90W], $"and {ReferenceHz.Flag} are two ways to give one calibration. Use one of them");
            return PowerCalibration.FromFieldAtOneWatt(referenceHz);
        }
        return arguments.Has(Pulse90S) || arguments.Has(Pulse90W)
            ? PowerCalibration.From90DegreePulse(arguments.Get(Pulse90S), arguments.Get(Pulse90W))
            : null;
    }
}
