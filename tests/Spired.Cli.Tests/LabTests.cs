using Spired.Formats;

namespace Spired.Cli.Tests;

/// <summary>To the spectrometer and back.</summary>
public sealed class LabTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_real_nutation_experiment_gives_its_authors_RF_field()
    {
        string experiment = Require.Shared("data/bruker-nutation");
        scratch.Write("pulses.csv",
            "shot,ux_hz,uy_hz,duration_s\n" + string.Concat(Enumerable.Range(1, 16).Select(shot => $"{shot},1000,0,{125 * shot}e-6\n")));
        Run("design --pulses @pulses.csv --grid 41x1 --alpha -0.3:0.3 --offset-hz 0:0 -o @d.json").Succeeded();
        Outcome outcome =
            Outcome.Of("reconstruct", scratch["d.json"], experiment, "--calibrate", "--json", "-o", scratch["out"]).Succeeded();
        double Alpha(string figure) => outcome.Json.GetProperty("alpha").GetProperty(figure).GetProperty("value").GetDouble();
        Near.Equal(1010.6, 1000 * (1 + Alpha("median")), 5.7);
        Assert.InRange(Alpha("half_range68"), 0.02, 0.08);
        Assert.Contains("misfits by more than the noise", outcome.Error);
        Assert.Equal(16, Studies.Rows(scratch["out/readings.csv"]).Length);
    }

    [Theory]
    [InlineData("-o @p.csv", "p.played.json")]
    [InlineData("--format pulseq --pulseq-version 1.4 --dead-time-s 0 --adc-dwell-s 2e-5 -o @s.seq", "s.played.json")]
    [InlineData("--format bruker --reference-hz 500 -o @shapes", "shapes/played.json")]
    public void An_export_comes_with_the_played_design_and_the_cost_of_rounding(string flags, string played)
    {
        Design design = MakeDesign();
        var cost = Run($"export @d.json {flags} --raster-s 1e-4 --json").Succeeded().Json;
        double[] changes =
            [.. Durations(design).Zip(Durations(DesignFile.Read(scratch[played]).Design), (before, after) => Math.Abs(after - before))];
        Assert.InRange(changes.Max(), 1e-5, 1e-4);
        Assert.Equal(changes.Max(), cost.GetProperty("max_duration_change_s").GetDouble());
        Assert.InRange(cost.GetProperty("rounding_signal_change").GetDouble(), 1e-3, 1);
    }

    [Theory]
    [InlineData("-o @p.csv")]
    [InlineData("-o @s.seq")]
    [InlineData("--format bruker -o @shapes")]
    public void A_design_for_a_raster_loses_nothing_to_rounding(string flags)
    {
        MakeDesign("--raster-s 4e-6");
        var cost = Run($"export @d.json {flags} --json").Succeeded().Json;
        Assert.Equal((4e-6, 0), (cost.GetProperty("raster_s").GetDouble(), cost.GetProperty("rounding_signal_change").GetDouble()));
    }

    [Fact]
    public void An_exported_table_comes_back_as_the_same_pulses()
    {
        Design design = MakeDesign();
        Run("export @d.json --format csv -o @p.csv").Succeeded();
        Run("design --grid 2x2 --pulses @p.csv -o @back.json").Succeeded();
        Assert.Equal(design.Shots.SelectMany(shot => shot.Segments),
            DesignFile.Read(scratch["back.json"]).Design.Shots.SelectMany(shot => shot.Segments));
    }

    [Fact]
    public void Recovery_follows_T1()
    {
        MakeDesign("--t1-s 0.3 --t2-s 0.2");
        Assert.Empty(Run("export @d.json --format bruker -o @shapes").Succeeded().Error);
        Assert.Equal("1.5s", File.ReadLines(scratch["shapes/vdlist"]).First());
        Assert.Contains("less than 5 T1", Run("export @d.json --recovery-s 1 -o @s.seq").Succeeded().Error);
    }

    [Theory]
    [InlineData("-o @out", "--format")]
    [InlineData("--format csv -o @d.json", "overwrite an input")]
    [InlineData("--format bruker -o @d.json", "not a folder")]
    [InlineData("--format pulseq --raster-s 10 -o @out", "longer than the longest pulse")]
    [InlineData("--format pulseq --raster-s 1e-7 -o @out", "whole microseconds")]
    [InlineData("--format bruker --raster-s 1e-11 -o @out", "coarser raster")]
    [InlineData("--format bruker --pulseq-version 1.4 -o @out", "pulseq only")]
    public void A_faulty_export_is_refused_and_writes_nothing(string flags, string cause)
    {
        MakeDesign();
        Run($"export @d.json {flags}").Refused(cause);
        Assert.Equal([scratch["d.json"]], Directory.GetFileSystemEntries(scratch.Folder));
    }

    private static IEnumerable<double> Durations(Design design) =>
        design.Shots.SelectMany(shot => shot.Segments).Select(segment => segment.DurationS);

    private Design MakeDesign(string flags = "")
    {
        Run($"design --grid 2x2 --method random --shots 3 --segments 3 {flags} -o @d.json").Succeeded();
        return DesignFile.Read(scratch["d.json"]).Design;
    }

    private Outcome Run(string line) => Outcome.Of(scratch, line);
}
