using System.Text.Json;
using static Spired.Cli.Tests.Studies;

namespace Spired.Cli.Tests;

/// <summary>Against the real cluster that .ci/slurm starts, and never against one that the machine may belong to.</summary>
public sealed class SlurmTests : IDisposable
{
    private const string Awkward = "it's a \"study\" $HOME `id` 100%a; *";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void An_array_with_a_cancelled_task_is_merged_and_then_resumed()
    {
        RequireCluster();
        string home = Directory.CreateDirectory(scratch[Awkward]).FullName, study = Path.Combine(home, $"out {Awkward}");
        File.WriteAllText(Path.Combine(home, "my 'study'.toml"), "grid = ['3x4', '5x5']\ntf = [8, 16]\npartition = 'main'");
        JsonElement Submit() => JsonElement.Parse(Tool.Run(Executable,
        [
            "sweep", "my 'study'.toml", "--method", "gra,ogra,random,optimal", "-o", $"out {Awkward}",
            "--slurm", "--shards", "3", "--gpus", "1", "--time", "7", "--mem", "1G", "--json",
        ], folder: home).Out);

        // A job that holds the whole node keeps the tasks waiting until one has been cancelled.
        string blocker = Slurm("sbatch", "--parsable", "--exclusive", "--output=/dev/null", "--wrap=sleep 300");
        JsonElement first = Submit();
        (string array, string merge) = (first.GetProperty("array_job").GetString()!, first.GetProperty("merge_job").GetString()!);
        string asked = Slurm("scontrol", "show", "job", array), dependency = Slurm("scontrol", "show", "job", merge);
        Slurm("scancel", $"{array}_2", blocker);
        AwaitEmptyQueue();

        Assert.All(["Partition=main", "TimeLimit=00:07:00", "gpu:1", "MinMemoryNode=1G", "ArrayTaskId=1-3"],
            option => Assert.Contains(option, asked));
        Assert.Contains($"Dependency=afterany:{array}", dependency);
        string[] missing = [.. JsonElement.Parse(File.ReadAllText(Path.Combine(study, "summary.json"))).GetProperty("missing")
            .EnumerateArray().Select(cell => cell.GetString()!)];
        Assert.Equal(5, missing.Length);
        Assert.All(missing,
            cell => Assert.Contains($"{cell} is missing", File.ReadAllText(Path.Combine(study, "slurm", $"merge-{merge}.log"))));

        JsonElement second = Submit();
        AwaitEmptyQueue();

        Assert.Equal([2], second.GetProperty("tasks").EnumerateArray().Select(task => task.GetInt32()));
        Assert.Contains("JobState=COMPLETED", Slurm("scontrol", "show", "job", second.GetProperty("merge_job").GetString()!));
        Outcome.Of(scratch, $"{Small} -o @straight").Succeeded();
        AssertSame(scratch["straight"], study);
    }

    [Fact]
    public void A_backslash_in_the_folders_name_does_not_stop_the_jobs()
    {
        RequireCluster();

        Tool.Run(Executable, ["sweep", "--grid", "3x3", "--slurm", "--shards", "1", "-o", @"a\b%j"], folder: scratch.Folder);
        AwaitEmptyQueue();

        Assert.Equal(2, Results(scratch[@"a\b%j"]).Length);
    }

    [Fact]
    public void Slurms_refusal_is_passed_on()
    {
        RequireCluster();

        Outcome outcome = Outcome.Of(scratch, $"{Small} --slurm --partition nowhere -o @study");

        Assert.Equal(1, outcome.Code);
        Assert.Contains("invalid partition", outcome.Error);
    }

    [Fact]
    public void Without_sbatch_nothing_is_written()
    {
        using var sweep = new Tool(Executable, Outcome.Words(scratch, $"{Small} --slurm -o @study"), [("PATH", scratch.Folder)]);

        var (code, output, error) = sweep.Wait();

        new Outcome(code, output, error).Refused("sbatch");
        Assert.False(Path.Exists(scratch["study"]));
    }

    private static void RequireCluster() =>
        Require.That(Environment.GetEnvironmentVariable("SPIRED_TEST_SLURM") == "1", "the Slurm cluster of .ci/slurm");

    private static string Slurm(string command, params string[] words) => Tool.Run(command, words).Out.Trim();

    private static void AwaitEmptyQueue() => Tool.Until(() =>
    {
        Thread.Sleep(250);
        return Slurm("squeue", "--noheader") == "";
    });
}
