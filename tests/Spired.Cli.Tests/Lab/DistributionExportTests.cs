using System.Globalization;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Spired.Cli.Tests;

public sealed class DistributionExportTests : IDisposable
{
    private const string Header = "alpha,offset_hz,probability\n", Table = Header + "-0.1,20,0.25\n-0.1,30,0.5\n0,20,0\n0.1,-5,0.25\n";

    private readonly Scratch scratch = new();

    public DistributionExportTests() => scratch.Write("distribution.csv", Table);

    public void Dispose() => scratch.Dispose();

    /// <summary>SIMPSON refuses a blank line in the one file, and a weight of 0 in the other.</summary>
    [Theory]
    [InlineData("--format simpson -o @out", "out", "shift_1_iso rfs weight\n-20 0.9 0.25\n-30 0.9 0.5\n5 1.1 0.25\n")]
    [InlineData("--mirror-offsets -o @j.ave", "j.ave", "shift_1_iso rfs weight\n30 0.9 0.5\n20 0.9 0.25\n-5 1.1 0.25\n")]
    [InlineData("-o @p.rf", "p.rf", "2 1\n0.9 0.75\n1.1 0.25\n")]
    public void Simpsons_files_have_its_layouts(string flags, string file, string expected)
    {
        Export(flags);
        string[] lines = File.ReadAllText(scratch[file]).Split('\n');
        Assert.Equal(expected.Split('\n')[0], lines[0]);
        Assert.Equal(expected.Split('\n').Order(), lines.Order());
    }

    [Fact]
    public void Spinach_gets_power_levels_in_radians_a_second_and_offsets_in_Hz()
    {
        Export("--members 4 --nominal-hz 500 -o @e.m");
        Assert.Equal(
            [
                "rf_scale = [0.9 0.9 0.9 1.1];", "offset_hz = [20 30 30 -5];",
                "control.pwr_levels = 2*pi*500*rf_scale;", "control.offsets = {offset_hz};",
            ],
            File.ReadLines(scratch["e.m"]).Where(line => line.Length > 0 && line[0] != '%'));
    }

    [Theory]
    [InlineData(0, 16)]
    [InlineData(0, 64)]
    [InlineData(0.9, 16)]
    [InlineData(-0.6, 64)]
    public void Equal_members_keep_a_Gaussians_means_widths_and_correlation(double correlation, int members)
    {
        double[] steps = [.. Enumerable.Range(-25, 51).Select(step => step / 5.0)];
        double Density(double x, double y) => Math.Exp(-(x * x - 2 * correlation * x * y + y * y) / (2 - 2 * correlation * correlation));
        scratch.Write("distribution.csv",
            Header + string.Concat(steps.SelectMany(_ => steps, (x, y) => Invariant($"{0.02 + 0.05 * x},{15 + 8 * y},{Density(x, y)}\n"))));
        Export($"--format members --members {members} -o @m.csv");
        double[] Column(int place) =>
            [.. File.ReadLines(scratch["m.csv"]).Skip(1).Select(row => double.Parse(row.Split(',')[place], CultureInfo.InvariantCulture))];
        double[] alpha = Column(0), offsetHz = Column(1);
        Assert.Equal(Enumerable.Repeat(1.0 / members, members), Column(2));
        Near.Equal([0.02, 15, 1.02], [alpha.Mean(), offsetHz.Mean(), Column(3).Mean()], 1e-9);
        Near.Equal([1, 1], [alpha.PopulationStandardDeviation() / 0.05, offsetHz.PopulationStandardDeviation() / 8], 0.02);
        Near.Equal(correlation, Correlation.Pearson(alpha, offsetHz), 0.03);
    }

    [Fact]
    public void The_fine_distribution_is_taken_unless_an_earlier_run_left_it()
    {
        scratch.Write("distribution_fine.csv", Header + "0,0,1\n");
        int Rows() => Export("-o @j.ave --json").Json.GetProperty("rows").GetInt32();
        Assert.Equal(1, Rows());
        scratch.Write("summary.json", """{ "files": ["distribution.csv"], "receive": "reciprocal" }""");
        Assert.Equal(3, Rows());
        Assert.Contains("--receive uniform", Export("-o @j.ave").Error);
    }

    [Fact]
    public void What_is_no_distribution_is_refused()
    {
        Run("--format members -o @distribution.csv").Refused("overwrite an input");
        Run("-o @e.m").Refused("--nominal-hz");
        Run("-o @s.seq").Refused("needs a design");
        scratch.Write("distribution.csv", Header + "0,0,1.2\n0,1,-0.2\n");
        Run("-o @j.ave").Refused("distribution.csv", "probability");
        File.Delete(scratch["distribution.csv"]);
        Run("-o @j.ave").Refused("holds no distribution.csv");
    }

    private Outcome Run(string flags) => Outcome.Of(["export", scratch.Folder, .. Outcome.Words(scratch, flags)]);

    private Outcome Export(string flags) => Run(flags).Succeeded();
}
