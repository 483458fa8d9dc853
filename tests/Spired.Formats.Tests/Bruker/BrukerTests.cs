using System.Numerics;
using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

public sealed class BrukerTests : IDisposable
{
    /// <summary>Spins off the grid, out to the edges of its outer cells.</summary>
    private static readonly Sample Spins = new([new(-0.13, 178, 1), new(0.04, 197.3, 3), new(0.17, 222, 2)]);

    private static readonly Design Design = Designer.Run(new Problem(Problem.Test1.Grid, Problem.Test1.Limits, new Relaxation(1, 0.2)),
        new DesignOptions { Method = DesignMethod.Random, Shots = 4, Segments = 2, Readout = new Readout(3, 0.04321) }).Design;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false, true, 67.9862, Edge.Filtered, 5000)]
    [InlineData(true, true, 76, Edge.Sharp, 5000)]
    [InlineData(false, false, 0, Edge.Sharp, 4000)]
    [InlineData(true, false, 70.5, Edge.Filtered, 12000)]
    public void Every_reading_is_the_models_signal_from_time_0_on(bool bigEndian, bool floats, double delay, Edge edge, double rateHz)
    {
        var spectrometer =
            new Spectrometer { BigEndian = bigEndian, Floats = floats, Delay = delay, Edge = edge, RateHz = rateHz, Gain = 1e9 };
        var experiment = Read(spectrometer.Record(scratch.Folder, Fids()), Design);
        Assert.Empty(experiment.Warnings);
        AssertModel(experiment, 1e-5, gain: 1e9);
    }

    [Theory]
    [InlineData(10, 24, 61.020833333333333)]
    [InlineData(11, 16, 72.25)]
    [InlineData(12, 16, 71.625)]
    [InlineData(13, 96, 2.9947916666666667)]
    [InlineData(0, 1, 0)]
    public void Old_data_take_their_delay_from_the_table(int firmware, int decimation, double delay)
    {
        new Spectrometer
        {
            Delay = delay,
            Edge = Edge.Sharp,
            DelayParameters = $"##$GRPDLY= -1\n##$DSPFVS= {firmware}\n##$DECIM= {decimation}"
        }
            .Record(scratch.Folder, Fids());
        AssertModel(Read(scratch.Folder, Design), 1e-5);
    }

    [Theory]
    [InlineData(300, 0.3, 3)]
    [InlineData(-200, 0.01, 3)]
    [InlineData(0, 1e9, 1)]
    [InlineData(1500, 0.1, 30)]
    public void A_line_outside_the_band_is_removed(double offsetHz, double t2S, double size)
    {
        new Spectrometer().Record(scratch.Folder, Fids(time => size * Complex.Exp(new Complex(-1 / t2S, Math.Tau * offsetHz) * time)));
        AssertModel(Read(scratch.Folder, Design), 3e-4);
    }

    [Theory]
    [InlineData(1, 0.15)]
    [InlineData(2, 0.7)]
    public void A_line_of_unknown_width_is_kept_and_sigma_is_the_noise_left(int offsets, double mostSigma)
    {
        const double Noise = 0.02;
        var problem = new Problem(Spired.Grid.Uniform(1, 0, 0, offsets, -20, 20), Problem.Test1.Limits);
        double[] sizes = [.. Enumerable.Range(0, 80).Select(shot => Math.Cos(shot))];
        new Spectrometer { Noise = Noise, Edge = Edge.Sharp }.Record(scratch.Folder,
            [.. sizes.Select(Func<double, Complex> (size) => time => size * Complex.Exp(new Complex(-40, Math.Tau * 7) * time))]);
        var readings =
            Read(scratch.Folder, new Design(problem, sizes.Select(_ => new Shot([new(1, 0, 0.1)])))).Signals.Readings;
        Complex gain = readings.Aggregate(Complex.Zero,
            (sum, reading) => sum + reading.Value * sizes[reading.ShotIndex]) / sizes.Sum(size => size * size);
        double left = Math.Sqrt(readings.Average(reading => Math.Pow((reading.Value - gain * sizes[reading.ShotIndex]).Magnitude, 2)) / 2);
        Near.Equal(0, (gain - 1).Magnitude, Noise / 2);
        Assert.InRange(left / readings[0].Sigma!.Value, 0.8, 1.2);
        Assert.InRange(left, 0, mostSigma * Noise);
    }

    [Fact]
    public void FIDs_of_several_shapes_are_not_forced_into_one()
    {
        new Spectrometer().Record(scratch.Folder, Fids());
        var design =
            new Design(new Problem(new Grid([0], [200]), Problem.Test1.Limits), Design.Shots.Select(shot => new Shot(shot.Segments)));
        Assert.All(Read(scratch.Folder, design).Signals.Readings,
            reading => Near.Equal(0, (reading.Value - Fids()[reading.ShotIndex](0)).Magnitude, 1e-5));
    }

    [Fact]
    public void A_dead_time_is_bridged()
    {
        new Spectrometer().Record(scratch.Folder, [.. Fids().Select(Func<double, Complex> (fid) => time => fid(time + 2e-4))]);
        AssertModel(FidReducer.Reduce(RawData.Read(scratch.Folder, new() { DeadTimeS = 2e-4 }), Design), 2e-5);
    }

    [Fact]
    public void The_opposite_sense_of_rotation_is_noticed_and_mirrors_the_band()
    {
        new Spectrometer().Record(scratch.Folder, [.. Fids().Select(Func<double, Complex> (fid) => time => Complex.Conjugate(fid(time)))]);
        Assert.Equal("spectrum_mirrored", Assert.Single(Read(scratch.Folder, Design).Warnings).Code);
        FidReadings mirrored = FidReducer.Reduce(RawData.Read(scratch.Folder), Design, new() { MirroredSpectrum = true });
        Assert.Empty(mirrored.Warnings);
        var signals = new Signals(mirrored.Signals.Readings.Select(reading => reading with { Value = Complex.Conjugate(reading.Value) }));
        AssertModel(new(Design, signals, 0, []), 1e-5);
    }

    [Theory]
    [InlineData("zeros")]
    [InlineData("cut")]
    [InlineData("count")]
    public void An_aborted_run_gives_the_shots_that_it_has(string how)
    {
        var spectrometer = new Spectrometer();
        spectrometer.Record(scratch.Folder, Fids());
        using (FileStream ser = File.OpenWrite(scratch["ser"]))
        {
            ser.SetLength(3 * spectrometer.RowBytes + (how == "cut" ? 5000 : 0));
            ser.SetLength(how == "cut" ? ser.Length : 4 * spectrometer.RowBytes);
        }
        if (how == "count")
            scratch.Write("acqu2s", "##$TD= 3");
        var experiment = Read(scratch.Folder, Design);
        Assert.Contains("3 of the 4 shots", Assert.Single(experiment.Warnings).Message);
        AssertModel(experiment, 1e-5, shots: 3);
    }

    [Fact]
    public void A_fid_is_one_shot()
    {
        new Spectrometer().Record(scratch.Folder, Fids()[..1]);
        AssertModel(Read(scratch["fid"], new Design(Design.Problem, Design.Shots[..1])), 1e-5, shots: 1);
    }

    [Theory]
    [InlineData("TD= 3000", "TD= 4e9", "the limit")]
    [InlineData("TD= 3000", "TD= 2600", "no whole number of FIDs")]
    [InlineData("##$TD= 3000", "", "TD is missing")]
    [InlineData("DTYPA= 2", "DTYPA= 1", "0 (int32) or 2 (float64)")]
    [InlineData("DTYPA= 2", "DTYPA= 0", "TD and DTYPA")]
    [InlineData("BYTORDA= 0", "BYTORDA= 1", "Check BYTORDA")]
    [InlineData("AQ_mod= 3", "AQ_mod= 2", "complex points")]
    [InlineData("SW_h= 5000", "SW_h= 400", "outside the recorded")]
    [InlineData("SW_h= 5000", "SW_h= 50000", "the FIDs end at")]
    [InlineData("GRPDLY= 67.9862", "GRPDLY= 1490", "too short")]
    [InlineData("GRPDLY= 67.9862", "GRPDLY= -1\n##$DSPFVS= 12\n##$DECIM= 5", "filter delay is unknown")]
    public void Parameters_that_do_not_fit_are_refused(string old, string edit, string cause)
    {
        new Spectrometer().Record(scratch.Folder, Fids());
        scratch.Write("acqus", File.ReadAllText(scratch["acqus"]).Replace(old, edit));
        Refused(() => Read(scratch.Folder, Design), scratch.Folder, cause);
    }

    [Fact]
    public void Another_designs_experiment_or_none_is_refused()
    {
        Refused(() => Read(scratch.Folder, Design), "no file acqus");
        new Spectrometer().Record(scratch.Folder, Fids());
        Refused(() => Read(scratch.Folder, new Design(Design.Problem, Design.Shots[..3])), "4 FIDs", "3 shots");
    }

    private static FidReadings Read(string path, Design design) => FidReducer.Reduce(RawData.Read(path), design);

    /// <summary>Each spin precesses and decays from where the pulse leaves it.</summary>
    private static Func<double, Complex>[] Fids(Func<double, Complex>? other = null) =>
        [.. Design.Shots.Select(Func<double, Complex> (shot) =>
    {
        var pulse = new Design(Design.Problem, [new Shot(shot.Segments)]);
        Complex[] starts = [.. Spins.Spins.Select(spin => spin.Probability * Simulator.Run(pulse, new Sample([spin])).Readings[0].Value)];
        return time => Spins.Spins.Select((spin, i) => starts[i] * Complex.Exp(new Complex(-1 / 0.2, Math.Tau * spin.OffsetHz) * time))
            .Aggregate(other?.Invoke(time) ?? 0, Complex.Add);
    })];

    private static void AssertModel(FidReadings experiment, double tolerance, double gain = 1, int shots = 4)
    {
        Assert.Equal(3 * shots, experiment.Signals.Readings.Length);
        foreach (var (read, model) in experiment.Signals.Readings.Zip(Simulator.Run(Design, Spins).Readings))
            Near.Equal(0, (read.Value / gain - model.Value).Magnitude, tolerance,
                $"shot {read.ShotIndex + 1}, reading {read.ReadingIndex + 1}");
    }
}
