using System.Text.Json;
using Spired.Formats;

namespace Spired.Cli.Tests;

public sealed class DesignCommandTests : IDisposable
{
    private const string Pulses = "shot,ux_hz,uy_hz,duration_s\n1,300,-400,0.001\n1,0,0,0.002\n2,100,0,0.0025\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_greedy_setting_reaches_the_library() => AssertDesignedAs(
        "--method ogra --basis overcomplete --fit svd --orthonormalize --tol1 1e-13 --tol2 1e-3 --tol-svd 1e-9 --iterations 7 "
        + "--shots 5 --seed -3",
        new DesignOptions
        {
            Method = DesignMethod.Ogra,
            Seed = -3,
            Iterations = 7,
            Shots = 5,
            Greedy = new()
            {
                Basis = Basis.Overcomplete,
                Fit = FittingStep.Svd,
                Orthonormalize = true,
                Tol1 = 1e-13,
                Tol2 = 1e-3,
                TolSvd = 1e-9
            },
        });

    [Fact]
    public void Every_optimal_setting_reaches_the_library() => AssertDesignedAs(
        "--segments 2 --readout 3:0.004 --noise 0.002 --target-error 0.01 --refine 2 --raster-s 1e-5 --iterations 9 --shots 6",
        new DesignOptions
        {
            Segments = 2,
            Readout = new(3, 0.004),
            Noise = 0.002,
            TargetError = 0.01,
            Refine = 2,
            RasterS = 1e-5,
            Iterations = 9,
            Shots = 6,
        });

    [Fact]
    public void A_basis_comes_from_a_file_by_its_variable_and_order()
    {
        double[] Unit(int one) => [.. Enumerable.Range(0, 9).Select(point => point == one ? 1.0 : 0)];
        MatWriter.Write(scratch["b.mat"], [new("other", [1, 1], [1]), new("phi", [2, 9], [.. Unit(1), .. Unit(5)])]);
        AssertDesignedAs("--method gra --basis @b.mat --variable phi --vector-order offset-first",
            new DesignOptions { Method = DesignMethod.Gra, Greedy = new() { Basis = Basis.From([Unit(1), Unit(5)]) } });
    }

    [Fact]
    public void The_file_is_the_same_at_any_thread_count()
    {
        Outcome.Of(scratch, "design --method ogra --grid 5x4 --backend cpu --threads 1 -o @one.json").Succeeded();
        Outcome.Of(scratch, "design --method ogra --grid 5x4 --backend cpu --threads 3 -o @three.json").Succeeded();
        Assert.Equal(File.ReadAllText(scratch["one.json"]), File.ReadAllText(scratch["three.json"]));
    }

    [Theory]
    [InlineData("", 400, 0.003, AmplitudeBound.Box)]
    [InlineData("test2", 400, 0.003, AmplitudeBound.Box)]
    [InlineData("--bound disc", 500, 0.003, AmplitudeBound.Disc)]
    [InlineData("--max-amplitude-hz 1000", 1000, 0.003, AmplitudeBound.Box)]
    [InlineData("--tf 1", 400, 0.01, AmplitudeBound.Box)]
    public void Limits_that_are_not_stated_follow_from_the_pulses(string flags, double amplitudeHz, double durationS, AmplitudeBound bound)
    {
        scratch.Write("p.csv", Pulses);
        JsonElement summary = Outcome.Of(scratch, $"design {flags} --pulses @p.csv --readout 2:0.1 --grid 3x1 -o @d.json --json")
            .Succeeded().Json;
        Design design = DesignFile.Read(scratch["d.json"]).Design;
        Assert.Equal(new PulseLimits(amplitudeHz, durationS, bound), design.Problem.Limits);
        Assert.Equal([new(300, -400, 0.001), new(0, 0, 0.002)], design.Shots[0].Segments);
        Assert.Equal([0, 0.1], design.Shots[1].ReadoutS);
        Assert.Equal("pulses", summary.GetProperty("method").GetString());
    }

    [Theory]
    [InlineData("--max-amplitude-hz 399", "Shot 1 has an amplitude of 400 Hz")]
    [InlineData("--tf 0.28", "Shot 1 has a duration of 0.003 s")]
    [InlineData("--bound x", "Shot 1 has a field along y")]
    public void Pulses_beyond_a_stated_limit_are_refused(string flags, string cause)
    {
        scratch.Write("p.csv", Pulses);
        Outcome.Of(scratch, $"design --pulses @p.csv {flags} -o @d.json").Refused(cause);
    }

    [Fact]
    public void An_extension_keeps_the_problem_the_shots_and_their_shape()
    {
        Outcome.Of(scratch,
            "design --method random --grid 3x4 --offset-hz -9:30 --t2-s 1 --shots 3 --segments 2 --readout 2:0.01 -o @a.json").Succeeded();
        Outcome.Of(scratch, "design --extend @a.json --shots 2 -o @b.json").Succeeded();
        var (first, second) = (DesignFile.Read(scratch["a.json"]).Design, DesignFile.Read(scratch["b.json"]).Design);
        Assert.Equal(first.Problem.Grid.OffsetHz.ToArray(), second.Problem.Grid.OffsetHz);
        Assert.Equal(first.Problem.Relaxation, second.Problem.Relaxation);
        Assert.Equal(first.Shots.SelectMany(shot => shot.Segments), second.Shots.Take(3).SelectMany(shot => shot.Segments));
        Assert.Equal(Enumerable.Repeat((2, 2), 5), second.Shots.Select(shot => (shot.Segments.Length, shot.ReadoutS.Length)));
    }

    [Fact]
    public void An_extension_keeps_to_the_designs_raster()
    {
        Outcome.Of(scratch, "design --grid 1x4 --segments 2 --raster-s 1e-3 -o @a.json").Succeeded();
        Outcome.Of(scratch, "design --extend @a.json --shots 2 -o @b.json").Succeeded();
        Assert.All(DesignFile.Read(scratch["b.json"]).Design.Shots.SelectMany(shot => shot.Segments),
            segment => Assert.Equal(Math.Round(segment.DurationS, 3), segment.DurationS, 1e-15));
    }

    [Fact]
    public void The_default_design_determines_a_grid_on_resonance() => Assert.Equal(9,
        Outcome.Of(scratch, "design --grid 9x1 --offset-hz 0:0 --json -o @a.json").Succeeded().Json.GetProperty("rank").GetInt32());

    [Fact]
    public void Inspect_agrees_with_a_hand_calculation()
    {
        // On resonance a quarter turn gives |m| = 1, so W = 2 for two such shots on one point.
        scratch.Write("p.csv", "shot,ux_hz,uy_hz,duration_s\n1,250,0,0.001\n2,0,125,0.002\n");
        Outcome.Of(scratch, "design --pulses @p.csv --grid 1x1 --offset-hz 0:0 -o @d.json").Succeeded();
        JsonElement figures = Outcome.Of(scratch, "inspect @d.json --noise 0.01 --json").Succeeded().Json;
        Assert.Equal(Math.Sqrt(0.5), figures.GetProperty("noise_gain").GetDouble(), 1e-12);
        Assert.Equal(Math.Sqrt(0.5), figures.GetProperty("noise_gain_limit").GetDouble(), 1e-12);
        Assert.Equal(0.003, figures.GetProperty("pulse_time_s").GetDouble(), 1e-12);
        Assert.Equal(62.5 + 31.25, figures.GetProperty("rf_energy_hz2_s").GetDouble(), 1e-9);
        Assert.Equal(0.01, figures.GetProperty("noise").GetDouble());
    }

    [Fact]
    public void An_ill_posed_design_is_written_with_a_warning()
    {
        Outcome designed = Outcome.Of(scratch, "design --method gra --grid 6x6 --tf 0.5 -o @d.json --quiet").Succeeded();
        Assert.Matches("^warning: .*ill-posed", designed.Error);
        Outcome inspected = Outcome.Of(scratch, "inspect @d.json").Succeeded();
        Assert.Contains("ill-posed", inspected.Error);
        Assert.Contains("singular", inspected.Out);
    }

    private void AssertDesignedAs(string flags, DesignOptions options)
    {
        Outcome.Of(scratch, $"design --grid 3x3 --backend cpu {flags} -o @cli.json").Succeeded();
        DesignFile.Write(scratch["library.json"], Designer.Run(PaperUnits.Problem(3, 3, 10, 16, 4 * Math.PI, 0.2), options));
        Assert.Equal(File.ReadAllText(scratch["library.json"]), File.ReadAllText(scratch["cli.json"]));
    }
}
