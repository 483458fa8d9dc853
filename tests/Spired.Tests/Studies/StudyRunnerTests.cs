using System.Collections.Concurrent;
using Spired.Kernels;

namespace Spired.Tests;

/// <summary>Who gets which cells. The designs are left out, and each device is a CPU under another name.</summary>
public sealed class StudyRunnerTests : ICellWork, IProgress<StudyProgress>
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly ConcurrentQueue<(StudyJob[] Jobs, Engine Engine)> designed = [];
    private readonly ConcurrentQueue<StudyJob> failed = [];
    private readonly List<StudyProgress> news = [];
    private Action<IReadOnlyList<StudyJob>, Engine, CancellationToken> design = (_, _, _) => { };
    private Action? finish;

    private IEnumerable<string> WarningCodes => news.Select(update => update.Warning?.Code).OfType<string>();

    [Fact]
    public void Jobs_fill_the_threads_and_never_exceed_them()
    {
        using var together = new Barrier(3);
        int held = 0;
        var seen = new ConcurrentBag<int>();
        design = (_, engine, cancellation) =>
        {
            seen.Add(Interlocked.Add(ref held, engine.Workers.Threads));
            Assert.True(together.SignalAndWait(Patience, cancellation));
            Interlocked.Add(ref held, -engine.Workers.Threads);
        };

        Run(Jobs(10, 10, 10, 10, 10, 10), Hardware(threads: 3));

        Assert.Equal((6, 3), (designed.Count, seen.Max()));
    }

    [Fact]
    public void The_largest_job_goes_first_and_takes_the_threads_that_the_others_would_leave_idle()
    {
        Run([.. new Shard(1, 1).Of(Jobs(3, 40, 4))], Hardware(threads: 8));

        Assert.Equal((40, 8), (designed.First().Jobs[0].Cell.AlphaPoints, designed.First().Engine.Workers.Threads));
    }

    [Fact]
    public void Jobs_that_do_not_fit_in_memory_together_take_turns()
    {
        StudyJob[] jobs = Jobs(20, 20, 20, 20);
        int held = 0;
        design = (_, _, _) =>
        {
            Assert.Equal(1, Interlocked.Increment(ref held));
            Thread.Sleep(20);
            Interlocked.Decrement(ref held);
        };

        Run(jobs, Hardware(threads: 64) with { Memory = 1.9 * jobs[0].Memory });

        Assert.Equal(4, designed.Count);
    }

    [Fact]
    public void A_device_takes_the_cells_of_one_method_and_grid_together_and_others_singly()
    {
        Run([.. Jobs(6, 5, 6, 5, 6), .. Jobs(DesignMethod.Ogra, 6, 6), .. Jobs(DesignMethod.Optimal, 6, 6)],
            Hardware(threads: 4, devices: 1));

        Assert.Equal([3, 2, 2, 1, 1], designed.Select(batch => batch.Jobs.Length));
        Assert.All(designed, batch => Assert.Same(designed.First().Engine, batch.Engine));
    }

    [Fact]
    public void A_batch_is_as_large_as_the_memory_and_the_devices_share_allow()
    {
        StudyJob[] jobs = Jobs([.. Enumerable.Repeat(10, 12)]);
        var board = new StudyBoard(jobs, isAuto: false);

        Assert.Equal(5, board.NextForDevice(_ => 5, share: 1).Count);
        Assert.Equal(4, board.NextForDevice(_ => 100, share: 1.0 / 3).Count);
        Assert.Single(board.NextForDevice(_ => 100, share: 0));
    }

    [Fact]
    public void A_batch_is_no_larger_than_the_host_can_hold_the_factors_of()
    {
        StudyJob[] jobs = Jobs([.. Enumerable.Repeat(10, 6)]);

        Run(jobs, Hardware(threads: 1, devices: 1) with { Memory = 4 * 3.5 * 100 * 100 });

        Assert.Equal([3, 3], designed.Select(batch => batch.Jobs.Length));
    }

    [Fact]
    public void A_device_begins_its_next_batch_while_the_host_finishes_the_last_and_gets_no_further_ahead()
    {
        int begun = 0, onDevice = 0;
        design = (_, _, _) =>
        {
            Assert.Equal(1, Interlocked.Increment(ref onDevice));
            Assert.InRange(Interlocked.Increment(ref begun) - designed.Count, 1, 2);
            Interlocked.Decrement(ref onDevice);
        };
        finish = () => Tool.Until(() => Volatile.Read(ref begun) >= Math.Min(designed.Count + 2, 4));

        Run(Jobs(6, 5, 4, 3), Hardware(threads: 1, devices: 1));

        Assert.Equal(4, designed.Count(batch => IsDevice(batch.Engine)));
        Assert.Empty(WarningCodes);
    }

    [Theory, InlineData(1, "cpu"), InlineData(2, "skewed")]
    public void A_device_that_faults_is_retired_and_its_cells_move_on(int devices, string heir)
    {
        Engine? faulty = null;
        design = (_, engine, _) =>
        {
            if (IsDevice(engine) && (Interlocked.CompareExchange(ref faulty, engine, null) ?? engine) == engine)
                throw new DeviceFaultException("The launch timed out.");
        };

        Run(Jobs(5, 5, 5, 5, 4, 4, 4, 4), Hardware(threads: 2, devices));

        Assert.Equal(8, designed.Sum(batch => batch.Jobs.Length));
        Assert.All(designed, batch => Assert.StartsWith(heir, batch.Engine.Name));
        Assert.Equal(["device_retired"], WarningCodes);
        Assert.True(((SkewedDevice)faulty!.Device).IsDisposed);
    }

    [Fact]
    public void A_device_that_cannot_be_opened_leaves_its_cells_to_the_CPU()
    {
        var busy = new DeviceInfo("cuda", "Busy", () => throw new InvalidOperationException("In use."));
        Run(Jobs(5, 5), Hardware(threads: 1) with { Devices = [busy] });

        Assert.Equal(2, designed.Count);
        Assert.Contains("In use.", news.Single().Warning!.Message);
    }

    [Fact]
    public void A_batch_that_the_device_has_no_room_for_is_halved()
    {
        design = (batch, _, _) => ThrowIf(batch.Count > 2, new DeviceFaultException("Full.") { IsOutOfMemory = true });

        Run(Jobs(5, 5, 5, 5, 5, 5, 5, 5), Hardware(threads: 2, devices: 1));

        Assert.All(designed, batch => Assert.True(IsDevice(batch.Engine)));
        Assert.Equal(8, designed.Sum(batch => batch.Jobs.Length));
        Assert.Empty(WarningCodes);
    }

    [Fact]
    public void A_cell_that_fails_everywhere_costs_its_batch_and_its_device_nothing()
    {
        StudyJob[] jobs = Jobs(5, 5, 5, 5, 5, 5, 5);
        design = (batch, _, _) => ThrowIf(batch.Contains(jobs[2]), new ArithmeticException());

        Run(jobs, Hardware(threads: 2, devices: 1));

        Assert.Equal([jobs[2]], failed);
        Assert.Equal(6, designed.Where(batch => IsDevice(batch.Engine)).Sum(batch => batch.Jobs.Length));
        Assert.Equal(["cell_moved"], WarningCodes);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void With_auto_the_side_that_is_done_takes_over_from_the_one_that_lags(bool deviceLags)
    {
        using var bothWork = new CountdownEvent(2);
        var hasBegun = new ConcurrentDictionary<bool, bool>();
        design = (_, engine, cancellation) =>
        {
            if (hasBegun.TryAdd(IsDevice(engine), true))
                bothWork.Signal();
            Assert.True(bothWork.Wait(Patience, cancellation));
            if (IsDevice(engine) == deviceLags)
                Task.Delay(Patience, cancellation).Wait(cancellation);
        };

        Run(Jobs(5, 5, 5, 5, 5, 5), Hardware(threads: 1, devices: 1) with { IsAuto = true, Time = (_, _, _) => 10 });

        Assert.Equal(6, designed.Where(batch => IsDevice(batch.Engine) != deviceLags).Sum(batch => batch.Jobs.Length));
        Assert.DoesNotContain(designed, batch => IsDevice(batch.Engine) == deviceLags);
        Assert.Contains("did the work of 10 CPU threads", news.Single().Note);
    }

    [Fact]
    public void With_auto_a_slow_GPU_gets_no_cell()
    {
        design = (_, _, _) => Tool.Until(() => news.Count > 0);

        Run(Jobs(5, 5, 5), Hardware(threads: 1, devices: 1) with { IsAuto = true, Time = (_, _, _) => null });

        Assert.Equal(3, designed.Count(batch => !IsDevice(batch.Engine)));
        Assert.Contains("slower than 2 CPU threads", news.Single().Note);
    }

    [Fact]
    public void A_full_disk_stops_the_running_jobs_and_starts_no_more()
    {
        int started = 0;
        design = (batch, _, cancellation) =>
        {
            Interlocked.Increment(ref started);
            Assert.True(batch[0].Cell.Seed > 0 || cancellation.WaitHandle.WaitOne(Patience));
            throw batch[0].Cell.Seed == 0 ? new OperationCanceledException() : new IOException();
        };

        Assert.Throws<IOException>(() => Run(Jobs(5, 5, 5, 5), Hardware(threads: 2)));

        Assert.Equal(2, started);
        Assert.Empty(failed);
    }

    [Fact]
    public void Progress_weighs_jobs_by_their_cost_and_never_goes_back()
    {
        StudyJob[] jobs = Jobs(30, 3);
        var log = new StudyLog(jobs, this);

        log.Advance(jobs[1], 1, new CellResult(jobs[1].Cell, CellStatus.Done));
        log.Advance(jobs[0], 0.5);
        log.Advance(jobs[0], 0.2);

        Assert.Equal([(1, 0), (1, 0.5), (1, 0.5)], news.Select(update => (update.Finished, Math.Round(update.Share, 1))));
    }

    void ICellWork.Design(IReadOnlyList<StudyJob> batch, Engine engine, Action releaseDevice, CancellationToken cancellation)
    {
        design(batch, engine, cancellation);
        if (finish is not null)
        {
            releaseDevice();
            finish();
        }
        designed.Enqueue(([.. batch], engine));
    }

    void ICellWork.Fail(StudyJob job, Exception error) => failed.Enqueue(job);

    void IProgress<StudyProgress>.Report(StudyProgress value) => news.Add(value);

    private static void ThrowIf(bool fails, Exception error) => _ = fails ? throw error : 0;

    private static bool IsDevice(Engine engine) => engine.Device is SkewedDevice;

    private static StudyHardware Hardware(int threads, int devices = 0) =>
        new(threads, double.MaxValue,
            [.. Enumerable.Repeat(new DeviceInfo("cuda", "Twin", () => new SkewedDevice(1) { Room = 100 }), devices)],
            IsAuto: false);

    private static StudyJob[] Jobs(params int[] sides) => Jobs(DesignMethod.Gra, sides);

    private static StudyJob[] Jobs(DesignMethod method, params int[] sides) => [.. sides.Select((side, seed) =>
        new StudyJob(PaperUnits.Problem(side, side, 10, 16, 0, 0.2), new DesignOptions { Method = method, Seed = seed }))];

    private void Run(StudyJob[] jobs, StudyHardware hardware) =>
        new StudyRunner(jobs, hardware, this, new StudyLog(jobs, this)).Run(CancellationToken.None);
}
