using System.Numerics;
using System.Text;
using Spired.Formats;

namespace Spired.Cli.Tests;

/// <summary>From a design through an export, an independent instrument and its raw data, back to the sample.</summary>
public sealed class RoundTripTests : IDisposable
{
    private const string Calibration = "--pulse90-s 11.17e-6 --pulse90-w 10";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--segments 3 --shots 20 --readout 4:0.006", "@1")]
    [InlineData("--segments 3 --shots 70", "@2 @1")]
    [InlineData("--segments 1 --shots 40", "@1")]
    public void Bruker_experiments_give_the_sample_in_whatever_order_they_are_named(string flags, string experiments)
    {
        RunOnSpectrometer(flags, "", Phantom.OnGrid);
        AssertNoWarning(Reconstruct($"@b/played.json {experiments}"));
        Assert.InRange(Phantom.OnGrid.ErrorOf(scratch["out"]), 0, 0.01);
    }

    [Fact]
    public void An_experiment_of_another_export_is_noticed()
    {
        RunOnSpectrometer("--segments 3 --shots 20", "", Phantom.OnGrid);
        Run($"export @d.json --format bruker {Calibration} --raster-s 2e-5 -o @other");
        Assert.Contains("other_design", Reconstruct("@other/played.json @1 --json").Json.GetProperty("warning_codes").GetRawText());
    }

    [Fact]
    public void A_table_that_is_reconstructed_with_the_design_as_made_points_to_the_played_one()
    {
        Run("design --grid 4x4 --shots 12 --segments 2 --readout 6:0.004 --noise 1e-3 --refine 2 --iterations 20 -o @d.json");
        Run("export @d.json -o @scan.seq");
        Outcome Fit(string played, string given)
        {
            Run($"simulate @{played} --truth gaussian --continuous --noise 1e-3 -o @s.csv");
            return Outcome.Of(scratch, $"reconstruct @{given} @s.csv --noise 1e-3 -o @out --json").Succeeded();
        }
        Outcome slip = Fit("scan.played.json", "d.json"), rehearsal = Fit("d.json", "d.json");

        Assert.Equal("played_design_unused", RawDataTests.Codes(slip.Json)[0]);
        Assert.Contains(scratch["scan.played.json"], slip.Error);
        Assert.Empty(RawDataTests.Codes(rehearsal.Json));
        Assert.DoesNotContain("An export", Fit("scan.played.json", "scan.played.json").Error);
    }

    [Theory]
    [InlineData(true, false, "--conjugate")]
    [InlineData(false, true, "--mirror-offsets")]
    [InlineData(true, true, "--conjugate --mirror-offsets")]
    public void The_signs_are_applied_once(bool conjugates, bool mirrors, string signs)
    {
        RunOnSpectrometer("--segments 3 --shots 20 --readout 4:0.006", signs,
            Phantom.OnGrid with { Conjugates = conjugates, MirrorsOffsets = mirrors });
        foreach (string again in (string[])["", signs])
        {
            Reconstruct($"@b/played.json @1 {again}");
            Assert.InRange(Phantom.OnGrid.ErrorOf(scratch["out"]), 0, 0.01);
        }
    }

    [Theory]
    [InlineData("--readout 4:0.006", true)]
    [InlineData("--readout 4:0.006", false)]
    [InlineData("", true)]
    [InlineData("", false)]
    public void A_scanners_samples_give_the_sample_and_so_does_one_value_for_each_reading(string readout, bool allSamples)
    {
        Run($"design {Phantom.Problem} --method random --segments 3 --shots 20 {readout} -o @d.json");
        Run("export @d.json --raster-s 1e-5 -o @s.seq");
        Design played = DesignFile.Read(scratch["s.played.json"]).Design;
        var random = new SeededRandom(2);
        Complex[] samples = [.. new PulseqPlayer().Play(scratch["s.seq"]).Zip(played.Shots, (read, shot) => read.Shot.ReadoutS
                .Where(sampleS => allSamples || shot.ReadoutS.Any(timeS => Math.Abs(timeS - sampleS) < 1e-9))
                .Select(Phantom.OnGrid.After(read.Shot.Segments)))
            .SelectMany(signals => signals)
            .Select(signal => new Complex(2e-4, -1e-4) * (signal + 1e-3 * new Complex(random.Normal(), random.Normal())))];
        SaveNpy(samples, allSamples ? $"20, {samples.Length / 20}" : $"{samples.Length},");
        AssertNoWarning(Reconstruct("@s.played.json @raw.npy"));
        Assert.InRange(Phantom.OnGrid.ErrorOf(scratch["out"]), 0, 0.01);
    }

    private static void AssertNoWarning(Outcome outcome) => Assert.True(outcome.Error.Length == 0, outcome.Error);

    private void RunOnSpectrometer(string designFlags, string exportFlags, Phantom phantom)
    {
        Run($"design {Phantom.Problem} --method random {designFlags} -o @d.json");
        Run($"export @d.json --format bruker {Calibration} --raster-s 1e-5 {exportFlags} -o @b");
        foreach (var (place, experiment) in TopSpin.RunAll(scratch["b"]).Index())
            experiment.Record(scratch[$"{place + 1}"], phantom);
    }

    private void SaveNpy(Complex[] values, string shape)
    {
        string header = $"{{'descr': '<c16', 'fortran_order': False, 'shape': ({shape}), }}".PadRight(117) + "\n";
        File.WriteAllBytes(scratch["raw.npy"], [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header),
            .. values.SelectMany(value => BitConverter.GetBytes(value.Real).Concat(BitConverter.GetBytes(value.Imaginary)))]);
    }

    /// <summary>The sample's spins lie on the grid, which is what the paper's solver assumes.</summary>
    private Outcome Reconstruct(string inputs) => Run($"reconstruct {inputs} --solver constrained --calibrate -q -o @out");

    private Outcome Run(string line) => Outcome.Of(scratch, line).Succeeded();
}
