using System.Text.Json;
using Spired.Formats;
using static Spired.Cli.PulseFormats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>A format for a design's pulses.</summary>
/// <param name="Name">The value of --format.</param>
/// <param name="Help">What it writes.</param>
/// <param name="Export">Reads its own flags.</param>
/// <param name="Rows">Puts its own figures in words.</param>
internal sealed record PulseFormat(
    string Name, string Help, Func<Arguments, DesignExport> Export, Func<IReadOnlyDictionary<string, double?>, string[][]> Rows)
    : ExportFormat(Name, Help)
{
    public override void Run(Invocation call, string source, string output)
    {
        Arguments arguments = call.Arguments;
        InputException.ThrowIf(Directory.Exists(source),
            $"{source}: This is a folder, and --format {Name} needs a design. For a reconstruction, give a format such as simpson.");
        var (design, summary) = DesignFile.Read(source);
        DesignExport format = Export(arguments) with
        {
            RasterS = arguments.Find(RasterS) ?? summary.RasterS,
            Conjugate = arguments.Get(Conjugate),
            MirrorOffsets = arguments.Get(MirrorOffsets),
        };
        PreparedExport export = format.Prepare(design, output, call.Cancellation);
        foreach (string path in export.Files)
            Outputs.CheckFile(path, source);
        export.Write(summary.Method ?? "pulses");

        bool knowsT1 = design.Problem.Relaxation is { T1S: < double.PositiveInfinity };
        if (export.Figures.TryGetValue("recovery_s", out double? recoveryS) && !knowsT1 && !arguments.Has(RecoveryS))
            call.Note($"The recovery delay is {Figure(recoveryS)} s. Set {RecoveryS.Flag} to at least 5 times your sample's T1.");
        call.Warn(export.Warnings);
        call.Print(json => WriteJson(json, call, export), text => WriteText(text, output, export));
    }

    private static void WriteJson(Utf8JsonWriter json, Invocation call, PreparedExport export)
    {
        ExportCost cost = export.Cost;
        json.WriteString("format", export.Record.Format);
        json.WriteString("played_design", export.PlayedPath);
        json.WriteString("fingerprint", export.Fingerprint);
        json.WriteNumber("shots", export.Played.Shots.Length);
        json.WriteNumberOrNull("raster_s", export.RasterS);
        // Scripts find reference_hz in the output of every format.
        foreach (string name in export.Figures.Keys.Union(["reference_hz"]))
            json.WriteNumberOrNull(name, export.Figures.GetValueOrDefault(name));
        json.WriteNumber("max_duration_change_s", cost.MaxDurationChangeS);
        json.WriteNumber("max_readout_shift_s", cost.MaxReadoutShiftS);
        json.WriteNumber("rounding_signal_change", cost.RoundingSignalChange);
        json.WriteNumber("max_signal_change", cost.MaxSignalChange);
        json.WriteNumberOrNull("designed_condition_number", cost.Before.ConditionNumber);
        json.WriteNumberOrNull("condition_number", cost.After.ConditionNumber);
        json.WriteNumberOrNull("designed_noise_gain", cost.Before.NoiseGain);
        json.WriteNumberOrNull("noise_gain", cost.After.NoiseGain);
        json.WriteStrings("files", export.Files);
        call.WriteWarnings(json);
    }

    private void WriteText(TextWriter text, string output, PreparedExport export)
    {
        static string Change(double? before, double? after) => $"{Figure(before, 4)} as designed, {Figure(after, 4, "singular")} as played";
        ExportCost cost = export.Cost;
        List<string[]> rows = [["Raster", export.RasterS is { } rasterS ? $"{Figure(rasterS, 12)} s" : "none"]];
        rows.Add(["Rounding", cost.MaxDurationChangeS == 0 ? "changes no duration"
            : $"changes a duration by up to {Figure(cost.MaxDurationChangeS)} s, "
                + $"and a spin's signal by up to {Figure(cost.RoundingSignalChange)}"]);
        if (cost.MaxReadoutShiftS > 0)
            rows.Add(["Readings", $"move by up to {Figure(cost.MaxReadoutShiftS)} s, which the played design allows for"]);
        if (cost.Before.NoiseGain is not null)
        {
            rows.Add(["Noise gain", Change(cost.Before.NoiseGain, cost.After.NoiseGain)]);
            rows.Add(["Condition number", Change(cost.Before.ConditionNumber, cost.After.ConditionNumber)]);
        }
        rows.AddRange(Rows(export.Figures));
        if (export.Record.MirrorOffsets || export.Record.Conjugate)
            rows.Add(["Signs", "are recorded in the played design, so reconstruct needs no flag for them"]);
        text.WriteTable([.. rows, ["Fingerprint", export.Fingerprint]]);
        text.WriteLine($"Wrote {export.Played.Shots.Length} shots to {output}. "
            + $"Reconstruct with {export.PlayedPath}, the design as it will be played.");
    }
}
