using System.Diagnostics;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// One method on one grid, timed on a device and on the CPU. A time is null where not one cell fitted in the time allowed.
/// </summary>
/// <param name="Method">The method.</param>
/// <param name="GridPoints">K, the number of grid points.</param>
/// <param name="Cells">The cells of this part of the study.</param>
/// <param name="CellsTimed">How many of them the device ran. Its time is scaled up from these.</param>
/// <param name="DeviceSeconds">The device's time for all the cells.</param>
/// <param name="HostSeconds">The host's time for their figures of merit, during which a study gives the device its next batch.</param>
/// <param name="CpuSeconds">The CPU's time for all the cells, scaled up from one cell on each of its threads at once.</param>
public sealed record BenchmarkPart(
    DesignMethod Method, int GridPoints, int Cells, int CellsTimed, double? DeviceSeconds, double? HostSeconds, double? CpuSeconds);

/// <summary>A device against the CPU on a study of 240 cells: GRA and OGRA, at 400 and at 1600 grid points.</summary>
public sealed class DeviceBenchmark
{
    /// <summary>The most that the device should spend on one part, which keeps the whole to about a minute.</summary>
    private const double PartSeconds = 10;

    /// <summary>One cell is still timed if it is expected to take this many times as long.</summary>
    private const double Overrun = 2;

    /// <summary>The first part is sized as if the device were worth this many CPU threads, which is a guess at the slowest.</summary>
    private const double FirstSpeed = 0.05;

    private DeviceBenchmark(int threads, double startSeconds, IReadOnlyList<BenchmarkPart> parts) =>
        (Threads, StartSeconds, Parts) = (threads, startSeconds, parts);

    /// <summary>The CPU threads that the device was timed against.</summary>
    public int Threads { get; }

    /// <summary>The time to open the device and compile its kernels.</summary>
    public double StartSeconds { get; }

    /// <summary>The study's parts.</summary>
    public IReadOnlyList<BenchmarkPart> Parts { get; }

    /// <summary>
    /// The CPU's time for the study over the device's, start-up included, with the largest part first as in a study. Null where a part
    /// could not be timed.
    /// </summary>
    public double? Speedup => Parts.All(part => part.DeviceSeconds is not null)
        ? Parts.Sum(part => part.CpuSeconds) / (StartSeconds + BatchTime.OfStudy(
            Parts.Reverse().Select(part => new BatchTime(part.DeviceSeconds!.Value, part.HostSeconds!.Value))))
        : null;

    internal static DeviceBenchmark Run(DeviceInfo device, int threads, IReadOnlyList<StudyJob[]> parts, CancellationToken cancellation)
    {
        DesignMethod[] methods = [.. parts.Select(jobs => jobs[0].Options.Method).Distinct()];
        Array.ForEach(methods, method => DeviceTiming.WarmUp(method, Engine.Cpu(threads: 1), cancellation));
        var clock = Stopwatch.StartNew();
        using var engine = new Engine(device.Open(), new Workers(threads));
        Array.ForEach(methods, method => DeviceTiming.WarmUp(method, engine, cancellation));
        double startSeconds = clock.Elapsed.TotalSeconds, speed = FirstSpeed;

        List<BenchmarkPart> timed = [];
        foreach (StudyJob[] jobs in parts)
        {
            StudyCell cell = jobs[0].Cell;
            var (cells, time) = TimeDevice(jobs, engine, ref speed, cancellation);
            double? scale = cells > 0 ? (double)jobs.Length / cells : null;
            timed.Add(new BenchmarkPart(cell.Method, cell.Points, jobs.Length, cells, scale * time.DeviceS, scale * time.HostS,
                cells > 0 ? TimeCpu(jobs, threads, cancellation) : null));
        }
        return new DeviceBenchmark(threads, startSeconds, timed);
    }

    /// <summary>
    /// Times as many cells as fit in a part's time at the speed seen so far. A GPU gains from a larger batch, so this is repeated
    /// while the speed that it shows would allow all of them, or twice as many.
    /// </summary>
    private static (int Cells, BatchTime Time) TimeDevice(StudyJob[] jobs, Engine engine, ref double speed, CancellationToken cancellation)
    {
        (int cells, BatchTime time) = (0, default);
        while (cells < jobs.Length)
        {
            double fitting = PartSeconds * speed / jobs[0].Cost;
            int next = fitting * Overrun < 1 ? 0 : (int)Math.Clamp(fitting, 1, jobs.Length);
            if (next == 0 || next < Math.Min(2 * cells, jobs.Length))
                break;
            cells = next;
            BatchTime[] batches = [.. jobs[..cells].Chunk(jobs[0].CellsAtOnce(engine, MemoryBudget.Doubles))
                .Select(batch => DeviceTiming.Time(batch, engine, cancellation))];
            time = new BatchTime(batches.Sum(batch => batch.DeviceS), batches.Sum(batch => batch.HostS));
            speed = cells * jobs[0].Cost / time.TotalS;
        }
        return (cells, time);
    }

    /// <summary>A cell on each thread at once, as far as memory allows, so that they contend for it as they would in a study.</summary>
    private static double TimeCpu(StudyJob[] jobs, int threads, CancellationToken cancellation)
    {
        int together = (int)Math.Clamp(MemoryBudget.Doubles / jobs[0].Memory, 1, threads);
        Task<double>[] runs = [.. Enumerable.Range(0, together).Select(i => Task.Factory.StartNew(
            () => DeviceTiming.Time([jobs[i % jobs.Length]], Engine.Cpu(threads / together), cancellation).TotalS,
            cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        return Task.WhenAll(runs).GetAwaiter().GetResult().Average() * jobs.Length / together;
    }
}
