using System.Numerics;
using static Spired.Tests.Receiver;

namespace Spired.Tests;

/// <summary>Lines around the band of ±50 Hz.</summary>
public sealed class NeighbourTests
{
    private static readonly double[] DistancesHz = [1, 2, 5, 10, 17, 24, 27, 33, 40, 48, 55, 70, 100, 140, 170, 250, 450, 900];

    [Theory]
    [InlineData(0, 1, 0.3, 1e-3)]
    [InlineData(5e-4, 1, 0.05, 1e-3)]
    [InlineData(1e-3, -20, 0.3, 1e-2)]
    [InlineData(0, -0.1, 0.02, 1e-4)]
    public void At_every_distance_the_reading_is_right_or_a_warning_names_the_line(double deadTimeS, double side, double t2S, double noise)
    {
        foreach (double distanceHz in DistancesHz)
        {
            double lineHz = Math.Sign(side) * (50 + distanceHz);
            Complex Wanted(int shot, double timeS) => Line(timeS, 0, 0.2) + 0.5 * Math.Cos(shot) * Line(timeS, 31, 0.1);
            Fids fids = new Receiver(Noise: noise, DeadTimeS: deadTimeS, Seed: (long)(10 * distanceHz)).Record(3,
                (shot, timeS) => Wanted(shot, timeS) + Complex.FromPolarCoordinates(side, shot + distanceHz) * Line(timeS, lineHz, t2S));
            FidReadings readings = FidReducer.Reduce(fids, DesignFor(-50, 50, 3, 0, 0.04));
            if (readings.Warnings is [var warning])
            {
                Assert.True(warning.Code == "neighbour_line" && distanceHz < 30, $"{lineHz} Hz: {warning}");
                Near.Equal(lineHz, warning.Figures["line_hz"], 1);
                continue;
            }
            Assert.Empty(readings.Warnings);
            foreach (var (shot, index, value, sigma) in readings.Signals.Readings)
            {
                Near.Equal(0, (value - Wanted(shot, 0.04 * index)).Magnitude, 4.5 * sigma!.Value, $"beside {lineHz} Hz");
                Assert.InRange(sigma.Value, 0, 30 * noise);
            }
        }
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    public void A_sample_that_fills_the_band_to_its_edges_draws_no_warning(double noise)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var random = new SeededRandom(seed);
            var spins = Enumerable.Range(0, 60).Select(i => (Hz: -49.9 + 99.8 * i / 59, Turns: random.Uniform())).ToArray();
            Complex Signal(int shot, double timeS) => spins.Aggregate(Complex.Zero,
                (sum, spin) =>
                    sum + Complex.FromPolarCoordinates(0.1, shot * (spin.Turns + spin.Hz / 30)) * Line(timeS, spin.Hz, 0.2 + seed));
            FidReadings readings = FidReducer.Reduce(new Receiver(Noise: noise, Seed: seed).Record(1 + 3 * seed, Signal),
                DesignFor(-50, 50, 1 + 3 * seed, 0, 0.04));
            Assert.Empty(readings.Warnings);
            Assert.Equal(0, readings.ReceiverConstant);
            Assert.All(readings.Signals.Readings,
                each => Near.Equal(0, (each.Value - Signal(each.ShotIndex, 0.04 * each.ReadingIndex)).Magnitude, 4.5 * each.Sigma!.Value));
        }
    }

    [Theory]
    [InlineData(400, 0)]
    [InlineData(-730, 0.003)]
    [InlineData(95, 0)]
    public void An_empty_band_is_a_warning_that_says_where_the_signal_is(double lineHz, double inBand)
    {
        Fids fids = new Receiver().Record(8,
            (shot, timeS) => Math.Sin(shot + 1) * (Line(timeS, lineHz, 0.05) + inBand * Line(timeS, 5, 0.1)));
        Warning warning = Assert.Single(FidReducer.Reduce(fids, DesignFor(-50, 50, 8)).Warnings);
        Assert.Equal("band_empty", warning.Code);
        Near.Equal(lineHz, warning.Figures["line_hz"], 0.5);
    }

    [Fact]
    public void Noise_alone_is_called_that() =>
        Assert.Equal("no_signal",
            Assert.Single(FidReducer.Reduce(new Receiver().Record(8, (_, _) => 0), DesignFor(-50, 50, 8)).Warnings).Code);
}
