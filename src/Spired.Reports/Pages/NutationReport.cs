using static Spired.Reports.Numbers;

namespace Spired.Reports;

/// <summary>The report of a nutation experiment.</summary>
public static class NutationReport
{
    /// <summary>The figures of the RF field, the curve with its fit, and the distribution.</summary>
    /// <param name="nutation">The analysis.</param>
    /// <param name="provenance">How it came about.</param>
    /// <param name="warnings">The warnings to show, or null for the result's own.</param>
    public static Report Create(NutationResult nutation, Provenance provenance, IReadOnlyList<string>? warnings = null)
    {
        warnings ??= [.. nutation.Warnings.Select(warning => warning.Message)];
        ReconstructionResult result = nutation.Reconstruction;
        return new Page("RF field from a nutation", Headline(nutation), warnings.Count > 0)
            .Table(["", "Value", "95% interval"], Rows(nutation))
            .Paragraph("The spread is half the range that holds the central 68% of the sample, so a long tail toward zero field enlarges "
                + "it. The ratios compare the heights of the curve's maxima. " + (result.Options.Receive == Reception.Reciprocal
                    ? "The distribution counts every spin alike: the receiving coil's weight has been taken out."
                    : "The distribution counts each spin by the signal that it gives."))
            .Section("Curve and fit").Figure(NutationFigures.Curve(nutation))
            .Facts([
                ("Pulses", $"{Whole(nutation.Signals.Readings.Length)}, up to {Short(nutation.LargestAngleDeg)}°"),
                ("RMS residual", Short(result.ResidualRms)),
                ("Noise", Short(result.Noise) + (result.NoiseSource == NoiseSource.Estimated ? ", estimated from the fit" : "")),
                .. Sections.InstrumentFacts(result)])
            .Section("Distribution").Figure(NutationFigures.Distribution(nutation))
            .Warnings(warnings)
            .Finish(provenance, [("Line", $"{Minus(Math.Round(nutation.LineHz) + 0.0, "0")} Hz from the carrier")]);
    }

    private static string Headline(NutationResult nutation) =>
        (nutation is { FieldHz: { } field, Pulse90S: { } pulse } && NutationFigures.FieldUnit(nutation) is var (unit, scale)
            ? $"The RF field is most often {Short(scale * field.Mode.Value, 4)} {unit}, "
                + $"so a 90° pulse takes {Short(1e6 * pulse.Value, 4)} µs."
            : $"The RF field is most often {Short(nutation.RelativeField.Mode.Value, 4)} times its nominal value.")
        + (nutation.Pulse90WithDelayS is { } length ? $" As the pulses rise late, set {Short(1e6 * length, 4)} µs for it." : "")
        + $" A 450° pulse gives {Short(100 * nutation.Ratio450.Value)}% of a 90° pulse's signal.";

    private static IEnumerable<string[]> Rows(NutationResult nutation)
    {
        static string[] Row(string name, Estimate figure, double scale, int digits = 4) =>
            [name, Short(scale * figure.Value, digits), $"{Short(scale * figure.Lower, digits)} to {Short(scale * figure.Upper, digits)}"];
        string[] Ratio(int angle, Estimate ratio) =>
            Row($"{Whole(angle)}°/90° (%){(angle > nutation.LargestAngleDeg ? ", extrapolated" : "")}", ratio, 100, 3);
        FieldSummary field = nutation.FieldHz ?? nutation.RelativeField;
        var (unit, scale) = NutationFigures.FieldUnit(nutation);
        return
        [
            Row($"Mode ({unit})", field.Mode, scale),
            Row($"Median ({unit})", field.Median, scale),
            Row($"Mean ({unit})", field.Mean, scale),
            Row($"Spread ({unit})", field.Spread, scale, digits: 3),
            Row($"Peak width at half height ({unit})", field.PeakWidth, scale, digits: 3),
            .. nutation.Pulse90S is { } pulse ? [Row("90° time (µs)", pulse, 1e6)] : Array.Empty<string[]>(),
            Ratio(450, nutation.Ratio450), Ratio(810, nutation.Ratio810),
        ];
    }
}
