using System.Text.Json;
using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary><c>spired export</c>: the pulses for an instrument, and the design as that will play it.</summary>
internal static class ExportCommand
{
    /// <summary>After five T1, 99.3% of the magnetization is back.</summary>
    private const double RecoveryT1s = 5, UsualRecoveryS = 5;

    private static readonly Setting<string> Format = new("format", Kinds.Word("csv", "pulseq", "bruker"),
        "A table with a row per segment, a Pulseq .seq file, or a folder of Bruker shapes and lists")
    { Otherwise = "csv or pulseq, as the output's extension says" };

    private static readonly Setting<double> RasterS = DesignSettings.RasterS with
    {
        Help = "The hardware's time step, in seconds, which durations are rounded to",
        Group = Format.Group,
        Otherwise = "the design's own; else none for csv, 1e-6 for pulseq, and for bruker the finest of 1e-6, 2e-6, 5e-6, ... at which "
            + $"no shape has over {BrukerExport.UsualPoints} points",
    };

    private static readonly Setting<double> RecoveryS =
        new("recovery-s", Kinds.Positive("SECONDS"), "The delay after each shot; not for csv")
        { Otherwise = $"{RecoveryT1s} T1, or {UsualRecoveryS} where the design has no T1", KnownAs = ["tr", "d1", "delay"] };

    private static readonly Setting<string> Version = new("pulseq-version", Kinds.Word("1.5", "1.4"), "The version of the file format")
    { Group = "Pulseq", Default = "1.5" };

    private static readonly Setting<double> DeadTimeS = new("dead-time-s", Kinds.NotNegative("SECONDS"),
        "The least time from the end of a pulse to the start of the ADC. Readings move later to allow for it")
    { Group = Version.Group, Default = Exact(PulseqOptions.UsualDeadTimeS) };

    private static readonly Setting<double> DwellS = new("adc-dwell-s", Kinds.Positive("SECONDS"),
        "The length of each reading's ADC sample. A longer one has less noise, and damps far offsets")
    { Group = Version.Group, Otherwise = "0.02 turns of the farthest offset, and at most 1e-4" };

    private static readonly Setting<double> ReferenceHz = new("reference-hz", Kinds.Positive("HZ"),
        "The RF field at 0 dB (1 W), which makes valist hold the spectrometer's own power levels")
    { Group = "Bruker", Otherwise = "the strongest pulse's" };

    private static readonly Setting<string> Output = CommonSettings.Output("PATH", "The file to write, or for bruker the folder");

    public static Verb Verb { get; } = new("export", "Write a design's pulses for a spectrometer or scanner", Run)
    {
        Details = "The design as it will be played is written too, as NAME.played.json beside a file or as played.json in the folder. "
            + "Reconstruct with that one. No export has been played on an instrument by the maintainers: check yours before you rely on it.",
        Operands = [Operand.Design],
        Settings = [Format, RasterS, RecoveryS, Version, DeadTimeS, DwellS, ReferenceHz, Output, .. CommonSettings.Printed],
        Examples =
        [
            "spired export design.json --format pulseq --recovery-s 8 -o shots.seq",
            "spired export design.json --format bruker --raster-s 1e-5 -o shapes",
        ],
    };

    private static void Run(Invocation call)
    {
        Arguments arguments = call.Arguments;
        string source = arguments[Operand.Design]!, output = arguments.Get(Output), format = FormatOf(arguments, output);
        var (design, summary) = DesignFile.Read(source);
        IExport export = Prepare(call, format, output, design, arguments.Find(RasterS) ?? summary.RasterS);
        string playedPath = export is BrukerExport ? Path.Combine(output, "played.json") : Path.ChangeExtension(output, ".played.json");
        foreach (string path in export.Files.Append(playedPath))
            Outputs.CheckFile(path, source);

        var cost = ExportCost.Of(design, export.Played, call.Cancellation);
        export.Write();
        DesignFile.Write(playedPath, export.Played, json =>
        {
            DesignSummary.Write(json, export.Played, cost.After, summary.Method ?? "pulses");
            json.WriteNumberOrNull("raster_s", export.RasterS);
            json.WriteString("exported_as", format);
        });
        if (cost.Before.NoiseGain is { } gain && !(cost.After.NoiseGain <= 1.1 * gain))
        {
            call.Warn($"As played, the noise gain rises from {Figure(gain)} to {Figure(cost.After.NoiseGain, absent: "infinity")}. "
                + "Give a finer raster, or design for this one with spired design --raster-s.");
        }
        call.Print(json => WriteJson(json, format, export, playedPath, cost), text => WriteText(text, output, export, playedPath, cost));
    }

