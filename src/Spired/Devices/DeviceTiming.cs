using System.Diagnostics;

namespace Spired;

/// <summary>Times real designs on a device against the CPU, and gives up as soon as the device has lost.</summary>
internal static class DeviceTiming
{
    /// <summary>Smaller designs would time only the launches. One of these takes a CPU thread a tenth of a second or two.</summary>
    private const int TimedSide = 20;

    /// <summary>Enough to fill a small GPU. A large one does better on a real batch than on this.</summary>
    private const int TimedCells = 32;

    private const int WarmUpSide = 3;

    /// <summary>How many times as fast as all the engine's CPU threads its device makes one design, or null if it is slower.</summary>
    public static double? ForOneDesign(Engine device) =>
        Speed(device, Engine.Cpu(device.Workers.Threads), cells: 1, least: 1, CancellationToken.None);

    /// <summary>How many CPU threads a device is worth on a batch, or null for less than <paramref name="least"/>.</summary>
    public static double? ForStudy(Engine device, double least, CancellationToken cancellation) =>
        Speed(device, Engine.Cpu(threads: 1), TimedCells, least, cancellation);

    /// <summary>The wall-clock time of these designs, made together.</summary>
    public static BatchTime Time(IEnumerable<StudyJob> jobs, Engine engine, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        double deviceS = 0;
        Designer.RunTogether([.. jobs.Select(job => new DesignRequest(job.Problem, job.Options))], engine, cancellation,
            releaseDevice: () => deviceS = clock.Elapsed.TotalSeconds);
        return new BatchTime(deviceS, clock.Elapsed.TotalSeconds - deviceS);
    }

    /// <summary>Has a method's code compiled for an engine, by a design that takes no time otherwise.</summary>
    public static void WarmUp(DesignMethod method, Engine engine, CancellationToken cancellation) =>
        Time(ReferenceStudy.Jobs(method, WarmUpSide).Take(1), engine, cancellation);

    /// <summary>
    /// The CPU's time for these cells, one after another, over the device's for all together. Null if that is below the least.
    /// </summary>
    public static double? Speed(Engine device, Engine cpu, int cells, double least, CancellationToken cancellation)
    {
        StudyJob[] jobs = [.. ReferenceStudy.Jobs(DesignMethod.Gra, TimedSide).Take(cells)];
        WarmUp(DesignMethod.Gra, cpu, cancellation);
        WarmUp(DesignMethod.Gra, device, cancellation);
        double cpuSeconds = cells * Time(jobs[..1], cpu, cancellation).TotalS;

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromSeconds(cpuSeconds / least));
        try
        {
            double speed = cpuSeconds / Time(jobs, device, deadline.Token).TotalS;
            return speed >= least ? speed : null;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
