using System.Runtime.InteropServices;
using Spired.Formats;
using Spired.Kernels;

namespace Spired.Bench;

/// <summary>What one cell asks of a device and of its host.</summary>
internal sealed class CellCounts
{
    public List<LaunchCount> Launches { get; } = [];

    /// <summary>Transfers and allocations.</summary>
    public int OtherCalls { get; set; }

    public double BusBytes { get; set; }

    /// <summary>
    /// The host's CPU time up to its last call of the device, but for that between two launches, which a call's cost covers.
    /// </summary>
    public double LeadingS { get; set; }

    /// <summary>The host's CPU time after that, for the figures of merit and the files.</summary>
    public double ClosingS { get; set; }
}

/// <summary>
/// Runs cells as a study does, with checkpoints and files, on the calling thread alone, so that its CPU time is the host's.
/// </summary>
internal static class CellMeter
{
    private const int ThreadCpuClock = 3;

    /// <summary>PoCL, which runs kernels on threads of its own: on one here, so that groups take turns as the counting needs.</summary>
    public static Engine OpenPocl()
    {
        _ = SetVariable("POCL_MAX_PTHREAD_COUNT\0"u8.ToArray(), "1\0"u8.ToArray(), overwrite: 1);
        return new Engine(Devices.Open(Array.FindAll(GpuCatalog.OpenCL(), device => !device.IsGpu), 0), Workers.Single);
    }

    /// <summary>The host's CPU time for these cells in one batch.</summary>
    public static double HostSeconds(IEnumerable<StudyJob> jobs, Engine engine, Action<double>? begin = null)
    {
        using var scratch = new Scratch();
        StudyJob[] batch = StudyManifest.Arrange(jobs);
        var writer = new CellWriter(StudyFolder.Begin(scratch.Folder, StudyManifest.Of("", batch)), new StudyLog(batch, listener: null));
        double start = ThreadSeconds();
        begin?.Invoke(start);
        writer.Design(batch, engine, CancellationToken.None);
        return ThreadSeconds() - start;
    }

    public static CellCounts Count(StudyJob job, Engine pocl, LaunchCounter counter)
    {
        GpuQueue queue = ((GpuDevice)pocl.Device).Queue;
        var counts = new CellCounts();
        (double start, double last, bool afterLaunch) = (0, 0, false);
        queue.Observer = happened =>
        {
            if (happened.Kind == GpuEventKind.Wait)
                return;
            bool isLaunch = happened.Kind == GpuEventKind.Launch;
            counts.LeadingS += isLaunch && afterLaunch ? 0 : ThreadSeconds() - last;
            if (isLaunch)
                counts.Launches.Add(counter.Collect(happened));
            counts.OtherCalls += isLaunch ? 0 : 1;
            counts.BusBytes += happened.Kind is GpuEventKind.Upload or GpuEventKind.Download ? happened.Size : 0;
            (last, afterLaunch) = (ThreadSeconds(), isLaunch);
        };
        double seconds = HostSeconds([job], pocl, begin: now => start = last = now);
        counts.ClosingS = start + seconds - last;
        queue.Observer = null;
        return counts;
    }

    private static double ThreadSeconds()
    {
        long[] time = [0, 0];
        _ = GetTime(ThreadCpuClock, time);
        return time[0] + 1e-9 * time[1];
    }

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, [Out] long[] secondsAndNanoseconds);

    /// <summary>.NET keeps a copy of the environment, which a driver would not see.</summary>
    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetVariable(byte[] name, byte[] value, int overwrite);
}
