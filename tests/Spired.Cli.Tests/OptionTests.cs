using Spired.Formats;

namespace Spired.Cli.Tests;

/// <summary>Units on values, flags that a method ignores, and what an extension takes from its design.</summary>
public sealed class OptionTests : IDisposable
{
    private const string Tiny = "design --method random --grid 2x2 -o @d.json";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--max-amplitude-hz 20kHz", "--max-amplitude-hz 20000")]
    [InlineData("--max-amplitude-hz 0.02MHz", "--max-amplitude-hz 20000")]
    [InlineData("--max-duration-s 5ms --raster-s 160ns", "--max-duration-s 0.005 --raster-s 1.6e-7")]
    [InlineData("--max-duration-s 1.5e3µs --t2-s 2s", "--max-duration-s 0.0015 --t2-s 2")]
    [InlineData("--offset-hz -1.1khz:250Hz", "--offset-hz -1100:250")]
    [InlineData("--readout 3:70us", "--readout 3:7e-5")]
    public void A_value_with_a_unit_is_exactly_the_plain_number(string withUnit, string plain) =>
        Assert.Equal(Designed($"{Tiny} {plain}"), Designed($"{Tiny} {withUnit}"));

    [Theory]
    [InlineData("max_duration_s = 5ms\noffset_hz = [-1kHz, 2 kHz]")]
    [InlineData("max_duration_s = 5 ms # short\noffset_hz = -1kHz:2kHz")]
    [InlineData("max_duration_s = \"5ms\"\noffset_hz = [\"-1kHz\", 2000]")]
    public void A_key_takes_a_unit_with_or_without_quotes(string keys)
    {
        scratch.Write("p.toml", keys);
        Assert.Equal(Designed($"{Tiny} --max-duration-s 0.005 --offset-hz -1000:2000"), Designed($"{Tiny} @p.toml"));
    }

    [Theory]
    [InlineData("--max-duration-s 5kHz", "is not a time")]
    [InlineData("--max-duration-s 5m", "is not a time")]
    [InlineData("--offset-hz 0:5ms", "is not a frequency")]
    [InlineData("--max-amplitude-hz 5mhz", "is not a frequency")]
    [InlineData("--tf 16ms", "is not a finite number")]
    public void A_unit_of_another_quantity_is_refused(string flag, string cause)
    {
        Outcome outcome = Outcome.Of(scratch, $"{Tiny} {flag}");
        Assert.Equal(2, outcome.Code);
        Assert.Contains($"{flag.Split(' ')[0]}: \"{flag.Split(' ')[1]}\" {cause}", outcome.Error);
    }

    [Theory]
    [InlineData("--tol1 1e-9")]
    [InlineData("--tol2 1e-3")]
    [InlineData("--orthonormalize")]
    public void A_flag_draws_a_warning_only_where_no_method_uses_it(string flag)
    {
        Outcome alone = Outcome.Of(scratch, $"design --method gra --grid 2x2 {flag} --json -o @d.json").Succeeded();
        Assert.Contains($"Leave out {flag.Split(' ')[0]}.", alone.Error);
        Assert.Equal("option_ignored", Assert.Single(alone.Json.GetProperty("warning_codes").EnumerateArray()).GetString());
        Assert.DoesNotContain("Leave out", Outcome.Of(scratch, $"run --method gra,ogra --grid 2x2 {flag} -o @run").Succeeded().Error);
    }

    [Theory]
    [InlineData(new[] { 0, 0.002, 0.004 })]
    [InlineData(new[] { 9e-5, 0.002091, 0.00409 })]
    [InlineData(new[] { 0.001, 0.0015, 0.007 })]
    [InlineData(new[] { 3e-4 })]
    public void Further_shots_are_read_when_the_earlier_ones_are(double[] readoutS)
    {
        var design = new Design(PaperUnits.Problem(2, 2, 10, 16, 4 * Math.PI, 0.2), [new Shot([new Segment(100, 0, 0.01)], readoutS)]);
        DesignFile.Write(scratch["played.json"], design, Inspector.Assess(design), "pulses");

        Outcome.Of(scratch, "design --extend @played.json --shots 2 --iterations 3 -o @more.json").Succeeded();

        Assert.Equal([readoutS, readoutS, readoutS],
            DesignFile.Read(scratch["more.json"]).Design.Shots.Select(shot => shot.ReadoutS.ToArray()));
    }

    [Theory]
    [InlineData("", "--segments 4 --readout 7:0.012 --noise 0.001 --refine 3")]
    [InlineData("--segments 1 --noise 0.01", "--readout 7:0.012 --refine 3")]
    [InlineData("--readout 2:1ms --refine 1", "--segments 4 --noise 0.001")]
    public void The_lab_choices_are_printed_as_the_flags_that_give_the_same_design(string stated, string chosen)
    {
        string line = $"design --grid 3x3 --shots 4 --iterations 3 {stated} -o @d.json";
        Assert.Contains($"--lab chose {chosen}.", Outcome.Of(scratch, $"{line} --lab").Succeeded().Error);
        Assert.Equal(File.ReadAllText(scratch["d.json"]), Designed($"{line} {chosen}"));
    }

    private string Designed(string line)
    {
        Outcome.Of(scratch, line).Succeeded();
        return File.ReadAllText(scratch["d.json"]);
    }
}
