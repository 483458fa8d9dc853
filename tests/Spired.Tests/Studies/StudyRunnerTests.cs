using System.Collections.Concurrent;

namespace Spired.Tests;

public class StudyRunnerTests
{
    [Fact]
    public void Jobs_fill_the_threads_and_never_exceed_them()
    {
        using var together = new Barrier(3);
        int held = 0;
        var seen = new ConcurrentBag<int>();

        Run(Jobs(10, 10, 10, 10, 10, 10), Cpu(threads: 3), (_, lease, cancellation) =>
        {
            seen.Add(Interlocked.Add(ref held, lease.Engine.Value.Workers.Threads));
            Assert.True(together.SignalAndWait(TimeSpan.FromMinutes(1), cancellation));
            Interlocked.Add(ref held, -lease.Threads);
        });

        Assert.Equal((6, 3), (seen.Count, seen.Max()));
    }

    [Fact]
    public void The_largest_job_goes_first_and_takes_the_threads_that_the_others_would_leave_idle()
    {
        var started = new ConcurrentQueue<(int Side, int Threads)>();

        Run([.. new Shard(1, 1).Of(Jobs(3, 40, 4))], Cpu(threads: 8),
            (job, lease, _) => started.Enqueue((job.Cell.AlphaPoints, lease.Threads)));

        Assert.Equal((40, 8), started.First());
    }

    [Fact]
    public void Jobs_that_do_not_fit_in_memory_together_take_turns()
    {
        StudyJob[] jobs = Jobs(20, 20);
        using StudyHardware hardware = Cpu(threads: 64, memory: 1.9 * jobs[0].Memory);

        EngineLease first = hardware.TryTake(jobs[0], share: 0)!;

        Assert.Null(hardware.TryTake(jobs[1], share: 0));
        hardware.Return(first);
        Assert.NotNull(hardware.TryTake(jobs[1], share: 0));
    }

    [Fact]
    public void Each_device_serves_one_job_at_a_time_and_keeps_its_engine_while_small_jobs_take_the_cpu()
    {
        using var hardware = new StudyHardware(new EngineOptions { Threads = 4 }, devices: [0, 1], double.MaxValue);
        StudyJob[] jobs = Jobs(40, 5);

        EngineLease?[] leases = [hardware.TryTake(jobs[1], 0), hardware.TryTake(jobs[0], 0), hardware.TryTake(jobs[0], 0)];

        Assert.Equal([null, 0, 1], leases.Select(lease => lease!.Device));
        Assert.Null(hardware.TryTake(jobs[0], 0));
        hardware.Return(leases[2]!);
        Assert.Same(leases[2]!.Engine, hardware.TryTake(jobs[0], 0)!.Engine);
    }

    [Fact]
    public void An_exception_stops_the_running_jobs_and_starts_no_more()
    {
        int started = 0;

        Assert.Throws<IOException>(() => Run(Jobs(5, 5, 5, 5), Cpu(threads: 2), (job, _, cancellation) =>
        {
            Interlocked.Increment(ref started);
            if (job.Cell.Seed == 0)
                Assert.True(cancellation.WaitHandle.WaitOne(TimeSpan.FromMinutes(1)));
            throw job.Cell.Seed == 0 ? new OperationCanceledException() : new IOException();
        }));

        Assert.Equal(2, started);
    }

    [Fact]
    public void Progress_weighs_jobs_by_their_cost()
    {
        StudyJob[] jobs = Jobs(30, 3);
        var progress = new StudyProgress(jobs);

        Assert.InRange(progress.Advance(jobs[1], 1).Share, 0, 0.01);
        Assert.Equal(0.5, progress.Advance(jobs[0], 0.5).Share, 0.01);
        Assert.Equal(1, progress.Advance(jobs[0], 0.2).Finished);
        Assert.Equal(TimeSpan.FromMinutes(3), StudyProgress.Left(TimeSpan.FromMinutes(1), 0.25));
    }

    private static StudyHardware Cpu(int threads, double memory = double.MaxValue) =>
        new(new EngineOptions { Threads = threads }, [], memory);

    private static StudyJob[] Jobs(params int[] sides) => [.. sides.Select((side, seed) => new StudyJob(
        new StudyCell(DesignMethod.Gra, side, side, 10, 16, 0.2, null, 1, seed), PaperUnits.Problem(side, side, 10, 16, 0, 0.2),
        new DesignOptions { Method = DesignMethod.Gra }))];

    private static void Run(StudyJob[] jobs, StudyHardware hardware, Action<StudyJob, EngineLease, CancellationToken> run)
    {
        using (hardware)
            StudyRunner.Run(jobs, hardware, run, CancellationToken.None);
    }
}
