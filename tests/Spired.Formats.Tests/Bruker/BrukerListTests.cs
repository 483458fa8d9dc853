using System.Numerics;
using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

/// <summary>What an experiment says of its own shots and timing, and experiments that are parts of one design.</summary>
public sealed class BrukerListTests : IDisposable
{
    private static readonly Design Design = new(new Problem(new Grid([0], [180, 200, 220]), new PulseLimits(1e3, 1)),
        Enumerable.Range(1, 4).Select(shot => new Shot([new(100, 0, shot * 1e-4), new(0, 50, shot * 1e-4)])));

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("##$DE= 62\n##$DIGMOD= 1", 62e-6)]
    [InlineData("##$DE= 62\n##$DIGMOD= 3\n##$ACQT0= 1000000", 0)]
    [InlineData("##$DE= 62\n##$DIGMOD= 3\n##$ACQT0= -7.1", -7.1e-6)]
    public void The_prescan_delay_is_bridged_unless_baseopt_has_made_up_for_it(string parameters, double lateS)
    {
        FidReadings readings = Reduce(Record("1", parameters, [0, 1, 2, 3], lateS));
        Assert.Empty(readings.Warnings);
        AssertShots(readings, 0, 1, 2, 3);
    }

    [Theory]
    [InlineData("vplist", "200\n0.4m ; a remark\n\n600u\n0.0008s\n", 8e-4, null)]
    [InlineData("lists/vp/mine", "200u\n400u\n600u\n1m", 1e-3, "pulse_lengths_differ")]
    [InlineData("vplist", "200u\n400u", 4e-4, "pulse_lengths_differ")]
    [InlineData("pulseprogram", "p2 ph1\nd11 ipu2", 11e-4, "pulse_lengths_differ")]
    [InlineData("pulseprogram", "p2 ph1 ; ipu2", 8e-4, null)]
    public void Recorded_pulse_lengths_are_used_and_checked(string file, string text, double lastS, string? code)
    {
        string folder = Record("1", "##$VPLIST= <mine>\n##$P= (0..2)\n0 10\n200\n##$INP= (0..2)\n0 0 300", [0, 1, 2, 3]);
        Directory.CreateDirectory(scratch["1/lists/vp"]);
        scratch.Write("1/pulseprogram", "go=2");
        scratch.Write($"1/{file}", text);
        FidReadings readings = Reduce(folder);
        Assert.Equal(code, readings.Warnings.SingleOrDefault()?.Code);
        Assert.All(readings.Design.Shots[3].Segments, segment => Near.Equal(lastS / 2, segment.DurationS, 1e-15));
    }

    [Theory]
    [InlineData("dB\n3\n3\n3\n9.0206")]
    [InlineData("Watt\n2\n2\n2\n0.5")]
    public void Recorded_powers_are_used_and_checked(string list)
    {
        string folder = Record("1", "", [0, 1, 2, 3]);
        scratch.Write("1/valist", list);
        FidReadings readings = Reduce(folder);
        Assert.Equal("pulse_powers_differ", Assert.Single(readings.Warnings).Code);
        Near.Equal([100, 100, 100, 50], [.. readings.Design.Shots.Select(shot => shot.Segments[0].UxHz)], 1e-3);
    }

    [Fact]
    public void Rows_follow_nuslist_and_without_one_NUS_is_refused()
    {
        string folder = Record("1", "##$FnTYPE= 2", [0, 3, 1]);
        Refused(() => Reduce(folder), "NUS", "nuslist");
        scratch.Write("1/nuslist", "0\n3\n1\n");
        AssertShots(Reduce(folder), 0, 1, 3);
        scratch.Write("1/nuslist", "0 0\n1 3\n2 1\n");
        Refused(() => Reduce(folder), "nuslist: Line 1", "one dimension");
    }

    [Fact]
    public void A_complete_experiment_with_fewer_rows_is_not_called_aborted()
    {
        Warning warning = Assert.Single(Reduce(Record("1", "", [0, 1, 2])).Warnings);
        Assert.Equal("fewer_fids", warning.Code);
        Assert.DoesNotContain("abort", warning.Message);
    }

    [Fact]
    public void Parts_come_together_by_their_names_or_else_in_order_and_at_one_scale()
    {
        string Program(int first, int last) => $"##$PULPROG= <{new ProgramName(ExportRecord.FingerprintOf(Design.Shots), first, last)}>";
        string early = Record("1", Program(1, 2), [0, 1]), late = Record("2", Program(3, 4) + "\n##$NC= 2", [2, 3], gain: 0.25);
        FidReadings readings = Reduce(early, late);
        Assert.Empty(readings.Warnings);
        AssertShots(readings, 0, 1, 2, 3);
        Near.Equal(0, (Reduce(late, early).Signals.Readings[0].Value - 0.25).Magnitude, 1e-3);
        AssertShots(Reduce(Record("3", "", [0]), Record("4", "", [1, 2, 3])), 0, 1, 2, 3);

        Assert.Equal("parts_differ", Assert.Single(Reduce(early, Record("5", Program(3, 4) + "\n##$RG= 64", [2, 3])).Warnings).Code);
        Refused(() => Reduce(early, Record("6", Program(2, 3), [1, 2])), "holds shot 2");
        Refused(() => Reduce(scratch["3"], scratch["3"]), "named twice");
        Refused(() => Reduce(early, Record("7", Program(3, 4) + "\n##$DE= 9", [2, 3])), "dead time");
    }

    [Theory]
    [InlineData(0, 3, null)]
    [InlineData(1, 3, "other_design")]
    public void The_fingerprint_must_be_that_of_the_design_or_of_its_first_shots(int skip, int count, string? code)
    {
        string folder = Record("1", "##$PULPROG= <renamed>", [0, 1, 2]);
        scratch.Write("1/pulseprogram", $"; {new ProgramName(ExportRecord.FingerprintOf(Design.Shots.Skip(skip).Take(count)), 1, 3)}");
        Assert.Equal(code, RawData.Read(folder, new() { Design = Design }).Warnings.SingleOrDefault()?.Code);
    }

    [Theory]
    [InlineData("vplist", "200u\n400u\n600u\n800u\n")]
    [InlineData("valist", "dB\n1\n1\n1\n1\n")]
    [InlineData("nuslist", "0\n2\n1\n3\n")]
    public void Damaged_lists_are_read_or_refused(string name, string text)
    {
        string folder = Record("1", name == "nuslist" ? "##$FnTYPE= 2" : "", [0, 1, 2, 3]);
        Damage.IsReadOrRefused(scratch.Write($"1/{name}", text), () => Reduce(folder), trials: 100);
    }

    private static FidReadings Reduce(params string[] folders) =>
        FidReducer.Reduce(RawData.ReadParts(folders, new() { Design = Design }), Design);

    private static void AssertShots(FidReadings readings, params int[] shots)
    {
        Assert.Equal(shots, readings.Signals.Readings.Select(reading => reading.ShotIndex));
        Assert.All(readings.Signals.Readings, reading => Near.Equal(0, (reading.Value - (1 + reading.ShotIndex)).Magnitude, 1e-3));
    }

    /// <summary>Each FID starts at its shot's number.</summary>
    private string Record(string name, string parameters, int[] shots, double lateS = 0, double gain = 1) =>
        new Spectrometer { Points = 64, RateHz = 1000, Delay = 0, Edge = Edge.Sharp, Gain = gain, DelayParameters = parameters }.Record(
            Directory.CreateDirectory(scratch[name]).FullName, [.. shots.Select(Func<double, Complex> (shot) =>
                time => (1 + shot) * Complex.Exp(new Complex(-3, Math.Tau * 207) * (time + lateS)))]);
}
