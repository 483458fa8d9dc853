using System.Numerics;
using Spired.Bench;
using static Spired.Tests.Experiments;

namespace Spired.Tests;

/// <summary>Imperfect instruments, played by code that shares nothing with the kernels or with the fitted effects.</summary>
public class InstrumentTests
{
    private static readonly Grid Grid = Small.Problem.Grid;
    private static readonly Complex Gain = Complex.FromPolarCoordinates(3e4, 2);
    private static readonly Sample Blob = Drawn(alpha: 0.01);
    private static readonly ReconstructionOptions Calibrated = new() { Calibrate = true };
    private static readonly AccuracyPlayer Ideal = new();

    private static readonly Dictionary<string, (Effect Effect, double Size, AccuracyPlayer Player)> Faults = new()
    {
        ["t2_s"] = (Effect.T2, 0.32, Ideal with { T2S = 0.32 }),
        ["compression"] = (Effect.Compression, 0.03, Ideal with { Amplifier = share => 1 - 0.03 * share * share }),
        ["drift_hz"] = (Effect.Drift, 1.4, Ideal with { DriftHz = time => 1.4 * (time - 0.5) }),
        ["pulse_delay_s"] = (Effect.PulseDelay, 3e-4, Ideal with { DelayS = 3e-4 }),
    };

