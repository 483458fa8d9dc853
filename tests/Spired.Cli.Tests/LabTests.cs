using Spired.Formats;

namespace Spired.Cli.Tests;

/// <summary>What all exports of pulses have in common: the played design, its rounding, and refusals.</summary>
public sealed class LabTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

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
        Assert.Empty(Run("export @d.json --format bruker --reference-hz 7000 -o @shapes").Succeeded().Error);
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
    [InlineData("--recovery-s 1 -o @out.csv", "pulseq or bruker only")]
    [InlineData("--format bruker --pulse90-s 1e-5 -o @out", "needs --pulse90-w")]
    [InlineData("--format bruker --pulse90-s 11.2 --pulse90-w 10 -o @out", "in seconds")]
    [InlineData("--format bruker --pulse90-w 10 --reference-hz 7000 -o @out", "one calibration")]
    [InlineData("-o @out.ave", "for a reconstruction")]
    public void A_faulty_export_is_refused_and_writes_nothing(string flags, string cause)
    {
        MakeDesign();
        Run($"export @d.json {flags}").Refused(cause);
        Assert.Equal([scratch["d.json"]], Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Theory]
    [InlineData("-o @scan.seq", "-o @scan.csv", "scan.played")]
    [InlineData("-o @scan.seq", "--adc-dwell-s 2e-5 -o @scan.seq", "scan.played")]
    [InlineData("-o @scan.csv", "--mirror-offsets -o @scan.csv", "scan.played")]
    [InlineData("--format bruker -o @b", "--format bruker --raster-s 1e-4 -o @b", "b/played")]
    public void A_different_played_design_is_announced_and_kept(string first, string second, string stem)
    {
        MakeDesign();
        string fingerprint = Run($"export @d.json {first} --json").Succeeded().Json.GetProperty("fingerprint").GetString()!;
        string played = File.ReadAllText(scratch[$"{stem}.json"]);
        Assert.DoesNotContain("played_design_replaced", Codes($"export @d.json {first}"));
        Assert.Contains(scratch[$"{stem}.{fingerprint}.json"], Run($"export @d.json {second} -q").Succeeded().Error);
        Assert.Equal(played, File.ReadAllText(scratch[$"{stem}.{fingerprint}.json"]));

        // Going back keeps the second one too, even where the two have one fingerprint.
        string later = File.ReadAllText(scratch[$"{stem}.json"]);
        Assert.Contains("played_design_replaced", Codes($"export @d.json {first}"));
        string[] kept = Directory.GetFiles(Path.GetDirectoryName(scratch[stem])!, "*played.*.json");
        Assert.Equal(((string[])[played, later]).Order(), kept.Select(File.ReadAllText).Order());
    }

    [Theory]
    [InlineData("-o @p.csv", "p.played.json", "p.csv")]
    [InlineData("-o @s.seq", "s.played.json", "s.seq")]
    [InlineData("--format bruker -o @b", "b/played.json", "b/setup.txt")]
    public void An_export_carries_its_played_designs_fingerprint(string flags, string played, string file)
    {
        MakeDesign();
        Run($"export @d.json {flags}").Succeeded();
        Assert.Contains(ExportRecord.FingerprintOf(DesignFile.Read(scratch[played]).Design.Shots), File.ReadAllText(scratch[file]));
    }

    [Theory]
    [InlineData("--format bruker --reference-hz 7000 -o @b")]
    [InlineData("--raster-s 1e-6 -o @p.csv")]
    public void A_pulse_that_vanishes_is_a_warning_with_a_raster_that_keeps_it(string flags)
    {
        WrapPulses(Enumerable.Range(1, 8).Select(shot => $"{shot},62500,0,{5 * shot}e-7"), "--grid 3x1 --offset-hz 0:0");
        string warning = Run($"export @d.json {flags} -q").Succeeded().Error;
        Assert.Contains("shot 1 vanishes", warning);
        Assert.Contains("--raster-s 5e-7.", warning);
        var mended = Run($"export @d.json {flags.Replace("--raster-s 1e-6", "")} --raster-s 5e-7 --json").Succeeded().Json;
        Assert.Equal(0, mended.GetProperty("max_duration_change_s").GetDouble());
        Assert.Contains("No finer raster", Run("export @d.json -o @s.seq").Succeeded().Error);
    }

    /// <summary>On the finer grid the design is singular, and has no noise gain to compare.</summary>
    [Theory]
    [InlineData("3x1")]
    [InlineData("21x1")]
    public void Rounding_that_makes_pulses_alike_is_a_warning_with_a_raster_that_works(string grid)
    {
        WrapPulses(["1,1000,0,0.0016", "2,1000,0,0.00185", "3,1000,0,0.0021", "4,1000,0,0.00235"], $"--grid {grid} --offset-hz 0:0");
        Assert.Equal(["rounding_harms"], Codes("export @d.json --raster-s 1e-3 -o @p.csv"));
        string advised = Run("export @d.json --raster-s 1e-3 -o @p.csv").Error.Trim().TrimEnd('.').Split(' ')[^1];
        Assert.Empty(Codes($"export @d.json --raster-s {advised} -o @q.csv"));
    }

    [Fact]
    public void Signal_that_decays_in_the_dead_time_is_not_blamed_on_the_raster()
    {
        WrapPulses(["1,25000,0,1e-5", "2,25000,0,3e-5", "3,25000,0,5e-5"], "--grid 2x1 --offset-hz 0:0 --t1-s 1 --t2-s 3e-4");
        Assert.Equal(["readings_delayed"], Codes("export @d.json -o @s.seq"));
        Assert.Empty(Codes("export @d.json --rf-ringdown-s 0 --adc-dead-time-s 0 --dead-time-s 5e-6 -o @t.seq"));
    }

    private string[] Codes(string line) => RawDataTests.Codes(Run($"{line} --json").Succeeded().Json);

    private void WrapPulses(IEnumerable<string> rows, string flags)
    {
        scratch.Write("own.csv", "shot,ux_hz,uy_hz,duration_s\n" + string.Join('\n', rows));
        Run($"design --pulses @own.csv --alpha -0.2:0.2 {flags} -o @d.json").Succeeded();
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
