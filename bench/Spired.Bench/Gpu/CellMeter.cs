using System.Runtime.InteropServices;
using Spired.Formats;
using Spired.Kernels;

namespace Spired.Bench;

/// <summary>What one cell asks of a device.</summary>
internal sealed class CellCounts
{
    public List<LaunchCount> Launches { get; } = [];

    /// <summary>Transfers and allocations.</summary>
    public int OtherCalls { get; set; }

    public double BusBytes { get; set; }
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

    /// <summary>The host's CPU time for these cells in one batch: until it releases the device, and from then on.</summary>
    public static BatchTime HostTime(IEnumerable<StudyJob> jobs, Engine engine)
    {
        using var scratch = new Scratch();
        StudyJob[] batch = StudyManifest.Arrange(jobs);
        var writer = new CellWriter(StudyFolder.Begin(scratch.Folder, StudyManifest.Of("", batch)), new StudyLog(batch, listener: null));
        double start = ThreadSeconds(), released = 0;
        writer.Design(batch, engine, releaseDevice: () => released = ThreadSeconds(), CancellationToken.None);
        return new BatchTime(released - start, ThreadSeconds() - released);
    }

    public static CellCounts Count(StudyJob job, Engine pocl, LaunchCounter counter)
    {
        GpuQueue queue = ((GpuDevice)pocl.Device).Queue;
        var counts = new CellCounts();
        queue.Observer = happened =>
        {
            if (happened.Kind == GpuEventKind.Launch)
                counts.Launches.Add(counter.Collect(happened));
            else if (happened.Kind != GpuEventKind.Wait)
                counts.OtherCalls++;
            counts.BusBytes += happened.Kind is GpuEventKind.Upload or GpuEventKind.Download ? happened.Size : 0;
        };
        Designer.Run(job.Problem, job.Options, pocl);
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
