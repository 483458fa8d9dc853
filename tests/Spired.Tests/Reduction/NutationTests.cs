using System.Numerics;
using MathNet.Numerics.Distributions;

namespace Spired.Tests;

/// <summary>A probe whose fields are Gaussian, but for a fifth of the sample that is spread evenly down to zero.</summary>
public sealed class NutationTests
{
    private static readonly double[] Probe =
    [
        .. Enumerable.Range(0, 400).Select(i => Normal.InvCDF(1, 0.03, (i + 0.5) / 400)),
        .. Enumerable.Range(0, 100).Select(i => (i + 0.5) / 100),
    ];

    [Theory]
    [InlineData(50e3, 1200, 32, 30)]
    [InlineData(300, -150, 24, 50)]
    public void FIDs_give_the_field_and_the_probe_makers_ratios_within_their_intervals(
        double fieldHz, double lineHz, int pulses, double stepDeg)
    {
        double stepS = stepDeg / 360 / fieldHz;
        Complex[] sizes = [.. Enumerable.Range(1, pulses).Select(shot => Signal(fieldHz, lineHz, shot * stepS))];
        Fids fids = new Receiver(RateHz: 5000, Noise: 0.02, DeadTimeS: 3e-3).Record(pulses,
            (shot, timeS) => new Complex(0.6, 0.8) * sizes[shot] * Receiver.Line(timeS, lineHz, 0.05));
        NutationResult result = Nutation.FromFids(fids, new NutationOptions { DurationsS = (stepS, pulses * stepS) });
        Assert.Empty(result.Warnings);
        Near.Equal(lineHz, result.LineHz, 0.5);
        Holds(result.FieldHz!.Mode, fieldHz, 0.03);
        Holds(result.FieldHz.Median, fieldHz * Probe.Order().ElementAt(250), 0.02);
        Holds(result.Pulse90S!.Value, 0.25 / fieldHz, 0.03);
        double Height(double turns) => Enumerable.Range(-45, 91).Max(degree => -Signal(1, 0, turns + degree / 360.0).Imaginary);
        Holds(result.Ratio450, Height(1.25) / Height(0.25), 0.03);
        Holds(result.Ratio810, Height(2.25) / Height(0.25), 0.04);
    }

    [Fact]
    public void A_series_of_amplitudes_gives_the_field_over_its_nominal_value()
    {
        Shot[] pulses = [.. Enumerable.Range(1, 24).Select(shot => new Shot([new(100 * shot, 0, 1e-3)]))];
        NutationResult result = Nutation.FromCurve(Curve(pulses.Select(shot => 1.3e-3 * shot.Segments[0].UxHz)), new() { Pulses = pulses });
        Assert.Empty(result.Warnings);
        Assert.True(result is { FieldHz: null, Pulse90S: null });
        Holds(result.RelativeField.Mode, 1.3, 0.03);
    }

    [Theory]
    [InlineData(0.95, 1.05, "field_ambiguous")]
    [InlineData(0.05, 0.55, "short_nutation")]
    public void A_series_that_cannot_tell_the_field_says_so(double firstTurns, double lastTurns, string code)
    {
        NutationCurve curve = Curve(Enumerable.Range(0, 11).Select(i => firstTurns + (lastTurns - firstTurns) * i / 10));
        Assert.Equal(code, Nutation.FromCurve(curve, new() { DurationsS = (1e-4 * firstTurns, 1e-4 * lastTurns) }).Warnings[0].Code);
    }

    [Fact]
    public void A_short_series_around_a_late_null_gives_the_field()
    {
        NutationCurve curve = Curve(Enumerable.Range(0, 16).Select(i => (300 + 10 * i) / 360.0));
        Holds(Nutation.FromCurve(curve, new() { DurationsS = (300e-4 / 360, 450e-4 / 360) }).FieldHz!.Mode, 1e4, 0.08);
    }

    [Fact]
    public void A_surface_coils_fields_are_found_although_they_have_no_peak()
    {
        double[] fields = [.. Enumerable.Range(0, 400).Select(i => Math.Exp(2 * (i + 0.5) / 400 - 1))];
        NutationResult result = Nutation.FromCurve(Noisy(32, shot => fields.Average(field => double.SinPi(field * (shot + 1) / 6)), 1e-3),
            new() { DurationsS = (1e-4 / 12, 32e-4 / 12) });
        Assert.Empty(result.Warnings);
        Holds(result.FieldHz!.Median, 1e4, 0.1);
        Holds(result.FieldHz.Mean, 1e4 * fields.Average(), 0.1);
    }

