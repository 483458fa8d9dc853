using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>What was measured, from a table or from an instrument's raw data.</summary>
/// <param name="Design">The design as the data say that it was played.</param>
/// <param name="Signals">Its readings.</param>
/// <param name="IsRaw">Whether they were reduced from raw data, so that they are worth saving.</param>
internal sealed record Measured(Design Design, Signals Signals, bool IsRaw);

/// <summary>The SIGNALS operand, and the settings by which raw data become readings.</summary>
internal static class SignalsInput
{
    public const string Raw = "Raw data";
    public const string OnlyRaw = "applies to FIDs only: a Bruker or Varian folder, a scanner's file, or an array with --dwell-s";

    public static readonly Operand Operand = new("SIGNALS",
        "A CSV file of shot,reading,x,y and perhaps sigma; a .mat or .npy array; or raw data: a Bruker or Varian folder, or a Siemens "
        + "twix or ISMRMRD file. Give several for a design that was played in parts")
    { IsRepeated = true };

    public static readonly Setting<double> DwellS = new("dwell-s", Kinds.Positive("SECONDS"),
        "Time from one point of an FID to the next. It says that an array holds FIDs, as shots x samples or shots x coils x samples")
    { Group = Raw, Otherwise = "what the data or their export say" };

    public static readonly Setting<double> BandHz =
        new("band-hz", Kinds.Positive("HZ"), "Full width of the band of each FID to keep, in Hz")
        { Group = Raw, Otherwise = "the grid's offsets, or 100 for a grid of one" };

    private static readonly Setting<double> DeadTimeS = new("dead-time-s", Kinds.NotNegative("SECONDS"),
        "Time from the end of each pulse to the start of its acquisition, in seconds")
    { Group = Raw, Otherwise = "what the data or their export say, or else 0" };

    public static IReadOnlyList<Setting> Settings { get; } = [DwellS, BandHz, DeadTimeS];

    public static Measured Read(Invocation call, Design design, ReconstructionOptions options)
    {
        Arguments arguments = call.Arguments;
        string[] paths = [.. arguments.All(Operand)];
        var reading = new RawDataOptions
        {
            DwellS = arguments.Find(DwellS),
            DeadTimeS = arguments.Find(DeadTimeS),
            Variable = arguments.Find(CommonSettings.Variable),
            Design = design,
            Export = ExportRecord.Read(arguments[Cli.Operand.Design]!),
        };
        if (paths is [var path] && !RawData.IsAt(path, reading))
        {
            arguments.RefuseFlags(File.Exists(path) ? Settings : [], OnlyRaw);
            return new Measured(design, SignalsFile.Read(path, design, CommonSettings.Selection(arguments)), IsRaw: false);
        }

        Fids fids = RawData.ReadParts(paths, reading);
        FidReadings readings = FidReducer.Reduce(fids, design,
            new FidOptions { BandHz = arguments.Find(BandHz), MirroredSpectrum = options.Conjugate ^ options.MirrorOffsets });
        call.Note($"{Describe(fids)}, with a dead time of {Figure(fids.DeadTimeS, 4)} s.");
        if (readings.ReceiverConstant is var constant && constant != 0)
            call.Note($"Took off a constant that the receiver added: x = {Figure(constant.Real)}, y = {Figure(constant.Imaginary)}.");
        call.Warn(readings.Warnings);
        if (!options.Calibrate)
            call.Warn(new Warning("raw_counts", "Raw data hold counts at an unknown gain and phase."));
        return new Measured(readings.Design, readings.Signals, IsRaw: true);
    }

    public static string Describe(Fids fids) => $"Read {fids.Count} {(fids.Count == 1 ? "FID" : "FIDs")} ({fids.Format}"
        + $"{(fids.Coils > 1 ? $", {fids.Coils} coils" : "")}) of {fids.Points} points at {Figure(1 / fids.DwellS, 6)} Hz";
}
