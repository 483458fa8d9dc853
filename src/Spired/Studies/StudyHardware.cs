using Spired.Kernels;

namespace Spired;

/// <summary>What a study may run on.</summary>
/// <param name="Threads">The CPU threads for all cells together.</param>
/// <param name="Memory">The doubles that all running cells may hold on the host.</param>
/// <param name="Devices">The devices to open, usable or not.</param>
/// <param name="IsAuto">Whether the CPU works beside the devices, which then have to prove themselves.</param>
internal sealed record StudyHardware(int Threads, double Memory, IReadOnlyList<DeviceInfo> Devices, bool IsAuto)
{
    /// <summary>A GPU takes a second or two to start, be checked and be timed, so a shorter study does not look for one.</summary>
    private const double PayingSeconds = 4;

    /// <summary>How many CPU threads a device is worth, or null for less than the least that is given.</summary>
    public Func<Engine, double, CancellationToken, double?> Time { get; init; } = DeviceTiming.ForStudy;

    public string Name => FormattableString.Invariant($"{Threads} CPU thread(s)")
        + (IsAuto || Devices.Count == 0 ? "" : FormattableString.Invariant($" and {Devices.Count} device(s)"));

    /// <exception cref="InputException">The back end or the device that was asked for is missing.</exception>
    public static StudyHardware For(StudyOptions options, IReadOnlyList<StudyJob> jobs)
    {
        int threads = new EngineOptions { Threads = options.Threads, Device = options.Device ?? 0 }.CheckedThreads();
        bool isAuto = options.Backend == Backend.Auto;
        DeviceInfo[] devices = isAuto
            ? jobs.Where(job => job.SuitsDevice).Sum(job => job.Cost) / threads >= PayingSeconds ? Gpus(options.Device) : []
            : Named(options.Backend, options.Device, threads);
        return new StudyHardware(threads, MemoryBudget.Doubles, options.Backend == Backend.Cpu ? [] : devices, isAuto);
    }

    /// <summary>
    /// Whole designs side by side lose nothing to synchronization, so a job gets one thread, unless it is so large a share of the
    /// work left that the others would finish long before it, or it leaves no room for company in memory.
    /// </summary>
    public int ThreadsFor(StudyJob job, double share, int free) =>
        (int)Math.Clamp(Math.Round(Threads * Math.Max(share, job.Memory / Memory)), 1, free);

    private static DeviceInfo[] Gpus(int? number) => number is int only
        ? [.. Spired.Devices.Usable(Spired.Devices.Gpus()).Skip(only).Take(1)]
        : Spired.Devices.Gpus();

    /// <summary>The device of this number, or else all usable ones. A CPU behind OpenCL is left out where there are GPUs.</summary>
    private static DeviceInfo[] Named(Backend backend, int? number, int threads)
    {
        DeviceInfo[] all = Spired.Devices.Of(backend, new Workers(threads));
        DeviceInfo first = Spired.Devices.Numbered(all, number ?? 0);
        return number is null ? [.. Spired.Devices.Usable(all).Where(device => device.IsGpu == first.IsGpu)] : [first];
    }
}
