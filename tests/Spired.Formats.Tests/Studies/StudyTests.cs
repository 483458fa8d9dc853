namespace Spired.Formats.Tests;

/// <summary>A study as a C# program runs it.</summary>
public sealed class StudyTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_cancelled_study_resumes_and_gives_the_designs_of_single_calls()
    {
        StudyJob[] jobs = [Job(8), Job(12.3), Job(16), Job(8)];
        using var stop = new CancellationTokenSource();
        var options = new StudyOptions { Threads = 1 };

        Assert.ThrowsAny<OperationCanceledException>(
            () => Study.Run(scratch.Folder, jobs, options, new StopAtFirstResult(stop), stop.Token));
        Assert.False(Study.Prepare(scratch.Folder, jobs).IsComplete);
        StudyResult study = Study.Run(scratch.Folder, jobs.Reverse(), options);

        Assert.Equal([12.3, 16], study.Attempted.Select(result => result.Cell.Tf));
        Assert.Equal("gra_3x2_um10_tf12.3_d0.3_seg1_seed1", study.Cells[1].Cell.Name);
        Assert.Equal(jobs[..3].Select(job => Designer.Run(job.Problem, job.Options).Quality.NoiseGain),
            study.Cells.Select(cell => cell.NoiseGain));
        Assert.True(File.Exists(study.DesignPath(jobs[0].Cell)));
        Assert.Equal(4, File.ReadAllLines(scratch["results.csv"]).Length);
    }

    [Fact]
    public void Jobs_that_a_folder_could_not_tell_apart_are_refused()
    {
        static string Refusal(Action study) => Assert.Throws<InputException>(study).Message;

        Assert.Contains("Two different jobs", Refusal(() => Study.Run(scratch.Folder, [Job(8, t2S: 1), Job(8, t2S: 2)])));
        Assert.Contains("at least one job", Refusal(() => Study.Run(scratch.Folder, [])));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));

        Study.Prepare(scratch.Folder, [Job(8, t2S: 1), Job(9, t2S: 2), Job(10, t2S: 1)]);
        Assert.Contains("different study", Refusal(() => Study.Run(scratch.Folder, [Job(8, t2S: 1), Job(9, t2S: 2), Job(10, t2S: 2)])));
    }

    [Fact]
    public void A_cell_that_the_CPU_and_a_device_both_finish_is_kept_once()
    {
        StudyJob[] jobs = [Job(8), Job(16)];
        var store = StudyFolder.Begin(scratch.Folder, StudyManifest.Of("", jobs));
        var log = new StudyLog(jobs, listener: null);
        var writer = new CellWriter(store, log);
        using var device = Engine.Open(new EngineOptions { Backend = Backend.IlgpuCpu, Threads = 1 }, 0);

        writer.Design([jobs[1]], Engine.Cpu(), releaseDevice: () => { }, default);
        writer.Design(jobs, device, releaseDevice: () => { }, default);

        Assert.Equal([device.Name, Engine.Cpu().Name], jobs.Select(job => store.Read(job.Cell).Backend));
        Assert.Equal(jobs.Select(job => store.Read(job.Cell)), jobs.Select(job => log.Results[job.Cell]));
    }

    private static StudyJob Job(double tf, double? t2S = null)
    {
        Problem problem = PaperUnits.Problem(3, 2, um: 10, tf, delta0: 4 * Math.PI, delta1: 0.3);
        return new StudyJob(new Problem(problem.Grid, problem.Limits, t2S is double t2 ? new Relaxation(t2, t2) : null),
            new DesignOptions { Method = DesignMethod.Gra });
    }

    private sealed class StopAtFirstResult(CancellationTokenSource stop) : IProgress<StudyProgress>
    {
        public void Report(StudyProgress value)
        {
            if (value.Result is not null)
                stop.Cancel();
        }
    }
}
