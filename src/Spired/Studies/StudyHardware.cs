namespace Spired;

/// <summary>The share of a machine that one job runs on.</summary>
/// <param name="Engine">Opened by the job's own thread, so that several GPUs start at once.</param>
/// <param name="Threads">The CPU threads that it holds.</param>
/// <param name="Device">The GPU that it holds, or null for none.</param>
/// <param name="Memory">The doubles that it holds.</param>
internal sealed record EngineLease(Lazy<Engine> Engine, int Threads, int? Device, double Memory);

/// <summary>Lends a machine's threads, GPUs and memory to the jobs of a study. It serves one thread.</summary>
/// <param name="options">The back end, and the most threads to use in all.</param>
/// <param name="devices">The numbers of the back end's devices to share jobs among; none for the CPU alone.</param>
/// <param name="memory">The doubles that all running jobs may hold together.</param>
internal sealed class StudyHardware(EngineOptions options, IReadOnlyList<int> devices, double memory) : IDisposable
{
    private readonly int threads = options.Threads ?? Environment.ProcessorCount;
    private readonly Dictionary<int, Lazy<Engine>> gpus = [];
    private readonly List<EngineLease> lent = [];

    /// <summary>The smallest grid for which <see cref="Backend.Auto"/> takes a GPU.</summary>
    public static int GpuPoints => AutoChoice.PayingPoints(threads: 1);

    public string Name => FormattableString.Invariant($"{threads} CPU thread(s)")
        + (devices.Count == 0 ? "" : FormattableString.Invariant($" and {devices.Count} device(s)"));

    /// <summary>All the back end's devices, or only the one that the options name.</summary>
    /// <exception cref="InputException">The back end or the device that was asked for is missing.</exception>
    public static StudyHardware Open(EngineOptions options, bool oneDevice, IReadOnlyList<StudyJob> jobs)
    {
        int count = jobs.Any(job => WantsGpu(options, job)) ? Engine.CountDevices(options.Backend) : 0;

        // Opening what is not there has the engine say why.
        if (options.Backend != Backend.Auto && options.Device >= count)
            Engine.Open(options, gridPoints: 0).Dispose();
        return new StudyHardware(options, [.. Enumerable.Range(0, count).Where(device => !oneDevice || device == options.Device)],
            MemoryBudget.Doubles);
    }

    /// <summary>Hardware for a job that makes up this share of the work left, or null until another job ends.</summary>
    public EngineLease? TryTake(StudyJob job, double share)
    {
        if (lent.Count > 0 && lent.Sum(lease => lease.Memory) + job.Memory > memory)
            return null;
        EngineLease? taken = devices.Count > 0 && WantsGpu(options, job) ? TakeGpu(job) : TakeCores(job, share);
        if (taken is not null)
            lent.Add(taken);
        return taken;
    }

    public void Return(EngineLease lease) => lent.Remove(lease);

    public void Dispose()
    {
        foreach (var engine in gpus.Values.Where(engine => engine.IsValueCreated))
            engine.Value.Dispose();
    }

    /// <summary>
    /// Back ends round differently, so the choice goes by the cell alone, and not by what else runs or on how many threads.
    /// </summary>
    private static bool WantsGpu(EngineOptions options, StudyJob job) =>
        options.Backend == Backend.Auto ? job.Cell.Points >= GpuPoints : options.Backend != Backend.Cpu;

    /// <summary>
    /// Whole designs side by side lose nothing to synchronization, so a job gets one thread, unless it is so large
    /// that the others would finish long before it, or leave it no company in memory.
    /// </summary>
    private EngineLease? TakeCores(StudyJob job, double share)
    {
        int free = threads - lent.Sum(lease => lease.Threads);
        if (free < 1)
            return null;
        int taken = (int)Math.Clamp(Math.Round(threads * Math.Max(share, job.Memory / memory)), 1, free);
        return new EngineLease(new Lazy<Engine>(() => Engine.Cpu(taken)), taken, Device: null, job.Memory);
    }

    /// <summary>A GPU's engine stays open from job to job, since it compiles its kernels on first use.</summary>
    private EngineLease? TakeGpu(StudyJob job)
    {
        int each = Math.Max(1, threads / devices.Count);
        foreach (int device in devices.Where(device => !lent.Exists(lease => lease.Device == device)))
        {
            gpus.TryAdd(device,
                new Lazy<Engine>(() => Engine.Open(options with { Device = device, Threads = each }, gridPoints: int.MaxValue)));
            return new EngineLease(gpus[device], each, device, job.Memory);
        }
        return null;
    }
}
