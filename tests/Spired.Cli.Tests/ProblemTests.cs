using System.Text;
using Spired.Formats;

namespace Spired.Cli.Tests;

/// <summary>How presets, problem files and flags make one problem.</summary>
public sealed class ProblemTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_papers_units_convert_as_the_paper_says()
    {
        Problem problem = Pose("--grid 3x3 --um 6.283185307179586 --tf 8 --delta0 -3.141592653589793 --delta1 0.1 --alpha -0.3:0.3");
        Assert.Equal(new PulseLimits(100, 0.08), problem.Limits);
        Assert.Equal([-60, -50, -40], problem.Grid.OffsetHz);
        Assert.Equal([-0.3, 0, 0.3], problem.Grid.Alpha);
    }

    [Fact]
    public void Flags_override_the_file_which_overrides_its_preset()
    {
        scratch.Write("p.toml", "preset = 'test2'\ngrid = [1, 2]\num = 5\ntf = 4\noffset_hz = [0, 100]\nt2_s = 0.3");
        Problem problem = Pose("@p.toml --max-amplitude-hz 77 --delta1 0.1");
        Assert.Equal(new PulseLimits(77, 0.04, AmplitudeBound.X), problem.Limits);
        Assert.Equal([40, 60], problem.Grid.OffsetHz);
        Assert.Equal([0], problem.Grid.Alpha);
        Assert.Equal(new Relaxation(double.PositiveInfinity, 0.3), problem.Relaxation);
    }

    [Fact]
    public void T1_alone_sets_T2_to_its_limit() => Assert.Equal(new Relaxation(0.5, 1), Pose("--t1-s 0.5").Relaxation);

    [Theory]
    [InlineData("test1", "lab")]
    [InlineData("test1", "paper")]
    [InlineData("test2", "lab")]
    [InlineData("test3", "paper")]
    public void A_preset_and_the_file_that_init_writes_for_it_pose_the_librarys_problem(string preset, string units)
    {
        Problem expected = preset switch { "test1" => Problem.Test1, "test2" => Problem.Test2, _ => Problem.Test3 };
        Outcome.Of(scratch, $"init {preset} --units {units} -o @p.toml").Succeeded();
        AssertSame(expected, Pose(preset));
        AssertSame(expected, Pose("@p.toml"));
    }

    [Fact]
    public void Init_writes_the_problem_of_its_flags()
    {
        const string Flags =
            "--grid 3x4 --alpha -1e-7:0.3 --offset-hz -7.1:50 --max-amplitude-hz 2e22 --max-duration-s 1e-20 --bound disc "
            + "--t1-s 2 --t2-s 1";
        Outcome.Of(scratch, $"init @p.toml {Flags}").Succeeded();
        AssertSame(Pose(Flags), Pose("@p.toml"));
    }

    [Fact]
    public void Every_key_that_init_shows_is_understood()
    {
        string[] keys = [.. Outcome.Of("init", "-o", "-").Succeeded().Out.Split('\n').Select(line => line.TrimStart('#', ' '))
            .Where(line => line.Split(' ') is [var key, "=", ..] && ProblemFile.Settings.Any(setting => setting.Key == key))];
        scratch.Write("p.toml", string.Join('\n', keys));
        Assert.Equal(ProblemFile.Settings.Count() - 1, Parse("@p.toml").File.Count);
    }

    [Theory]
    [InlineData("utf-8", "GRID = \"3X2\"\r\nAlpha = [\u22120.1, 0.3]\r\nMax-Duration-S = 0.05\r\nBound = \u201CDisc\u201D\r\n")]
    [InlineData("utf-16", "# Gr\u00F6\u00DFe\rgrid = [3, 2]\ralpha = '-0.1:0.3'\r\rtf = 5\rbound = 'disc'")]
    [InlineData("latin1", "grid = 3x2 # \u00B5s\nalpha = -.1:.3\n\ttf\t=\t5\nbound = DISC\n")]
    public void A_file_reads_as_people_save_it(string encoding, string text)
    {
        File.WriteAllText(scratch["p.toml"], text, Encoding.GetEncoding(encoding));
        AssertSame(Pose("--grid 3x2 --alpha -0.1:0.3 --tf 5 --bound disc"), Pose("@p.toml"));
    }

    [Fact]
    public void A_file_names_other_files_relative_to_itself()
    {
        scratch.Write("truth.csv", "");
        scratch.Write("p.toml", "truth = 'truth.csv'\nbasis = 'Random'");
        Assert.Equal(scratch["truth.csv"], Parse("@p.toml").Get(SimulationSettings.Truth));
        Assert.Equal("random", Parse("@p.toml").Get(DesignSettings.Basis));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("--orthonormalize off", false)]
    [InlineData("--orthonormalize=false", false)]
    public void A_flag_can_undo_a_switch_of_the_file(string flag, bool expected)
    {
        scratch.Write("p.toml", "orthonormalize = true");
        Assert.Equal(expected, Parse($"{flag} @p.toml").Get(DesignSettings.Orthonormalize));
    }

    [Fact]
    public void A_file_for_several_methods_serves_one_of_them()
    {
        scratch.Write("p.toml", "grid = [2, 2]\nmethod = ['gra', 'optimal']\nsegments = 3\nfit = 'svd'\nsolver = 'fmincon'");
        Assert.Contains("p.toml:3: segments does not apply",
            Outcome.Of(scratch, "design @p.toml --method gra -o @d.json").Succeeded().Error);
        Outcome.Of(scratch, "design @p.toml --method optimal -o @d.json").Succeeded();
        Assert.All(DesignFile.Read(scratch["d.json"]).Design.Shots, shot => Assert.Equal(3, shot.Segments.Length));
    }

    private static void AssertSame(Problem expected, Problem actual)
    {
        Assert.Equal(expected.Grid.Alpha.ToArray(), actual.Grid.Alpha);
        Assert.Equal(expected.Grid.OffsetHz.ToArray(), actual.Grid.OffsetHz);
        Assert.Equal((expected.Limits, expected.Relaxation), (actual.Limits, actual.Relaxation));
    }

    private Arguments Parse(string flags) => CommandLine.Parse(Outcome.Words(scratch, $"run {flags}"), TextWriter.Null)!;

    private Problem Pose(string flags) => ProblemSettings.Read(Parse(flags)).ToProblem();
}
