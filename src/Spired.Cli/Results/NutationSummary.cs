using System.Text.Json;
using Spired.Formats;
using static Spired.Cli.ReconstructionSummary;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>A nutation's figures, as JSON and as text.</summary>
internal static class NutationSummary
{
    /// <summary>The members, into an open object. Those of the reconstruction behind it follow.</summary>
    public static void Write(Utf8JsonWriter json, NutationResult nutation)
    {
        WriteField(json, "field_hz", nutation.FieldHz);
        WriteEstimate(json, "pulse90_s", nutation.Pulse90S);
        json.WriteNumberOrNull("pulse90_with_delay_s", nutation.Pulse90WithDelayS);
        WriteEstimate(json, "ratio_450_90", nutation.Ratio450);
        WriteEstimate(json, "ratio_810_90", nutation.Ratio810);
        json.WriteNumberOrNull("largest_angle_deg", nutation.LargestAngleDeg);
        json.WriteNumber("line_hz", nutation.LineHz);
        json.WriteNumberOrNull("nominal_hz", nutation.NominalHz);
        WriteField(json, "relative_field", nutation.RelativeField);
        ReconstructionSummary.Write(json, nutation.Reconstruction);
    }

    public static void Write(TextWriter text, NutationResult nutation)
    {
        ReconstructionResult result = nutation.Reconstruction;
        FieldSummary field = nutation.FieldHz ?? nutation.RelativeField;
        string unit = nutation.FieldHz is null ? "x nominal" : "Hz";
        static Estimate Times(double factor, Estimate figure) => new(factor * figure.Value, factor * figure.Lower, factor * figure.Upper);
        (string, string?) Ratio(int angle, Estimate ratio) => ($"{angle}/90 degrees (%)",
            Show(Times(100, ratio), 3) + (angle > nutation.LargestAngleDeg ? ", extrapolated" : ""));
        (string Name, string? Value)[] rows =
        [
            ("", "Value [95% interval]"),
            ($"Field: mode ({unit})", Show(field.Mode, 4)),
            ($"Field: median ({unit})", Show(field.Median, 4)),
            ($"Field: mean ({unit})", Show(field.Mean, 4)),
            ($"Spread, half the central 68% ({unit})", Show(field.Spread, 3)),
            ($"Peak width at half height ({unit})", Show(field.PeakWidth, 3)),
            ("90 degree time (us)", nutation.Pulse90S is { } pulse ? Show(Times(1e6, pulse), 4) : null),
            ("With the pulse delay (us)", nutation.Pulse90WithDelayS is { } length ? Figure(1e6 * length, 4) : null),
            Ratio(450, nutation.Ratio450),
            Ratio(810, nutation.Ratio810),
            ("", ""),
            ("Pulses", $"{nutation.Signals.Readings.Length}, up to {nutation.LargestAngleDeg:F0} degrees"),
            ("Line", $"{Math.Round(nutation.LineHz) + 0.0} Hz from the carrier"),
            ("Noise", Figure(result.Noise) + (result.NoiseSource == NoiseSource.Estimated ? " (estimated from the fit)" : "")),
            ("Residual RMS", Figure(result.ResidualRms)),
            .. InstrumentRows(result),
        ];
        text.WriteTable(rows.Where(row => row.Value is not null).Select(row => (string[])[row.Name, row.Value!]));
    }

    private static void WriteField(Utf8JsonWriter json, string name, FieldSummary? field)
    {
        if (field is null)
        {
            json.WriteNull(name);
            return;
        }
        json.WriteStartObject(name);
        WriteEstimate(json, "mode", field.Mode);
        WriteEstimate(json, "median", field.Median);
        WriteEstimate(json, "mean", field.Mean);
        WriteEstimate(json, "spread", field.Spread);
        WriteEstimate(json, "peak_width", field.PeakWidth);
        json.WriteEndObject();
    }
}
