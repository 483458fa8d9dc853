using System.Globalization;
using System.Text.Json;
using static Spired.Cli.Tests.RawDataTests;

namespace Spired.Cli.Tests;

public sealed class NutationCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_real_experiment_gives_its_authors_field_with_no_flag_and_no_warning()
    {
        JsonElement summary = Run(Require.Shared("data/bruker-nutation")).Succeeded().Json;
        Assert.InRange(Field(summary, "mode"), 995, 1025);
        Assert.InRange(Field(summary, "mean"), 800, 950);
        Assert.InRange(summary.GetProperty("residual_rms").GetDouble() / summary.GetProperty("noise").GetDouble(), 0.5, 1.5);
        Assert.Equal("sigmas", summary.GetProperty("noise_source").GetString());
        Assert.Empty(Codes(summary));
    }

    [Theory]
    [InlineData("varian-arrayed-pw/nut.fid", "", 0)]
    [InlineData("vplist-differs/1", "", 0)]
    [InlineData("nus-order/1", "--durations-s 250us:2ms", 0)]
    [InlineData("receiver-dc-offset/1", "--durations-s 250us:2ms", 0)]
    [InlineData("line-off-carrier/1", "--durations-s 250us:2ms", 400)]
    [InlineData("real-only-integrals/signals.csv", "--pulses @pulses.csv", 0)]
    public void Every_kind_of_input_gives_the_field_and_a_report_without_offsets(string path, string flags, double lineHz)
    {
        File.Copy(Case("pulses.csv"), scratch["pulses.csv"]);
        JsonElement summary = Run(Case(path), flags).Succeeded().Json;
        Near.Equal(1020, Field(summary, "median"), 5);
        Near.Equal(1020, Field(summary, "mode"), 15);
        Near.Equal(0.25, Field(summary, "mode") * summary.GetProperty("pulse90_s").GetProperty("value").GetDouble(), 1e-12);
        Near.Equal(lineHz, summary.GetProperty("line_hz").GetDouble(), 0.5);
        Assert.Empty(Codes(summary));
        string report = File.ReadAllText(scratch["out/report.html"]).Replace(Case(path), "");
        Assert.Equal(2, report.Split("<figure>").Length - 1);
        Assert.DoesNotContain("offset", report, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("nus-order/1", "", "--durations-s")]
    [InlineData("nus-order/1", "--durations-s 1ms:1ms", "two different lengths")]
    [InlineData("nus-order/1", "--durations-s 1ms:2ms --pulses @p.csv", "Use one of them")]
    [InlineData("nus-order/1", "--durations-s 1ms:2ms --line-hz 5kHz", "outside the recorded")]
    [InlineData("nus-order/1", "--pulses @p.csv", "8 FIDs")]
    [InlineData("neighbour-line-amplified/1", "--durations-s 1ms:2ms", "at least 4")]
    [InlineData("real-only-integrals/signals.csv", "--durations-s 1ms:2ms --band-hz 50", "FIDs only")]
    public void What_cannot_be_analysed_is_refused_and_nothing_is_written(string path, string flags, string cause)
    {
        scratch.Write("p.csv", "shot,ux_hz,uy_hz,duration_s\n1,100,0,1e-3\n");
        Run(Case(path), flags).Refused(cause);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData(1e-4, false, null)]
    [InlineData(100, false, "pulses_last_seconds")]
    [InlineData(1e-4, true, "magnitude_curve")]
    public void A_curve_in_other_units_or_without_its_signs_is_named_as_such(double stepS, bool isMagnitude, string? code)
    {
        WriteCurve(scratch["curve.csv"], stepS, isMagnitude);
        Assert.Equal(code, Codes(Run(scratch["curve.csv"]).Succeeded().Json).FirstOrDefault());
    }

    [Fact]
    public void An_export_of_a_nutation_says_which_field_its_scales_count_from()
    {
        WriteCurve(scratch["curve.csv"]);
        Run(scratch["curve.csv"]).Succeeded();
        JsonElement export = Outcome.Of(scratch, "export @out --format members --members 1 -o @members.csv --json").Succeeded().Json;
        double scale = double.Parse(File.ReadLines(scratch["members.csv"]).Last().Split(',')[^1], CultureInfo.InvariantCulture);
        Near.Equal(1e4 / Math.Tau, scale * export.GetProperty("nominal_hz").GetDouble(), 10);
    }

    /// <summary>A Gaussian spread of fields around one radian a step, rounded to three decimals.</summary>
    internal static void WriteCurve(string path, double stepS = 1e-4, bool isMagnitude = false) => File.WriteAllLines(path, Enumerable
        .Range(1, 24)
        .Select(step => (Step: step, Value: Math.Sin(step) * Math.Exp(-0.002 * step * step)))
        .Select(point => FormattableString.Invariant($"{point.Step * stepS},{(isMagnitude ? Math.Abs(point.Value) : point.Value):F3}"))
        .Prepend("duration_s,x"));

    private static double Field(JsonElement summary, string figure) =>
        summary.GetProperty("field_hz").GetProperty(figure).GetProperty("value").GetDouble();

    private Outcome Run(string path, string flags = "") =>
        Outcome.Of(["nutation", path, .. Outcome.Words(scratch, $"{flags} --json -o @out")]);
}
