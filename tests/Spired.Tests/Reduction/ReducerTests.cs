using System.Numerics;
using static Spired.Tests.Receiver;

namespace Spired.Tests;

/// <summary>What a receiver does to FIDs, and what the reducer makes of it.</summary>
public sealed class ReducerTests
{
    private const int Shots = 8;

    private static readonly Design Design = DesignFor(-50, 50, Shots);

    [Theory]
    [InlineData(0.3, 0, 0.1)]
    [InlineData(0.02, 0, 0.4)]
    [InlineData(2, 12, 1e9)]
    [InlineData(0, 0, 0.1)]
    [InlineData(0, 0, 1e9)]
    public void A_receivers_constant_is_taken_off_and_a_line_on_the_carrier_is_not(double size, double lineHz, double t2S)
    {
        Complex constant = Complex.FromPolarCoordinates(size, 1);
        Fids fids = new Receiver().Record(Shots, (shot, timeS) => constant + (0.5 + Size(shot)) * Line(timeS, lineHz, t2S));
        FidReadings readings = FidReducer.Reduce(fids, Design);
        Near.Equal(0, (readings.ReceiverConstant - constant).Magnitude, size == 0 ? 0 : 5e-4);
        AssertRight(readings, shot => 0.5 + Size(shot));
    }

    [Fact]
    public void Unsettled_first_points_are_left_out()
    {
        double[] errors = [-0.1, 0.04, -0.02];
        Fids fids = new Receiver(RateHz: 1e4, Noise: 1e-4, DeadTimeS: 1e-4).Record(Shots,
            (shot, timeS) => Signal(shot, timeS) * (1 + errors.ElementAtOrDefault((int)Math.Round(timeS * 1e4) - 1)));
        AssertRight(FidReducer.Reduce(fids, Design), shot => Size(shot));
    }

    [Fact]
    public void A_filter_delay_that_is_still_in_the_data_is_named()
    {
        Fids fids = new Receiver().Record(Shots, (shot, timeS) => timeS < 0.034 ? 0 : Signal(shot, timeS - 0.034));
        Assert.Equal(68, FidReducer.Reduce(fids, Design).Warnings.Single(warning => warning.Code == "late_start").Figures["points"]);
    }

    [Fact]
    public void Across_a_long_dead_time_sigma_is_still_honest()
    {
        FidReadings readings = FidReducer.Reduce(new Receiver(DeadTimeS: 0.02).Record(Shots, Signal), Design);
        Assert.Equal("long_dead_time", Assert.Single(readings.Warnings).Code);
        Assert.All(readings.Signals.Readings,
            each => Near.Equal(0, (each.Value - Size(each.ShotIndex)).Magnitude, 4.5 * each.Sigma!.Value));
    }

    [Fact]
    public void Coils_add_up_to_the_best_ratio_of_signal_to_noise()
    {
        // The third coil has thirty times the others' noise, all of which the second picks up too.
        Complex[] sensitivity = [new(0.8, 0), new(0, 0.48), new(-0.36, 0)];
        Fids fids = new Receiver().Record(Shots, 3, (shot, coil, timeS) => sensitivity[coil] * Signal(shot, timeS));
        foreach (var (fid, extra) in fids.Rows.Zip(new Receiver(Noise: 0.03, Seed: 2).Record(Shots, (_, _) => 0).Rows))
        {
            for (int n = 0; n < fids.Points; n++)
                (fid.Coils[1][n], fid.Coils[2][n]) = (fid.Coils[1][n] + extra.Coils[0][n], fid.Coils[2][n] + extra.Coils[0][n]);
        }
        FidReadings readings = FidReducer.Reduce(fids, Design);
        Complex gain = readings.Signals.Readings[0].Value / Size(0);
        Near.Equal(0, (gain - 1).Magnitude, 0.01);
        AssertRight(readings, shot => gain * Size(shot));
        // Their difference is free of that noise, so the best sum has 1/√(0.8² + 0.6²/2) times the noise of one clean coil.
        double alone = FidReducer.Reduce(new Receiver().Record(Shots, Signal), Design).Signals.Readings[0].Sigma!.Value;
        Near.Equal(1.104, readings.Signals.Readings[0].Sigma!.Value / alone, 0.06);
    }

    [Fact]
    public void Coils_that_see_different_spins_are_a_warning()
    {
        Fids fids = new Receiver().Record(Shots, 2,
            (shot, coil, timeS) => Signal(shot, timeS) + coil * Math.Cos(shot) * Line(timeS, -20, 0.1));
        Assert.Equal("coils_differ", Assert.Single(FidReducer.Reduce(fids, Design).Warnings).Code);
    }

    [Fact]
    public void Noise_scans_tell_the_noise_where_lines_fill_the_spectrum()
    {
        var receiver = new Receiver(RateHz: 125, Points: 64);
        Fids fids = receiver.Record(Shots, (shot, timeS) =>
            Enumerable.Range(-5, 11).Aggregate(Complex.Zero, (sum, k) => sum + 0.1 * Math.Cos(k * shot) * Line(timeS, 9 * k, 1)));
        Fids noise = (receiver with { Seed = 2 }).Record(16, (_, _) => 0);
        double Sigma(Fids given) => FidReducer.Reduce(given, DesignFor(-50, 50, Shots, 0.2)).Signals.Readings[0].Sigma!.Value;
        Assert.InRange(Sigma(fids with { NoiseScans = [.. noise.Rows.Select(fid => fid.Coils)] }), 0.7e-3, 1.2e-3);
    }

    [Fact]
    public void Results_do_not_depend_on_the_receivers_scale()
    {
        Fids fids = new Receiver().Record(Shots, (shot, timeS) => 0.1 + Signal(shot, timeS) + Line(timeS, 90, 0.2));
        Reading At(double scale) => FidReducer.Reduce(
            new Fids(fids.Rows.Select(fid => fid.Coils[0].Select(point => scale * point)), fids.DwellS), Design).Signals.Readings[1];
        foreach (double scale in (double[])[1e-12, 1e12])
        {
            Near.Equal(0, (At(scale).Value / scale - At(1).Value).Magnitude, 1e-6);
            Near.Equal(At(1).Sigma!.Value, At(scale).Sigma!.Value / scale, 1e-8);
        }
    }

    private static double Size(int shot) => Math.Sin(0.8 * (shot + 1));

    private static Complex Signal(int shot, double timeS) => Size(shot) * Line(timeS, 14, 0.1);

    private static void AssertRight(FidReadings readings, Func<int, Complex> expected)
    {
        Assert.Empty(readings.Warnings);
        Assert.All(readings.Signals.Readings, each =>
        {
            Near.Equal(0, (each.Value - expected(each.ShotIndex)).Magnitude, 4.5 * each.Sigma!.Value);
            Assert.InRange(each.Sigma.Value, 0, 5e-3);
        });
    }
}