    public static TheoryData<string> Keys => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Keys))]
    public void Each_effect_is_simulated_as_independent_code_plays_it(string key)
    {
        var (effect, size, player) = Faults[key];
        AssertSimulated(player, new() { [effect] = size });
    }

    [Fact]
    public void Both_relaxation_times_are_simulated_as_independent_code_plays_them() =>
        AssertSimulated(Ideal with { T1S = 0.5, T2S = 0.2 }, new() { [Effect.T1] = 0.5, [Effect.T2] = 0.2 });

    [Theory]
    [MemberData(nameof(Keys))]
    public void Each_effect_is_found_alone_and_within_its_interval(string key)
    {
        var (effect, size, player) = Faults[key];
        ReconstructionResult result = Reconstructor.Run(Small, Play(player), Calibrated);
        var (found, estimate) = Assert.Single(result.Instrument);
        Assert.Same(effect, found);
        Assert.InRange(size, estimate.Lower!.Value, estimate.Upper!.Value);
        Assert.InRange(estimate.Upper.Value - estimate.Lower.Value, 0, 0.2 * size);
        AssertSound(result, Blob);
    }

    [Theory]
    [MemberData(nameof(Keys))]
    public void Without_calibration_the_likeliest_cause_is_named(string key)
    {
        ReconstructionResult result = Reconstructor.Run(Small, Play(Faults[key].Player).Changed(reading => reading.Value / Gain));
        Assert.Empty(result.Instrument);
        Assert.Contains(result.WarningDetails,
            warning => warning.Code is "misfit" or "unfitted_effect" && warning.Figures.ContainsKey(key));
    }

    [Fact]
    public void An_ideal_instrument_is_given_no_effect_and_no_mass_outside()
    {
        ReconstructionResult result = Reconstructor.Run(Small, Play(Ideal), Calibrated);
        Assert.Empty(result.Instrument);
        Assert.Equal(new Estimate(0), result.Outside);
        AssertSound(result, Blob);
    }

    [Fact]
    public void Three_effects_of_other_shapes_are_found_from_readouts()
    {
        Design design = Random(Grid, shots: 14, new Readout(12, 0.015));
        AccuracyPlayer player = Ideal with { T2S = 0.5, Amplifier = AccuracyPlayer.Tanh(0.03), DriftHz = AccuracyPlayer.Settling(1) };
        ReconstructionResult result = Reconstructor.Run(design, Play(player, design: design), Calibrated);
        Assert.Equal([Effect.T2, Effect.Compression, Effect.Drift], result.Instrument.Select(found => found.Effect));
        Assert.All(result.Instrument.Zip([0.5, 0.03, 1]), pair => Assert.InRange(pair.First.Size.Value / pair.Second, 0.95, 1.05));
        AssertSound(result, Blob);
    }

    [Fact]
    public void Strong_compression_of_a_few_precise_shots_does_not_collapse_the_distribution()
    {
        Problem line = new(Grid.Uniform(31, -0.9, 0.4, 1, 0, 0), Problem.Test1.Limits);
        var design = new Design(line, Enumerable.Range(1, 32).Select(step => new Shot([new Segment(150.0 * step / 32, 0, 0.018)])));
        var random = new SeededRandom(1);
        var sample = new Sample(Enumerable.Range(0, 20_000).Select(i =>
            new Spin(i % 5 == 0 ? random.Uniform(-0.8, 0) : 0.03 * random.Normal(), 0, 1)));
        Signals signals = Play(Ideal with { Amplifier = share => 1 - 0.1 * share * share }, sample, design);
        ReconstructionResult result = Reconstructor.Run(design, signals, Calibrated with { Noise = Accuracy.Noise * Gain.Magnitude });
        Assert.Equal(0.1, Assert.Single(result.Instrument).Size.Value, 0.015);
        Assert.InRange(result.ResidualRms / Gain.Magnitude, 0, 1.3 * Accuracy.Noise);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Mass_beyond_the_grid_is_measured_with_or_without_calibration(bool calibrate)
    {
        Sample sample = Drawn(alpha: -0.085);
        Signals signals = Play(Ideal, sample).Changed(reading => reading.Value / Gain);
        ReconstructionResult result = Reconstructor.Run(Small, signals, new() { Calibrate = calibrate });
        Assert.InRange(sample.ShareOutside(Grid), 0.1, 0.14);
        Assert.InRange(result.Outside!.Value.Value / sample.ShareOutside(Grid), 0.8, 1.2);
        Assert.Equal(1, result.Distribution.Probability.Sum(), 1e-12);
        Assert.Equal(sample.Spins.Average(spin => spin.Alpha), result.Alpha.Mean.Value, 1e-3);
        AssertSound(result, sample.Within(Grid)!);
    }

    [Fact]
    public void A_coils_weight_is_taken_out_on_request()
    {
        Signals signals = Play(Ideal, new Sample(Blob.Spins.Select(spin => spin with { Probability = 1 + spin.Alpha })));
        double Mean(Reception receive) => Reconstructor.Run(Small, signals, Calibrated with { Receive = receive }).Alpha.Mean.Value;

        // The weight raises the mean by the variance, over 1 + the mean.
        double plain = Mean(Reception.Reciprocal);
        Assert.Equal(Blob.Spins.Average(spin => spin.Alpha), plain, 3e-4);
        Assert.Equal(0.03 * 0.03 / 1.01, Mean(Reception.Uniform) - plain, 1e-4);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Each_other_convention_is_named_and_can_be_mended(bool conjugate, bool mirror)
    {
        // Mirrored offsets are a reversed transmitter behind a reversed receiver.
        var played = new Design(Small.Problem, Small.Shots.Select(shot =>
            new Shot(shot.Segments.Select(segment => segment with { UyHz = mirror ? -segment.UyHz : segment.UyHz }))));
        Signals signals = Ideal.Record(played, Blob, 1, Accuracy.Noise, new SeededRandom(2))
            .Changed(reading => conjugate != mirror ? Complex.Conjugate(reading.Value) : reading.Value);
        Signals simulated = Simulator.Run(Small, Blob, new() { Conjugate = conjugate, MirrorOffsets = mirror });
        Warning advice = Reconstructor.Run(Small, signals, Calibrated).WarningDetails[0];
        Assert.Equal(("wrong_signs", conjugate, mirror),
            (advice.Code, advice.Figures["conjugate"] > 0, advice.Figures["mirror_offsets"] > 0));

        var mended = new ReconstructionOptions { Conjugate = conjugate, MirrorOffsets = mirror };
        Assert.All([signals, simulated], each => AssertSound(Reconstructor.Run(Small, each, mended), Blob));
    }

    [Fact]
    public void A_misfit_that_no_effect_explains_shows_as_a_pattern()
    {
        Design design = Random(Grid, shots: 14, new Readout(12, 0.015));

        // Hum on the x channel alone makes the residuals larger along one direction of the plane.
        Signals signals = Play(Ideal, design: design)
            .Changed(reading => reading.Value / Gain + 0.005 * Math.Sin(2.4 * reading.ShotIndex + 1.1 * reading.ReadingIndex));
        Assert.Equal("residual_pattern", Assert.Single(Reconstructor.Run(design, signals).WarningDetails).Code);
    }

    private static Sample Drawn(double alpha)
    {
        var random = new SeededRandom(1);
        return new Sample(Enumerable.Range(0, 3000).Select(_ => new Spin(alpha + 0.03 * random.Normal(), 201 + 2.5 * random.Normal(), 1)));
    }

    private static Signals Play(AccuracyPlayer player, Sample? sample = null, Design? design = null) =>
        player.Record(design ?? Small, sample ?? Blob, Gain, Accuracy.Noise, new SeededRandom(2));

    private static void AssertSimulated(AccuracyPlayer player, Dictionary<Effect, double> effects)
    {
        Design design = Random(Grid, shots: 6, new Readout(3, 0.01));
        var few = new Sample(Blob.Spins.Take(20));
        Signals expected = player.Record(design, few, 1, 0, new SeededRandom(1));
        Assert.All(Simulator.Run(design, few, new() { Effects = effects }).Readings.Zip(expected.Readings),
            pair => Assert.InRange((pair.First.Value - pair.Second.Value).Magnitude, 0, 1e-5));
    }

    private static void AssertSound(ReconstructionResult result, Sample sample)
    {
        Assert.Empty(result.Warnings);
        Assert.InRange(result.ErrorFrom(sample), 0, 0.03);
    }
}
