using System.Globalization;
using System.Text.Json;
using Spired.Formats;

namespace Spired.Cli.Tests;

/// <summary>run, simulate and reconstruct, judged by the files that they leave.</summary>
public sealed class PipelineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Plain_run_gives_the_papers_example()
    {
        Outcome outcome = Outcome.Of(scratch, "run -o @out").Succeeded();
        JsonElement summary = JsonElement.Parse(File.ReadAllText(scratch["out/summary.json"]));
        var methods = summary.GetProperty("methods").EnumerateArray().ToDictionary(method => method.GetProperty("method").GetString()!);
        double Figure(string method, string name) => methods[method].GetProperty(name).GetDouble();

        Assert.Equal(["gra", "ogra", "random", "optimal"], methods.Keys);
        Assert.Equal("constrained", summary.GetProperty("solver").GetString());
        Assert.Equal(100, Figure("gra", "shots"));
        Assert.InRange(Figure("gra", "condition_number"), 1, 4e6);
        Assert.InRange(Figure("ogra", "shots"), 50, 53);
        Assert.InRange(Figure("optimal", "error_noisy"), 1e-4, Figure("gra", "error_noisy") / 2);
        double[] truth = Column("out/true_distribution.csv", 2);
        foreach (string method in methods.Keys)
        {
            Assert.Matches($@"\n{method} +{Figure(method, "shots")} ", outcome.Out);
            Assert.InRange(Distance(truth, Column($"out/{method}/distribution.csv", 2)), 0, 1e-8);
            Assert.Equal(Distance(truth, Column($"out/{method}/distribution_noisy.csv", 2)), Figure(method, "error_noisy"), 1e-12);
        }
        Assert.All(summary.GetProperty("files").EnumerateArray(), file => Assert.True(File.Exists(scratch[$"out/{file}"])));
        Assert.Empty(Directory.GetFiles(scratch["out"], "*.checkpoint", SearchOption.AllDirectories));
    }

    [Fact]
    public void Run_with_a_stated_noise_equals_the_three_commands()
    {
        const string Sample = "--truth peaks --spins 1e4 --noise 0.01 --gain 50 --phase-deg 20 --seed 4";
        Outcome.Of(scratch, $"run --grid 3x3 --method gra --calibrate {Sample} -o @run").Succeeded();
        Outcome.Of(scratch, $"simulate @run/gra/design.json {Sample} -o @signals.csv").Succeeded();
        Outcome.Of(scratch,
            "reconstruct @run/gra/design.json @signals.csv --solver constrained --calibrate --noise 0.5 -o @out").Succeeded();
        Assert.Equal(File.ReadAllText(scratch["signals.csv"]), File.ReadAllText(scratch["run/gra/signals.csv"]));
        Assert.Equal(File.ReadAllText(scratch["out/distribution.csv"]), File.ReadAllText(scratch["run/gra/distribution.csv"]));
    }

    [Fact]
    public void Run_gives_each_method_the_settings_meant_for_it()
    {
        JsonElement summary = Outcome.Of(scratch,
            "run --grid 3x2 --shots 4 --segments 2 --iterations 5 --basis overcomplete --noise 0 -o @out --json").Succeeded().Json;
        JsonElement[] methods = [.. summary.GetProperty("methods").EnumerateArray()];
        string Option(int method, string name) => methods[method].GetProperty("options").GetProperty(name).ToString();
        Assert.Equal([5, 4, 4], methods.Where((_, i) => i != 1).Select(method => method.GetProperty("shots").GetInt32()));
        Assert.Equal(("canonical", "overcomplete", "2", "2", ""),
            (Option(0, "basis"), Option(1, "basis"), Option(2, "segments"), Option(3, "segments"), Option(3, "iterations")));
        Assert.Equal(JsonValueKind.Null, methods[0].GetProperty("error_noisy").ValueKind);
    }

    [Theory]
    [InlineData("test1 --continuous", "constrained")]
    [InlineData("@p.toml", "constrained")]
    [InlineData("@p.toml --continuous", "regularized")]
    public void Run_keeps_the_papers_solver_unless_a_files_truth_is_off_the_grid(string problem, string solver)
    {
        scratch.Write("p.toml", "tf = 8");
        JsonElement summary = Outcome.Of(scratch, $"run {problem} --grid 3x3 --method gra -o @out --json").Succeeded().Json;
        Assert.Equal(solver, summary.GetProperty("solver").GetString());
    }

    [Theory]
    [InlineData("alpha-first", new[] { 1.0, 3, 5, 2, 4, 6 })]
    [InlineData("offset-first", new[] { 1.0, 2, 3, 4, 5, 6 })]
    public void A_truth_vector_comes_back_through_array_files(string order, double[] expected)
    {
        MatWriter.Write(scratch["t.mat"], [new("P_star", [1, 1], [1]), new("mine", [6, 1], [1, 2, 3, 4, 5, 6])]);
        Outcome.Of(scratch, "design --method gra --grid 2x3 -o @d.json").Succeeded();
        Outcome.Of(scratch,
            $"simulate @d.json --truth @t.mat --variable mine --vector-order {order} -o @s.npy --save-truth @t.csv").Succeeded();
        Outcome.Of(scratch, "reconstruct @d.json @s.npy --solver svd --save npy,mat -o @out").Succeeded();
        double[] wanted = [.. expected.Select(weight => weight / 21)];
        Assert.InRange(Distance(wanted, Column("t.csv", 2)), 0, 1e-15);
        Assert.InRange(Distance(wanted, Column("out/distribution.csv", 2)), 0, 1e-10);
        Assert.Equal(Column("out/distribution.csv", 2),
            NpyFile.Parse(File.ReadAllBytes(scratch["out/distribution.npy"]), maxValues: 6).Real);
        Assert.True(File.Exists(scratch["out/distribution.mat"]));
    }

    [Fact]
    public void Reconstruct_is_regularized_by_default_and_takes_its_settings()
    {
        Outcome.Of(scratch, "design --grid 4x3 --segments 2 --shots 12 -o @d.json").Succeeded();
        Outcome.Of(scratch, "simulate @d.json --continuous --noise 1e-3 --gain 3e4 --phase-deg 40 -o @s.csv").Succeeded();
        Design design = DesignFile.Read(scratch["d.json"]).Design;
        SignalsFile.Write(scratch["s.csv"], new Signals(SignalsFile.Read(scratch["s.csv"], design).Readings
            .Select(reading => reading with { Value = System.Numerics.Complex.Conjugate(reading.Value) })));
        Outcome outcome = Outcome.Of(scratch,
            "reconstruct @d.json @s.csv --calibrate --conjugate --noise 30 --penalty-weight 2.5 --refine 2 "
            + "--max-iterations 500 -o @out --json").Succeeded();

        ReconstructionResult expected = Reconstructor.Run(design, SignalsFile.Read(scratch["s.csv"], design),
            new ReconstructionOptions
            {
                Calibrate = true,
                Conjugate = true,
                Noise = 30,
                PenaltyWeight = 2.5,
                Refine = 2,
                MaxIterations = 500
            });
        Assert.Equal(expected.Distribution.Probability, Column("out/distribution.csv", 2));
        Assert.Equal(expected.Upper!.Probability, Column("out/distribution.csv", 4));
        Assert.Equal(expected.Fine!.Probability, Column("out/distribution_fine.csv", 2));
        Assert.Equal(expected.OffsetHz.Median.Lower,
            outcome.Json.GetProperty("offset_hz").GetProperty("median").GetProperty("lower").GetDouble());
        Assert.Equal(File.ReadAllText(scratch["out/summary.json"]), outcome.Out);
    }

    [Fact]
    public void A_truth_in_other_units_earns_a_warning()
    {
        scratch.Write("t.csv", "alpha,offset_hz,probability\n0,12.6,3\n0,200,1\n");
        Outcome.Of(scratch, "design --method gra --grid 2x2 -o @d.json").Succeeded();
        Assert.Contains("warning: 75% of the truth lies beyond",
            Outcome.Of(scratch, "simulate @d.json --truth @t.csv -o @s.csv").Succeeded().Error);
    }

    private static double Distance(double[] one, double[] other)
    {
        Assert.Equal(one.Length, other.Length);
        return Math.Sqrt(one.Zip(other, (p, q) => (p - q) * (p - q)).Sum());
    }

    private double[] Column(string file, int column) =>
        [.. File.ReadLines(scratch[file]).Skip(1).Select(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture))];
}
