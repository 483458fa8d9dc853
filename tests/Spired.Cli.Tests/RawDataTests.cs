using System.Text.Json;
using Spired.Formats;

namespace Spired.Cli.Tests;

/// <summary>Small experiments with a known answer. Those of eight pulses have a median α of 0.02, and half a 68% range of 0.04.</summary>
public sealed class RawDataTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static string Case(string path) => Path.Combine(Repository.Root, "tests", "Spired.Cli.Tests", "Cases", path);

    public static string[] Codes(JsonElement summary) =>
        [.. summary.GetProperty("warning_codes").EnumerateArray().Select(code => code.GetString()!)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("nus-order/1", 0, null)]
    [InlineData("receiver-dc-offset/1", 0, null)]
    [InlineData("vplist-differs/1", 0, "pulse_lengths_differ")]
    [InlineData("varian-arrayed-pw/nut.fid", 0, null)]
    [InlineData("real-only-integrals/signals.csv", 0, null)]
    [InlineData("line-off-carrier/1", 400, null)]
    public void The_field_is_found(string path, int offsetHz, string? code)
    {
        JsonElement summary = Reconstruct(path, $"--grid 21x1 --alpha -0.3:0.3 --offset-hz {offsetHz}:{offsetHz}").Json;
        double Alpha(string figure) => summary.GetProperty("alpha").GetProperty(figure).GetProperty("value").GetDouble();
        Near.Equal(0.02, Alpha("median"), 0.005);
        Near.Equal(0.04, Alpha("half_range68"), 0.005);
        Assert.InRange(summary.GetProperty("noise").GetDouble() / summary.GetProperty("gain").GetDouble(), 0, 3e-4);
        Assert.Equal(code, Codes(summary).SingleOrDefault());
    }

    [Fact]
    public void A_line_off_the_carrier_is_named()
    {
        Outcome outcome = Reconstruct("line-off-carrier/1", "--grid 21x1 --alpha -0.3:0.3 --offset-hz 0:0", "--instrument none");
        Assert.Equal("band_empty", Codes(outcome.Json)[0]);
        Assert.Contains("+400 Hz", outcome.Error);
    }

    [Fact]
    public void A_line_beside_the_band_is_removed()
    {
        Reconstruct("neighbour-line-amplified/1", "--grid 1x5 --alpha 0:0 --offset-hz -40:40", "--solver svd",
            "neighbour-line-amplified/pulses.csv");
        Reading reading = SignalsFile.Read(scratch["out/readings.csv"], DesignFile.Read(scratch["d.json"]).Design).Readings[0];
        Near.Equal(0, (reading.Value - 1e5).Magnitude, 3 * reading.Sigma!.Value);
        Assert.InRange(reading.Sigma.Value, 50, 300);
    }

    [Fact]
    public void A_list_of_voxels_is_a_truth()
    {
        MakeDesign("--grid 21x1 --alpha -0.3:0.3 --offset-hz 0:0");
        File.Copy(Case("voxel-list/voxels.csv"), scratch["voxels.csv"]);
        scratch.Write("spins.csv", "alpha,offset_hz,probability\n0.01,3.5,1\n-0.04,-8,1\n0.03,12,1\n");
        Assert.Contains("1 of the 4 rows", Outcome.Of(scratch, "simulate @d.json --truth @voxels.csv -o @a.csv").Succeeded().Error);
        Outcome.Of(scratch, "simulate @d.json --truth @spins.csv -o @b.csv").Succeeded();
        Assert.Equal(File.ReadAllText(scratch["b.csv"]), File.ReadAllText(scratch["a.csv"]));
    }

    [Fact]
    public void An_array_of_FIDs_needs_its_dwell_time_and_then_gives_what_the_folder_does()
    {
        double Median(Outcome outcome) =>
            outcome.Succeeded().Json.GetProperty("alpha").GetProperty("median").GetProperty("value").GetDouble();
        double expected = Median(Reconstruct("varian-arrayed-pw/nut.fid", "--grid 21x1 --alpha -0.3:0.3 --offset-hz 0:0"));
        var points = RawData.Read(Case("varian-arrayed-pw/nut.fid")).Rows.SelectMany(fid => fid.Coils[0]).ToArray();
        NpyFile.Write(scratch["f.npy"],
            new NumericArray("", [8, 128], [.. points.Select(m => m.Real)], [.. points.Select(m => m.Imaginary)]));
        Outcome.Of(scratch, "reconstruct @d.json @f.npy --calibrate -o @again").Refused("--dwell-s");
        Near.Equal(expected, Median(Outcome.Of(scratch, "reconstruct @d.json @f.npy --dwell-s 5e-4 --calibrate --json -o @again")), 1e-9);
    }

    private void MakeDesign(string problem, string pulses = "pulses.csv") =>
        Outcome.Of(["design", "--pulses", Case(pulses), .. Outcome.Words(scratch, $"{problem} -o @d.json")]).Succeeded();

    private Outcome Reconstruct(string path, string problem, string flags = "", string pulses = "pulses.csv")
    {
        MakeDesign(problem, pulses);
        return Outcome.Of(["reconstruct", scratch["d.json"], Case(path), .. Outcome.Words(scratch, $"{flags} --calibrate --json -o @out")])
            .Succeeded();
    }
}