    private static string FormatOf(Arguments arguments, string output)
    {
        string format = arguments.Find(Format)
            ?? Path.GetExtension(output).ToLowerInvariant() switch { ".csv" => "csv", ".seq" => "pulseq", _ => arguments.Get(Format) };
        arguments.RefuseFlags(format == "pulseq" ? [] : [Version, DeadTimeS, DwellS], "applies to --format pulseq only");
        arguments.RefuseFlags(format == "bruker" ? [] : [ReferenceHz], "applies to --format bruker only");
        arguments.RefuseFlags(format == "csv" ? [RecoveryS] : [], "does not apply to --format csv");
        return format;
    }

    private static IExport Prepare(Invocation call, string format, string output, Design design, double? rasterS)
    {
        if (format == "csv")
            return new CsvExport(output, design, rasterS);
        Arguments arguments = call.Arguments;
        double? t1S = design.Problem.Relaxation is { T1S: < double.PositiveInfinity } relaxation ? relaxation.T1S : null;
        double recoveryS = arguments.Find(RecoveryS) ?? RecoveryT1s * t1S ?? UsualRecoveryS;
        if (recoveryS < RecoveryT1s * t1S)
            call.Warn($"A recovery of {Figure(recoveryS)} s is less than {RecoveryT1s} T1, so shots will not start from equilibrium as the model assumes.");
        if (t1S is null && !arguments.Has(RecoveryS))
            call.Note($"The recovery delay is {UsualRecoveryS} s. Set {RecoveryS.Flag} to at least {RecoveryT1s} times your sample's T1.");
        if (format == "pulseq")
        {
            return new PulseqExport(output, design, new PulseqOptions(recoveryS)
            {
                Legacy = arguments.Get(Version) == "1.4",
                RasterS = rasterS ?? PulseqOptions.UsualRasterS,
                DeadTimeS = arguments.Get(DeadTimeS),
                DwellS = arguments.Find(DwellS),
            });
        }
        var shapes = new BrukerExport(output, design, rasterS, recoveryS, arguments.Find(ReferenceHz));
        if (shapes.MostPoints > BrukerExport.UsualPoints)
            call.Warn($"The longest shape has {shapes.MostPoints} points, which a console may have no room for. A coarser {RasterS.Flag} gives fewer.");
        return shapes;
    }

    private static void WriteJson(Utf8JsonWriter json, string format, IExport export, string playedPath, ExportCost cost)
    {
        json.WriteString("format", format);
        json.WriteString("played_design", playedPath);
        json.WriteNumber("shots", export.Played.Shots.Length);
        json.WriteNumberOrNull("raster_s", export.RasterS);
        json.WriteNumberOrNull("reference_hz", (export as BrukerExport)?.ReferenceHz);
        json.WriteNumber("max_duration_change_s", cost.MaxDurationChangeS);
        json.WriteNumber("max_readout_shift_s", cost.MaxReadoutShiftS);
        json.WriteNumber("rounding_signal_change", cost.RoundingSignalChange);
        json.WriteNumber("max_signal_change", cost.MaxSignalChange);
        json.WriteNumberOrNull("designed_condition_number", cost.Before.ConditionNumber);
        json.WriteNumberOrNull("condition_number", cost.After.ConditionNumber);
        json.WriteNumberOrNull("designed_noise_gain", cost.Before.NoiseGain);
        json.WriteNumberOrNull("noise_gain", cost.After.NoiseGain);
    }

    private static void WriteText(TextWriter text, string output, IExport export, string playedPath, ExportCost cost)
    {
        static string Change(double? before, double? after) =>
            $"{Figure(before, 4, "singular")} as designed, {Figure(after, 4, "singular")} as played";
        List<string[]> rows =
        [
            ["Raster", export.RasterS is { } rasterS ? $"{Exact(rasterS)} s" : "none"],
            ["Rounding",
                $"changes a duration by up to {Figure(cost.MaxDurationChangeS)} s, and a spin's signal by up to {Figure(cost.RoundingSignalChange)}"],
            ["Noise gain", Change(cost.Before.NoiseGain, cost.After.NoiseGain)],
            ["Condition number", Change(cost.Before.ConditionNumber, cost.After.ConditionNumber)],
        ];
        if (cost.MaxReadoutShiftS > 0)
            rows.Insert(2,
                ["Readings",
                    $"move by up to {Figure(cost.MaxReadoutShiftS)} s; with the rounding, a signal by up to {Figure(cost.MaxSignalChange)}"]);
        if (export is BrukerExport shapes)
            rows.Add(["0 dB in valist", $"{Figure(shapes.ReferenceHz, 6)} Hz"]);
        text.WriteTable(rows);
        text.WriteLine(
            $"Wrote {export.Played.Shots.Length} shots to {output}. Reconstruct with {playedPath}, the design as it will be played.");
    }
}
