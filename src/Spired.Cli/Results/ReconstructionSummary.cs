using System.Text.Json;
using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>A reconstruction's figures, as JSON and as text.</summary>
internal static class ReconstructionSummary
{
    /// <summary>The members, into an open object.</summary>
    public static void Write(Utf8JsonWriter json, ReconstructionResult result)
    {
        json.WriteString("solver", Word(result.Options.Solver));
        json.WriteNumber("readings", result.Residuals.Readings.Length);
        WriteAxis(json, "alpha", result.Alpha, result.Distribution.Grid.Alpha);
        WriteAxis(json, "offset_hz", result.OffsetHz, result.Distribution.Grid.OffsetHz);
        WriteEstimate(json, "correlation", result.Correlation);
        json.WriteNumberOrNull("noise", result.Noise);
        json.WriteString("noise_source", Word(result.NoiseSource));
        json.WriteNumberOrNull("residual_rms", result.ResidualRms);
        json.WriteNumberOrNull("penalty_weight", result.PenaltyWeight);
        json.WriteBoolean("calibrated", result.Options.Calibrate);
        json.WriteBoolean("conjugated", result.Options.Conjugate);
        json.WriteNumberOrNull("gain", result.Gain.Magnitude);
        json.WriteNumberOrNull("phase_deg", double.RadiansToDegrees(result.Gain.Phase));
        WriteInstrument(json, result);
        json.WriteNumberOrNull("kkt_residual", result.KktResidual);
        json.WriteNumber("iterations", result.Iterations);
        json.WriteBoolean("converged", result.Converged);
        json.WriteString("stop_reason", result.StopReason);
    }

    /// <summary>What was found or stated of the instrument, and of mass beyond the grid, into an open object.</summary>
    public static void WriteInstrument(Utf8JsonWriter json, ReconstructionResult result)
    {
        json.WriteStartObject("instrument");
        foreach (var (effect, size) in result.Instrument)
            WriteEstimate(json, effect.Key, size);
        json.WriteEndObject();
        WriteEstimate(json, "outside", result.Outside);
        json.WriteString("receive", Word(result.Options.Receive));
        json.WriteBoolean("mirrored_offsets", result.Options.MirrorOffsets);
    }

    /// <summary>The same as rows of a table.</summary>
    public static IEnumerable<(string Name, string? Value)> InstrumentRows(ReconstructionResult result)
    {
        if (result.Outside is { Value: > 0 } outside)
            yield return ("Share outside the grid", Show(outside, 3));
        foreach (var (effect, size) in result.Instrument)
            yield return (effect.Description, Show(size, 3));
        if (result is { Instrument: [], Options: { Calibrate: true, Solver: Solver.Regularized, Effects: not { Count: 0 } } })
            yield return ("Instrument", "the signals call for no effect");
        if (result.Options.Receive == Reception.Reciprocal)
            yield return ("Receiving coil", "its weight 1 + alpha is taken out");
    }

    /// <summary>The distances from the truth, into an open object, under names with this ending.</summary>
    public static void WriteErrors(Utf8JsonWriter json, ReconstructionResult? result, Distribution truth, string suffix = "")
    {
        json.WriteNumberOrNull("error" + suffix, result?.Distribution.Distance(truth));
        json.WriteNumberOrNull("total_variation" + suffix, result?.Distribution.TotalVariation(truth));
    }

    public static void Write(TextWriter text, ReconstructionResult result, Distribution? truth)
    {
        WriteAxes(text, result);
        (string Name, string? Value)[] rows =
        [
            ("Correlation", result.Correlation is { } correlation ? Show(correlation) : null),
            ("Solver", $"{Word(result.Options.Solver)}: {result.StopReason}"),
            ("KKT residual", result.KktResidual is null ? null : Figure(result.KktResidual, 2)),
            ("Penalty weight", result.PenaltyWeight is null ? null
                : $"{Figure(result.PenaltyWeight)} ({(result.Options.PenaltyWeight is null ? "chosen from the data" : "given")})"),
            ("Noise", result.Noise is null ? "unknown" : $"{Figure(result.Noise)} ({Word(result.NoiseSource)})"),
            ("Residual RMS", Figure(result.ResidualRms)),
            ("Receiver", result.Options.Calibrate
                ? $"gain {Figure(result.Gain.Magnitude, 5)}, phase {Figure(double.RadiansToDegrees(result.Gain.Phase), 4)} degrees" : null),
            .. InstrumentRows(result),
            ("Against the truth", truth is null ? null : Errors(result.Distribution, truth)),
        ];
        text.WriteTable(rows.Where(row => row.Value is not null).Select(row => (string[])[row.Name, row.Value!]));
    }

    private static string Errors(Distribution found, Distribution truth)
    {
        double misplaced = found.TotalVariation(truth);
        return $"{Figure(100 * misplaced, 2)}% of the mass is misplaced "
            + $"(error {Figure(found.Distance(truth))}, total variation {Figure(misplaced)})";
    }

    public static string Show(Estimate estimate, int digits = 5)
    {
        string Number(double? value) => value is null or double.PositiveInfinity ? "infinite" : Figure(value, digits);
        return Number(estimate.Value) + (estimate.Lower is null ? "" : $" [{Number(estimate.Lower)}, {Number(estimate.Upper)}]");
    }

    /// <summary>A column for each axis that has more than one point.</summary>
    private static void WriteAxes(TextWriter text, ReconstructionResult result)
    {
        (string Name, AxisSummary Summary)[] axes = [("alpha", result.Alpha), ("offset (Hz)", result.OffsetHz)];
        axes = Array.FindAll(axes, axis => axis.Summary.Marginal.Length > 1);
        if (axes.Length == 0)
            return;
        string[] Row(string name, Func<AxisSummary, Estimate> of) => [name, .. axes.Select(axis => Show(of(axis.Summary)))];
        text.WriteTable(
            [result.Lower is null ? "" : "[95% interval]", .. axes.Select(axis => axis.Name)],
            Row("Mean", axis => axis.Mean), Row("Median", axis => axis.Median), Row("Standard deviation", axis => axis.Width),
            Row("Central 68% from", axis => axis.Low68), Row("Central 68% to", axis => axis.High68),
            Row("Half of that range", axis => axis.HalfRange68));
        text.WriteLine();
    }

    private static void WriteAxis(Utf8JsonWriter json, string name, AxisSummary axis, IList<double> points)
    {
        json.WriteStartObject(name);
        WriteEstimate(json, "mean", axis.Mean);
        WriteEstimate(json, "median", axis.Median);
        WriteEstimate(json, "width", axis.Width);
        WriteEstimate(json, "low68", axis.Low68);
        WriteEstimate(json, "high68", axis.High68);
        WriteEstimate(json, "half_range68", axis.HalfRange68);
        json.WriteStartArray("marginal");
        foreach (var (point, mass) in points.Zip(axis.Marginal))
        {
            json.WriteStartObject();
            json.WriteNumber(name, point);
            WriteWithInterval(json, "probability", mass);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }

    public static void WriteEstimate(Utf8JsonWriter json, string name, Estimate? estimate)
    {
        if (estimate is null)
        {
            json.WriteNull(name);
            return;
        }
        json.WriteStartObject(name);
        WriteWithInterval(json, "value", estimate.Value);
        json.WriteEndObject();
    }

    private static void WriteWithInterval(Utf8JsonWriter json, string name, Estimate estimate)
    {
        json.WriteNumberOrNull(name, estimate.Value);
        json.WriteNumberOrNull("lower", estimate.Lower);
        json.WriteNumberOrNull("upper", estimate.Upper);
    }
}
