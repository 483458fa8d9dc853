using System.Globalization;
using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

public sealed class ExportTests : IDisposable
{
    private static readonly Problem Problem = new(Examples.Grid, new PulseLimits(1500, 0.01));

    /// <summary>With a pause, a segment of no length, ones of a single step, and pulses of the greatest length.</summary>
    private static readonly Segment[][] Pulses =
    [
        [new(1234.56789, -987.654321, 0.0012345678)],
        [new(-1500, 3, 0.00333335), new(0, 0, 0.0033333), new(9, 9, 0), new(20, -700, 0.00333335)],
        [new(500, 0, 4e-6), new(1000, 0, 1e-6), new(1500, 0, 1e-6), new(1500, 0, 2e-6)],
        [new(0, -1500, 0.01)],
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(null, null)]
    [InlineData(2.5e-6, 2000.0)]
    public void Bruker_shapes_and_lists_give_the_played_designs_signals(double? rasterS, double? referenceHz)
    {
        PowerCalibration? calibration = referenceHz is null ? null : PowerCalibration.FromFieldAtOneWatt(referenceHz.Value);
        PreparedExport export = new BrukerExport { RasterS = rasterS, RecoveryS = 2.5, Calibration = calibration }
            .Prepare(DesignWith(0, 0.0012345), scratch.Folder);
        export.Write();
        Assert.Equal(export.Files.Order(), Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories).Order());
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        string[] Lines(string name) => File.ReadAllLines(scratch[name]);
        Assert.Equal(["2.5s", "2.5s", "2.5s", "2.5s"], Lines("vdlist"));
        AssertSameSignals(export.Played, Lines("splist").Select((name, i) =>
        {
            double[][] points =
                [.. Lines(name).Where(line => !line.StartsWith('#')).Select(line => line.Split(',').Select(Number).ToArray())];
            Assert.Contains($"##NPOINTS= {points.Length}", Lines(name));
            Assert.Equal(100, points.Max(point => point[0]));
            double peakHz = (referenceHz ?? double.Hypot(1234.56789, 987.654321)) * Math.Pow(10, -Number(Lines("valist")[i + 1]) / 20);
            double eachS = Number(Lines("vplist")[i].TrimEnd('u')) * 1e-6 / points.Length;
            return new Shot(points.Select(point => new Segment(
                peakHz * point[0] / 100 * double.CosPi(point[1] / 180), peakHz * point[0] / 100 * double.SinPi(point[1] / 180),
                eachS)), [0, 0.0012345]);
        }));
    }

    [Fact]
    public void Long_composite_pulses_get_a_raster_that_keeps_Bruker_shapes_small()
    {
        var design = new Design(Problem.Test1, [new Shot([new(1, 0, 0.10001), new(2, 0, 0.0500131)])]);
        PreparedExport export = new BrukerExport().Prepare(design, scratch.Folder);
        export.Write();
        Assert.Equal(1e-5, export.RasterS);
        Assert.Contains("##NPOINTS= 15002", File.ReadLines(scratch["shot_0001"]));
        Assert.Contains(new BrukerExport { RasterS = 1e-6 }.Prepare(design, scratch.Folder).Warnings, w => w.Code == "shape_too_long");
        var uneven = new Design(Problem.Test1, [new Shot([new(1, 0, 1e-9), new(2, 0, 0.1)])]);
        Refused(() => new BrukerExport { RasterS = 1e-9 }.Prepare(uneven, scratch.Folder), "limit");
    }

    [Fact]
    public void A_shape_has_the_fewest_points_that_its_segments_allow()
    {
        var design = new Design(Problem, [new Shot([new(1, 0, 0.0015), new(1, 0, 0.0005), new(0, 2, 0.003)])]);
        new BrukerExport().Prepare(design, scratch.Folder).Write();
        Assert.Contains("##NPOINTS= 5", File.ReadLines(scratch["shot_0001"]));
    }

    /// <summary>Data that were recorded years ago are matched by it, so it may never change. The value is that of md5sum.</summary>
    [Fact]
    public void The_fingerprint_is_fixed_and_tells_the_smallest_change()
    {
        static string Of(double uyHz = 0, double durationS = 0.001, double readoutS = 0) =>
            ExportRecord.FingerprintOf([new Shot([new(500, uyHz, durationS)], [readoutS])]);
        Assert.Equal(("545d698f", "545d698f"), (Of(), Of(uyHz: -0.0)));
        Assert.Distinct([Of(), Of(uyHz: 1e-3), Of(durationS: 0.001000001), Of(readoutS: 1e-9)]);
    }

    [Fact]
    public void Rounding_lands_on_the_raster_within_the_limits_and_stays_there()
    {
        var random = new SeededRandom(3);
        for (int trial = 0; trial < 500; trial++)
        {
            double rasterS = (1 + (int)random.Uniform(0, 300)) * Math.Pow(10, -(int)random.Uniform(5, 8));
            double[] shares = [.. Enumerable.Range(0, 1 + trial % 8).Select(_ => random.Uniform())];
            var shot = new Shot(shares.Select(share => new Segment(1, 2, 0.01 * (1 - 1e-12) * share / shares.Sum())), [random.Uniform()]);
            Design rounded = Raster.Round(new Design(Problem, [shot]), rasterS);
            Assert.InRange(rounded.Shots[0].DurationS, 0, 0.01);
            foreach (var (before, after) in shot.Segments.Zip(rounded.Shots[0].Segments))
            {
                Near.Equal(Math.Round(after.DurationS / rasterS), after.DurationS / rasterS, 1e-9);
                Assert.InRange((after.DurationS - before.DurationS) / rasterS, -1, 0.5);
            }
            Near.Equal(shot.ReadoutS[0], rounded.Shots[0].ReadoutS[0], rasterS / 2);
            Same(rounded, Raster.Round(rounded, rasterS));
        }
    }

    [Fact]
    public void The_cost_of_rounding_is_the_angle_lost()
    {
        var design = new Design(new Problem(new Grid([0], [0]), Problem.Limits), [new Shot([new(250, 0, 0.0020004)])]);
        var cost = ExportCost.Of(design, Raster.Round(design, 1e-6));
        Near.Equal([4e-7, Math.Sin(Math.Tau * 250 * 4e-7), 0],
            [cost.MaxDurationChangeS, cost.RoundingSignalChange, cost.MaxReadoutShiftS], 1e-14);
    }

    private static Design DesignWith(params double[] readoutS) => new(Problem, Pulses.Select(pulse => new Shot(pulse, readoutS)));

    private static void AssertSameSignals(Design played, IEnumerable<Shot> read)
    {
        static double[] Signals(Design design) =>
            [.. Simulator.Run(design,
                new Sample([new(0.07, 213, 1)])).Readings.SelectMany(reading => (double[])[reading.Value.Real, reading.Value.Imaginary])];
        Near.Equal(Signals(played), Signals(new Design(Problem, read)), 1e-7);
    }
}