    [Fact]
    public void A_curve_that_no_sample_gives_is_not_explained_by_fields_too_high_for_the_steps()
    {
        static Complex Impossible(int shot) => Signal(1, 0, (shot + 1) / 12.0) - 0.08 * Signal(1, 0, (shot + 1) / 5.0);
        NutationResult result = Nutation.FromCurve(Noisy(32, Impossible, 1e-4), new() { DurationsS = (1e-4 / 12, 32e-4 / 12) });
        Assert.NotEmpty(result.Warnings);
        Near.Equal(1e4, result.FieldHz!.Mode.Value, 500);
    }

    [Theory]
    [InlineData(0.002, null)]
    [InlineData(0.03, "misfit")]
    public void A_gain_that_wanders_by_more_than_the_noise_is_a_warning_unless_it_is_slight(double wander, string? code)
    {
        var random = new SeededRandom(4);
        Complex Gain() => 1 + wander * new Complex(random.Normal(), random.Normal());
        NutationCurve curve = Noisy(32, shot => Gain() * Signal(1, 0, (shot + 1) / 12.0), 1e-5);
        NutationResult result = Nutation.FromCurve(curve, new() { DurationsS = (1e-4 / 12, 32e-4 / 12) });
        Assert.Equal(code, result.Warnings.SingleOrDefault()?.Code);
        Holds(result.FieldHz!.Mode, 1e4, 0.03);
    }

    [Fact]
    public void Pulses_that_rise_late_are_noticed_and_the_90_degree_pulse_allows_for_it()
    {
        const double StepS = 3e-6, DelayS = 7e-7, FieldHz = 25e3;
        NutationResult result = Nutation.FromCurve(Noisy(32, shot => Signal(FieldHz, 0, (shot + 1) * StepS - DelayS), 1e-3),
            new() { DurationsS = (StepS, 32 * StepS) });
        Assert.Empty(result.Warnings);
        Holds(Assert.Single(result.Reconstruction.Instrument, fitted => fitted.Effect == Effect.PulseDelay).Size, DelayS, 0.1);
        Near.Equal(0.25 / FieldHz + DelayS, result.Pulse90WithDelayS!.Value, 1e-7);
    }

    [Fact]
    public void Of_two_lines_the_named_one_is_taken()
    {
        Fids fids = new Receiver(Noise: 0.01).Record(16, (shot, timeS) => Enumerable.Range(0, 2).Aggregate(Complex.Zero,
            (sum, line) => sum + (1 + 4 * line) * Math.Sin((shot + 1) * (0.6 + 0.3 * line)) * Receiver.Line(timeS, 500 * line, 0.05)));
        NutationResult result = Nutation.FromFids(fids, new() { DurationsS = (1e-6, 16e-6), LineHz = 10 });
        Near.Equal(0.6e6 / Math.Tau, result.FieldHz!.Median.Value, 300);
    }

    /// <summary>
    /// The interval holds the truth, but for a tenth of its greatest allowed reach, and is no wider than that share each way.
    /// </summary>
    private static void Holds(Estimate estimate, double truth, double share)
    {
        Assert.InRange(truth, estimate.Lower!.Value - share * truth / 10, estimate.Upper!.Value + share * truth / 10);
        Assert.InRange(estimate.Upper.Value - estimate.Lower.Value, 0, 2 * share * truth);
    }

    private static NutationCurve Curve(IEnumerable<double> turns)
    {
        var random = new SeededRandom(3);
        return new(new Signals(turns.Select((each, shot) => new Reading(shot, 0, -Signal(1, 0, each).Imaginary + 2e-3 * random.Normal())))
        { RealOnly = true });
    }

    /// <summary>A complex curve that states its noise.</summary>
    private static NutationCurve Noisy(int pulses, Func<int, Complex> signal, double sigma)
    {
        var random = new SeededRandom(3);
        return new(new Signals(Enumerable.Range(0, pulses)
            .Select(shot => new Reading(shot, 0, signal(shot) + sigma * new Complex(random.Normal(), random.Normal()), sigma))));
    }

    /// <summary>Rodrigues' formula for z turned about (field, 0, offset).</summary>
    private static Complex Signal(double fieldHz, double offsetHz, double durationS) => Probe.Aggregate(Complex.Zero, (sum, scale) =>
    {
        double rate = double.Hypot(scale * fieldHz, offsetHz), x = scale * fieldHz / rate, z = offsetHz / rate;
        return sum + new Complex(x * z * (1 - double.CosPi(2 * rate * durationS)), -x * double.SinPi(2 * rate * durationS)) / Probe.Length;
    });
}
