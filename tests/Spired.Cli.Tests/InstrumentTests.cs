using System.Text.Json;
using static Spired.Cli.Tests.RawDataTests;

namespace Spired.Cli.Tests;

/// <summary>Imperfect instruments. The signals of the stored cases were computed with SciPy.</summary>
public sealed class InstrumentTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_transmitter_whose_phase_runs_the_other_way_is_led_to_the_right_offset()
    {
        Pose("transmit-phase-sense", "--grid 3x3 --alpha -0.1:0.1 --offset-hz -40:40");
        Outcome plain = Reconstruct(""), conjugated = Reconstruct("--conjugate"), mended = Reconstruct("--conjugate --mirror-offsets");
        Assert.Equal(["wrong_signs", "misfit"], Codes(plain.Json));
        Assert.Equal(["offset_sign_open"], Codes(conjugated.Json));
        Assert.All([plain, conjugated], outcome => Assert.Contains("--mirror-offsets", outcome.Error));
        Assert.Empty(Codes(mended.Json));
        Near.Equal(14.6, Value(mended.Json.GetProperty("offset_hz"), "mean"), 0.1);
        Assert.Empty(Codes(Reconstruct("--conjugate --keep-offsets").Json));
    }

    [Fact]
    public void Pulses_that_rise_late_are_fitted_or_else_named()
    {
        Pose("pulse-rise-time", "--grid 21x1 --alpha -0.2:0.2 --offset-hz 0:0");
        JsonElement fitted = Reconstruct("").Json;
        Near.Equal(0, Value(fitted.GetProperty("alpha"), "mean"), 0.002);
        Near.Equal(0.03, Value(fitted.GetProperty("alpha"), "half_range68"), 0.003);
        Near.Equal(0.7e-6, Value(fitted.GetProperty("instrument"), "pulse_delay_s"), 0.05e-6);
        Near.Equal(5, fitted.GetProperty("noise").GetDouble(), 1);
        Assert.Empty(Codes(fitted));

        Outcome unfitted = Reconstruct("--instrument relaxation,drift");
        Assert.Equal(["unfitted_effect"], Codes(unfitted.Json));
        Assert.Contains("rise late", unfitted.Error);
    }

    [Fact]
    public void A_rehearsal_returns_the_effects_that_were_simulated_and_the_report_shows_them()
    {
        Outcome.Of(scratch, "design --grid 5x5 --alpha -0.1:0.1 --offset-hz 190:210 --method random --shots 50 --segments 4 -o @d.json")
            .Succeeded();
        Outcome.Of(scratch, "simulate @d.json --continuous --noise 1e-3 --gain 50 --compression 0.03 --drift-hz 1.5 --receive reciprocal "
            + "-o @s.csv").Succeeded();
        JsonElement summary = Outcome.Of(scratch,
            "reconstruct @d.json @s.csv --calibrate --receive reciprocal --truth gaussian --continuous --json -o @r").Succeeded().Json;
        JsonElement instrument = summary.GetProperty("instrument");
        Assert.Equal(["compression", "drift_hz"], instrument.EnumerateObject().Select(effect => effect.Name));
        Near.Equal(0.03, Value(instrument, "compression"), 0.002);
        Near.Equal(1.5, Value(instrument, "drift_hz"), 0.05);
        Assert.InRange(summary.GetProperty("total_variation").GetDouble(), 0, 0.01);
        string report = File.ReadAllText(scratch["r/report.html"]);
        Assert.All([Effect.Compression.Description, Effect.Drift.Description, "counts every spin alike"],
            text => Assert.Contains(text, report));
    }

    [Theory]
    [InlineData("--calibrate --instrument drfit", "drift")]
    [InlineData("--instrument drift", "--calibrate")]
    [InlineData("--calibrate --instrument drift --solver svd", "regularized")]
    [InlineData("--mirror-offsets --keep-offsets", "contradicts")]
    public void Flags_that_cannot_be_followed_are_refused(string flags, string cause)
    {
        Pose("pulse-rise-time", "--grid 5x1");
        Outcome.Of(scratch, $"reconstruct @d.json @s.csv {flags} -o @r").Refused(cause);
    }

    private static double Value(JsonElement parent, string name) => parent.GetProperty(name).GetProperty("value").GetDouble();

    private void Pose(string name, string problem)
    {
        File.Copy(Case($"{name}/pulses.csv"), scratch["pulses.csv"]);
        File.Copy(Case($"{name}/signals.csv"), scratch["s.csv"]);
        Outcome.Of(scratch, $"design --pulses @pulses.csv {problem} -o @d.json").Succeeded();
    }

    private Outcome Reconstruct(string flags) =>
        Outcome.Of(scratch, $"reconstruct @d.json @s.csv --calibrate {flags} --json -o @r").Succeeded();
}
