using System.Text.Json;
using Spired.Formats;
using static Spired.Cli.Tests.Studies;

namespace Spired.Cli.Tests;

/// <summary>Studies that are stopped by real signals and a really full disk.</summary>
public sealed class ResumeTests : IDisposable
{
    private const string Study = "sweep --grid 7x7,8x9 --tf 8,16,24 --method gra,ogra,random --seed 1,2,3";
    private const int Cells = 54;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_study_killed_at_random_moments_redoes_only_what_is_missing()
    {
        var random = new Random(1);
        var written = new Dictionary<string, DateTime>();
        for (int kill = 0; kill < 6; kill++)
        {
            int goal = written.Count + random.Next(kill == 0 ? 0 : 1, 6);
            using var sweep = new Tool(Executable, Outcome.Words(scratch, $"{Study} -o @study"));
            Tool.Until(() => sweep.Process.HasExited
                || (Directory.Exists(scratch["study"]) && Files(scratch["study"], "result.json").Length >= goal));
            Thread.Sleep(random.Next(10));
            sweep.Process.Kill();
            sweep.Wait();
            foreach (string file in Files(scratch["study"], "result.json"))
                written.TryAdd(file, File.GetLastWriteTimeUtc(file));
        }

        Assert.Equal(Cells - written.Count, Resume());
        Assert.All(written, file => Assert.Equal(file.Value, File.GetLastWriteTimeUtc(file.Key)));
        Assert.Empty(Directory.GetFiles(scratch["study/cells"], "*.tmp", SearchOption.AllDirectories));
    }

    [Fact]
    public void Damaged_and_deleted_files_are_redone()
    {
        Outcome.Of(scratch, $"{Study} -o @study").Succeeded();
        string[] designs = Files(scratch["study"], "design.json"), results = Files(scratch["study"], "result.json");

        File.Delete(designs[0]);
        File.WriteAllText(designs[1], File.ReadAllText(designs[1])[..100]);
        File.WriteAllText(results[2], "");
        File.WriteAllText(results[3], File.ReadAllText(results[3])[..100]);
        File.Copy(results[5], results[4], overwrite: true);

        Assert.Equal(5, Resume());
    }

    [Fact]
    public void A_signal_ends_a_study_with_code_130_and_counts_as_no_cells_failure()
    {
        // The first cell takes many seconds, so the signal cannot come too late.
        using var sweep = new Tool(Executable, Outcome.Words(scratch, "sweep --grid 3x3,60x60 --method gra --threads 1 -o @study"));
        Tool.Until(() => sweep.Process.HasExited || File.Exists(scratch["study/study.json"]));
        Tool.Run(Require.Program("bash"), ["-c", $"kill -TERM {sweep.Process.Id}"]);

        Assert.Equal(130, sweep.Wait().Code);
        Assert.Empty(Files(scratch["study"], "result.json"));
    }

    [Fact]
    public void A_cell_resumes_from_its_checkpoint()
    {
        const string One = "sweep test1 --method gra";
        Outcome.Of(scratch, $"{One} -o @straight").Succeeded();
        Outcome.Of(scratch, $"{One} --shard 2/2 -o @study").Succeeded();
        var options = new DesignOptions { Method = DesignMethod.Gra };
        using (var checkpoint = new DesignCheckpoint(
            scratch[$"study/{Results(scratch["straight"])[0]["design"]}"], Problem.Test1, options, Engine.Cpu().Name, TimeSpan.Zero))
        {
            Designer.Run(Problem.Test1, options with { Journal = checkpoint, Iterations = 40 });
        }

        Outcome resumed = Outcome.Of(scratch, $"{One} -o @study").Succeeded();

        Assert.Contains("from its checkpoint", resumed.Error);
        AssertSame(scratch["straight"], scratch["study"]);
        Assert.Empty(Files(scratch["study"], "design.json.checkpoint"));
    }

    [Fact]
    public void A_full_disk_stops_the_study_and_loses_nothing()
    {
        string unshare = Require.Program("unshare");
        using (var probe = new Tool(unshare, ["-rm", "mount", "-t", "tmpfs", "none", scratch.Folder]))
            Require.That(probe.Wait().Code == 0, "the right to mount a small disk");
        Directory.CreateDirectory(scratch["disk"]);

        using var sweep = new Tool(unshare,
            ["-rm", "sh", "-c", "mount -t tmpfs -o size=200k none disk && \"$@\"; code=$?; cp -r disk/study .; exit $code", "-", Executable,
                .. Study.Split(' '), "-o", "disk/study"],
            folder: scratch.Folder);
        var (code, _, error) = sweep.Wait();

        Assert.Equal(1, code);
        Assert.Contains("The disk is full", error);
        int saved = Files(scratch["study"], "result.json").Length;
        Assert.InRange(saved, 1, Cells - 1);
        Assert.Equal(Cells - saved, Resume());
    }

    /// <summary>Finishes the study, checks it against one run straight through, and returns the cells that were left to do.</summary>
    private int Resume()
    {
        JsonElement summary = Outcome.Of(scratch, $"{Study} --json -o @study").Succeeded().Json;
        Outcome.Of(scratch, $"{Study} -o @straight").Succeeded();
        AssertSame(scratch["straight"], scratch["study"]);
        return summary.GetProperty("designed_now").GetInt32();
    }
}
