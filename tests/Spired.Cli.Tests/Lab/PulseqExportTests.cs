using Spired.Formats;

namespace Spired.Cli.Tests;

public sealed class PulseqExportTests : IDisposable
{
    private static readonly Problem Problem = new(new Grid([-0.1, 0.1], [180, 220]), new PulseLimits(1500, 0.01));

    /// <summary>With a pause, a segment of no length, ones of a single step, and a pulse of the greatest length.</summary>
    private static readonly Segment[][] Pulses =
    [
        [new(1234.56789, -987.654321, 0.0012345678)],
        [new(-1500, 3, 0.00333335), new(0, 0, 0.0033333), new(9, 9, 0), new(20, -700, 0.00333335)],
        [new(500, 0, 4e-6), new(1000, 0, 1e-6), new(1500, 0, 1e-6), new(1500, 0, 12e-6)],
        [new(0, -1500, 0.01)],
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false, 1e-6, 1, 0)]
    [InlineData(true, 1e-6, 4, 0.005)]
    [InlineData(false, 4e-6, 16, 12.5e-6)]
    [InlineData(true, 3e-6, 3, 0.0012345)]
    [InlineData(false, 2e-5, 40, 0.03)]
    public void A_file_keeps_the_scanners_rules_and_plays_the_played_design(bool legacy, double rasterS, int count, double spacingS)
    {
        Design design = DesignWith([.. Enumerable.Range(0, count).Select(reading => reading * spacingS)]);
        var format = new PulseqExport { Legacy = legacy, RasterS = rasterS, RecoveryS = 3 };
        PreparedExport export = Play(format, design, new PulseqPlayer());
        Assert.DoesNotContain(export.Warnings, warning => warning.Code.StartsWith("adc", StringComparison.Ordinal));
        Assert.All(export.Played.Shots, shot =>
            Near.Equal([.. design.Shots[0].ReadoutS], [.. shot.ReadoutS.Select(time => time - shot.ReadoutS[0])], 1e-12));
        Assert.Equal(export.Fingerprint, format.Prepare(export.Played, scratch["again.seq"]).Fingerprint);
    }

    [Fact]
    public void Any_pauses_dwell_and_readout_times_keep_the_rules()
    {
        var random = new SeededRandom(5);
        int Whole(int most) => (int)random.Uniform(0, most + 1);
        for (int trial = 0; trial < 25; trial++)
        {
            var (rfDeadUs, ringdownUs, adcDeadUs, deadUs) = (Whole(200), Whole(100), Whole(50), Whole(300));
            var design = new Design(Problem, Pulses.Select(pulse => new Shot(pulse, Enumerable.Range(0, 1 + Whole(3)).Select(
                _ => (trial % 2) * 0.003 + Whole(20) * 0.000317).ToArray())));
            PreparedExport export = Play(new PulseqExport
            {
                RasterS = (1 + Whole(11)) / 1e6,
                RfDeadTimeS = rfDeadUs / 1e6,
                RfRingdownS = ringdownUs / 1e6,
                AdcDeadTimeS = adcDeadUs / 1e6,
                DeadTimeS = deadUs / 1e6,
                AdcDwellS = trial % 3 == 0 ? null : random.Uniform(1e-6, 1e-4),
                RecoveryS = 3,
            }, design, new PulseqPlayer(rfDeadUs, ringdownUs, adcDeadUs));
            AdcTiming adc = export.Record.Adc!;
            Assert.True(adc.FirstSampleS - adc.DwellS / 2 >= deadUs * 1e-6 - 1e-12);
            double[] shiftsS = [.. export.Played.Shots.Zip(design.Shots).SelectMany(
                pair => pair.First.ReadoutS.Zip(pair.Second.ReadoutS, (played, designed) => played - designed))];
            Assert.InRange(shiftsS.Max() - shiftsS.Min(), 0, adc.DwellS);
            Assert.InRange(shiftsS.Min(), -adc.DwellS, trial % 2 == 1 ? 1e-6 : 1e-3);
        }
    }

    [Theory]
    [InlineData(1e-6, "adc_too_long")]
    [InlineData(2e-3, "adc_too_slow")]
    public void A_dwell_that_a_scanner_may_not_serve_is_a_warning(double dwellS, string code) =>
        Assert.Contains(new PulseqExport { AdcDwellS = dwellS }.Prepare(DesignWith(0, 0.01), scratch["s.seq"]).Warnings,
            warning => warning.Code == code);

    [Fact]
    public void The_flags_set_the_pauses()
    {
        Outcome.Of(scratch, $"design {Phantom.Problem} --method random --shots 2 -o @d.json").Succeeded();
        Outcome.Of(scratch, "export @d.json --rf-dead-time-s 3e-4 --rf-ringdown-s 2e-4 --adc-dead-time-s 7e-5 -o @s.seq").Succeeded();
        Assert.Equal(2, new PulseqPlayer(300, 200, 70).Play(scratch["s.seq"]).Count);
    }

    private static Design DesignWith(params double[] readoutS) => new(Problem, Pulses.Select(pulse => new Shot(pulse, readoutS)));

    /// <summary>
    /// Checks the pulses, and that the stored record gives the ADC's samples, with every reading on one after the first four.
    /// </summary>
    private PreparedExport Play(PulseqExport format, Design design, PulseqPlayer player)
    {
        PreparedExport export = format.Prepare(design, scratch["s.seq"]);
        export.Write();
        var shots = player.Play(scratch["s.seq"]);
        new Phantom(new Spin(0.07, 213, 1)).AssertPlays(export.Played, shots.Select(shot => shot.Shot.Segments.AsEnumerable()), 1e-7);
        ExportRecord record = ExportRecord.Read(export.PlayedPath)!;
        Assert.EndsWith($"Hash {record.Signature}\n", File.ReadAllText(scratch["s.seq"]));
        double[] samplesS = [.. Enumerable.Range(0, record.Adc!.Samples).Select(n => record.Adc.FirstSampleS + n * record.Adc.DwellS)];
        foreach (var ((shot, recoveryS), played) in shots.Zip(export.Played.Shots))
        {
            Near.Equal(3, recoveryS, 1e-9);
            Assert.InRange(shot.ReadoutS.Zip(samplesS, (read, recorded) => Math.Abs(read - recorded)).Max(), 0, 1e-12);
            Assert.Equal(samplesS.Length, shot.ReadoutS.Length);
            Assert.All(played.ReadoutS, timeS => Assert.Contains(samplesS[4..], sampleS => Math.Abs(sampleS - timeS) < 1e-12));
        }
        return export;
    }
}
