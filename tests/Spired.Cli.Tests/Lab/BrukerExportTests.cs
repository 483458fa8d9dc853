using System.Globalization;
using Spired.Formats;

namespace Spired.Cli.Tests;

public sealed class BrukerExportTests : IDisposable
{
    private const string Calibration = "--pulse90-s 11.17e-6 --pulse90-w 10";

    private readonly Scratch scratch = new();

    private Design Played => DesignFile.Read(scratch["b/played.json"]).Design;

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--segments 3 --shots 64", new[] { 64 })]
    [InlineData("--segments 3 --shots 65", new[] { 64, 1 })]
    [InlineData("--segments 1 --shots 70 --bound disc", new[] { 62, 8 })]
    public void The_programs_play_the_design_on_any_probe(string flags, int[] rows)
    {
        Export($"--method random {flags} --raster-s 1e-4");
        foreach (var (p1Us, plw1W) in ((double, double)[])[(11.17, 10), (40, 250)])
        {
            TopSpin[] experiments = TopSpin.RunAll(scratch["b"], p1Us, plw1W);
            Assert.Equal(rows, experiments.Select(experiment => experiment.Rows.Count));
            Assert.All(experiments, experiment => Assert.Equal(5, experiment.RecoveryS));
            Phantom.OnGrid.AssertPlays(Played, experiments.SelectMany(experiment => experiment.Rows), 1e-7);
        }
    }

    [Fact]
    public void Rectangular_pulses_and_pauses_need_no_shapes()
    {
        // A long nutation series at two phases, then a pause, a pulse of no length, and one field in two segments.
        string[] rows = [.. Enumerable.Range(1, 200).Select(shot => $"{shot},{(shot % 2 == 0 ? "-300,400" : "500,0")},{shot}e-5"),
            "201,0,0,1e-3", "202,500,0,0", "203,0,-20,1e-3", "203,0,-20,2e-3"];
        scratch.Write("own.csv", "shot,ux_hz,uy_hz,duration_s\n" + string.Join('\n', rows));
        Export("--pulses @own.csv");
        Assert.False(Directory.Exists(scratch["b/lists/wave"]));
        Phantom.OnGrid.AssertPlays(Played, Assert.Single(TopSpin.RunAll(scratch["b"])).Rows, 1e-7);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_probe_that_is_too_weak_gets_no_pulse_and_no_power_above_plw1(int segments)
    {
        Export($"--method random --shots 20 --segments {segments}");
        TopSpin weak = Assert.Single(TopSpin.RunAll(scratch["b"], p1Us: 1000, plw1W: 2));
        Assert.Empty(weak.Rows);
        Assert.Contains("more power than plw1", Assert.Single(weak.Printed));
        Assert.Equal(2, weak.MostW);
    }

    [Fact]
    public void A_calibration_gives_each_shots_watts_the_peak_and_the_duty_cycle()
    {
        scratch.Write("own.csv", "shot,ux_hz,uy_hz,duration_s\n1,500,0,0.002\n2,0,250,0.01\n");
        Outcome outcome = Export("--pulses @own.csv", $"{Calibration} --recovery-s 0.99 --json");
        double peakW = 10 * Math.Pow(4 * 11.17e-6 * 500, 2);
        double Figure(string name) => outcome.Json.GetProperty(name).GetDouble();
        Near.Equal([peakW, 0.01, peakW / 4 * 0.01], [Figure("peak_w"), Figure("duty_cycle"), Figure("mean_w")], 1e-12);
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        Near.Equal([peakW, peakW / 4], [.. File.ReadLines(scratch["b/shots.csv"]).Skip(1).Select(row => Number(row.Split(',')[6]))], 1e-12);
        Near.Equal([peakW, peakW / 4],
            [.. File.ReadLines(scratch["b/valist"]).Skip(1).Select(db => Math.Pow(10, -Number(db) / 10))], 1e-12);
        Near.Equal(peakW, Assert.Single(TopSpin.RunAll(scratch["b"])).MostW, 1e-12);
        Assert.Empty(outcome.Error);
        Assert.Contains("0.004991 W", File.ReadAllText(scratch["b/setup.txt"]));
    }

    [Fact]
    public void Without_a_calibration_the_terminal_and_the_folder_warn_of_the_power()
    {
        Assert.Contains("0 dB at 1 W", Export("--method random --shots 3", "-q").Error);
        Assert.Contains("WARNING: The power is not calibrated", File.ReadAllText(scratch["b/setup.txt"]));
        Export("--method random --shots 3", Calibration);
        Assert.DoesNotContain("WARNING", File.ReadAllText(scratch["b/setup.txt"]));
    }

    [Fact]
    public void Reversed_phases_play_as_meant_where_the_offsets_are_mirrored()
    {
        Export("--method random --shots 6 --segments 2", "--conjugate --mirror-offsets");
        Phantom.OnGrid.AssertPlays(Played,
            Assert.Single(TopSpin.RunAll(scratch["b"])).Rows.Select(row => row.Select(part => part with { UyHz = -part.UyHz })), 1e-7);
    }

    private Outcome Export(string designFlags, string exportFlags = "")
    {
        Outcome.Of(scratch, $"design {Phantom.Problem} {designFlags} -o @d.json").Succeeded();
        return Outcome.Of(scratch, $"export @d.json --format bruker {exportFlags} -o @b").Succeeded();
    }
}
