using Spired.Formats;

namespace Spired.Cli.Tests;

/// <summary>Help, streams, exit codes and interruption.</summary>
public sealed class ApplicationTests : IDisposable
{
    private const string Small = "design --method gra --grid 3x2 -o @d.json";

    private readonly Scratch scratch = new();

    public static TheoryData<string> VerbNames => [.. Application.Verbs.Select(verb => verb.Name)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(VerbNames))]
    public void Help_has_every_flag_a_default_for_each_and_examples_that_use_them(string name)
    {
        Verb verb = Application.Verbs.Single(known => known.Name == name);
        string help = Outcome.Of(name, "--help").Succeeded().Out;
        Assert.Contains($"\n  {name} ", Outcome.Of().Succeeded().Out);
        Assert.All(verb.Settings, setting => Assert.Contains(setting.Flag, help));
        Assert.Equal(verb.Settings.Count, help.Split("[default: ").Length - 1);
        Assert.Contains($"Examples:\n  spired {name}", help);
        Assert.All(DocsTests.Commands(string.Join('\n', verb.Examples)).SelectMany(words => words)
            .Where(word => word is ['-', '-' or 'o', ..]),
            flag => Assert.Contains(verb.Settings, setting => setting.IsSpelled(flag)));
        Assert.All(verb.Settings.Where(setting => setting.Default is not null), setting => setting.Kind.Check(setting.Default!));
    }

    [Fact]
    public void The_defaults_that_help_states_for_a_problem_are_test1s()
    {
        ProblemSpec spec = ProblemSpec.Of("test1");
        Arguments none = CommandLine.Parse(["run"], TextWriter.Null)!;
        Assert.Equal(spec, spec.InPaperUnits(
            none.Get(ProblemSettings.Um), none.Get(ProblemSettings.Tf), none.Get(ProblemSettings.Delta0),
            none.Get(ProblemSettings.Delta1)));
        Assert.Equal((spec.Points, spec.Alpha, spec.OffsetHz, Math.Round(spec.MaxAmplitudeHz, 2), spec.MaxDurationS),
            (none.Get(ProblemSettings.Grid), none.Get(ProblemSettings.Alpha), none.Get(ProblemSettings.OffsetHz),
                none.Get(ProblemSettings.MaxAmplitudeHz), none.Get(ProblemSettings.MaxDurationS)));
    }

    [Fact]
    public void Quiet_prints_nothing_and_json_prints_one_object()
    {
        Assert.Equal(new Outcome(0, "", ""), Outcome.Of(scratch, $"{Small} --quiet --display iter"));
        Assert.Equal(6, Outcome.Of(scratch, $"{Small} --json --display iter").Succeeded().Json.GetProperty("shots").GetInt32());
    }

    [Theory]
    [InlineData("auto", 0, 0)]
    [InlineData("off", 0, 0)]
    [InlineData("iter", 6, 0)]
    [InlineData("iter-detailed", 6, 6)]
    public void The_display_level_sets_what_each_step_prints(string level, int lines, int details)
    {
        string[] steps =
            [.. Outcome.Of(scratch, $"{Small} --display {level}").Succeeded().Error.Split('\n').Where(line => line is ['G', 'R', 'A', ..])];
        Assert.Equal((lines, details), (steps.Length, steps.Count(line => line.Contains("Hz"))));
    }

    [Fact]
    public void A_terminal_gets_a_bar_with_the_stage_as_plain_text()
    {
        using var screen = new Screen();
        using var display = new ProgressDisplay(new Terminal(TextWriter.Null, screen, IsInteractive: true), Display.Auto);
        display.Report(new ProgressUpdate("[stage]", 1, 4));
        Assert.True(screen.Shown.Wait(TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public void Cancellation_ends_with_130_and_writes_nothing()
    {
        Outcome outcome = Outcome.Of(Outcome.Words(scratch, "run -o @out"), new CancellationToken(canceled: true));
        Assert.Equal((130, ""), (outcome.Code, outcome.Out));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void A_full_disk_ends_with_1_and_no_stack_trace()
    {
        Require.That(OperatingSystem.IsLinux(), "/dev/full");
        Outcome outcome = Outcome.Of("design", "--grid", "2x2", "-o", "/dev/full", "--quiet");
        Assert.Equal(1, outcome.Code);
        Assert.Matches("^error: [^\n]*\n$", outcome.Error);
    }

    [Fact]
    public void A_signal_stops_a_long_design_and_leaves_its_checkpoint()
    {
        string shell = Require.Program("sh");
        using var design =
            new Tool(Studies.Executable, Outcome.Words(scratch, "design --method gra --grid 70x70 --tf 128 -o @design.json"));
        Tool.Until(() => new FileInfo(scratch["design.json.checkpoint"]) is { Exists: true, Length: > 0 });
        // A test that runs in the background inherits an ignored SIGINT, and SIGTERM takes the same path.
        Tool.Run(shell, ["-c", $"kill -TERM {design.Process.Id}"]);
        Assert.Equal(130, design.Wait().Code);
        Assert.True(File.Exists(scratch["design.json.checkpoint"]));
        Assert.False(File.Exists(scratch["design.json"]));
    }

    [Fact]
    public void The_same_command_resumes_from_a_checkpoint_and_removes_it()
    {
        var (problem, options) = (PaperUnits.Problem(3, 2, 10, 16, 4 * Math.PI, 0.2), new DesignOptions { Method = DesignMethod.Gra });
        using (var checkpoint = new DesignCheckpoint(scratch["d.json"], problem, options, Engine.Cpu().Name, TimeSpan.Zero))
            DesignFile.Write(scratch["straight.json"], Designer.Run(problem, options with { Journal = checkpoint }));
        File.WriteAllBytes(scratch["d.json.checkpoint"], File.ReadAllBytes(scratch["d.json.checkpoint"])[..^5]);

        Assert.Contains("with 5 steps done", Outcome.Of(scratch, $"{Small} --backend cpu --threads 1").Succeeded().Error);
        Assert.Equal(File.ReadAllText(scratch["straight.json"]), File.ReadAllText(scratch["d.json"]));
        Assert.False(File.Exists(scratch["d.json.checkpoint"]));
    }

    [Fact]
    public void A_plain_design_needs_no_heavy_package_in_any_locale()
    {
        string[] heavy = ["Spectre.", "Tomlyn.", "ILGPU.", "OxyPlot.", "PureHDF.", "Spired.Reports."];
        Tool.Run(Studies.Executable, "design --method gra --grid 3x2 --tf 8.5".Split(' '),
            [("LC_ALL", "de_DE.UTF-8"), ("DOTNET_JitStdOutFile", scratch["compiled.txt"]), ("DOTNET_JitDisasmSummary", "1")],
            scratch.Folder);
        Assert.Equal(0.085, DesignFile.Read(scratch["design.json"]).Design.Problem.Limits.MaxDurationS);
        string compiled = File.ReadAllText(scratch["compiled.txt"]);
        Assert.Contains("Spired.Cli.", compiled);
        Assert.All(heavy, package => Assert.DoesNotContain($"JIT compiled {package}", compiled));
    }

    private sealed class Screen : StringWriter
    {
        public ManualResetEventSlim Shown { get; } = new();

        public override void Write(string? value)
        {
            base.Write(value);
            if (ToString() is var text && text.Contains("[stage]") && text.Contains("25%"))
                Shown.Set();
        }
    }
}
