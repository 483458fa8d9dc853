using Spired.Kernels;

namespace Spired;

/// <summary>How one kernel did on a device.</summary>
/// <param name="Kernel">What was run.</param>
/// <param name="Error">The largest difference from the CPU, over the largest result.</param>
/// <param name="Rate">The units of work done in a second, transfers included.</param>
/// <param name="Unit">What the work is counted in, such as "rotations".</param>
/// <param name="Passed">Whether the error is no more than rounding explains.</param>
public sealed record KernelResult(string Kernel, double Error, double? Rate, string Unit, bool Passed);

/// <summary>The outcome of <see cref="ComputeDevice.Check"/>.</summary>
/// <param name="Kernels">The kernels that ran.</param>
/// <param name="Failure">What went wrong, with the driver's log where it could not build a kernel. Null if the device passed.</param>
public sealed record DeviceReport(IReadOnlyList<KernelResult> Kernels, string? Failure);

/// <summary>Something that this machine can compute on. Where a back end has nothing, one of these stands in to say why.</summary>
public sealed class ComputeDevice
{
    private readonly DeviceInfo info;
    private readonly int threads;

    private ComputeDevice(Backend backend, DeviceInfo info, int? number, int threads) =>
        (Backend, this.info, Number, this.threads) = (backend, info, number, threads);

    /// <summary>Its back end.</summary>
    public Backend Backend { get; }

    /// <summary>Its value of <see cref="EngineOptions.Device"/>, or null if it is unusable.</summary>
    public int? Number { get; }

    /// <summary>The back end and its hardware, as <see cref="Engine.Name"/> gives them.</summary>
    public string Name => info.Name;

    /// <summary>The back end as files spell it, such as "opencl".</summary>
    public string BackendName => info.Backend;

    /// <summary>What it is, or null where the back end has no device.</summary>
    public string? Hardware => info.Hardware;

    /// <summary>Whether it is a real GPU, and not a CPU behind a GPU's interface.</summary>
    public bool IsGpu => info.IsGpu;

    /// <summary>The memory that its driver reports, if it has one.</summary>
    public long? MemoryBytes => info.MemoryBytes;

    /// <summary>Why it is unusable, or null.</summary>
    public string? Problem => info.Problem;

    /// <summary>The devices of one back end, or with <see cref="Backend.Auto"/> of all.</summary>
    /// <param name="backend">The back end.</param>
    /// <param name="threads">The CPU threads for checking and timing them; all by default.</param>
    /// <exception cref="InputException">The back end that was named has no usable device.</exception>
    public static IReadOnlyList<ComputeDevice> List(Backend backend = Backend.Auto, int? threads = null)
    {
        var workers = new Workers(new EngineOptions { Threads = threads }.CheckedThreads());
        IEnumerable<Backend> all = Enum.GetValues<Backend>().Except([Backend.Auto]);
        if (backend == Backend.Auto)
            return [.. all.SelectMany(one => Of(one, Devices.Of(one, workers), workers.Threads))];
        DeviceInfo[] devices = Devices.Of(backend, workers);
        _ = Devices.Numbered(devices, 0);
        return Of(backend, devices, workers.Threads);
    }

    /// <summary>Runs every kernel on it and compares the results with the CPU's. A device that crashes fails the check.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public DeviceReport Check(CancellationToken cancellation = default)
    {
        List<KernelResult> kernels = [];
        try
        {
            using IDevice device = info.Open();
            foreach (KernelCheck check in DeviceCheck.Full(device))
            {
                kernels.Add(new KernelResult(check.Kernel, check.Error, check.Rate, check.Unit, check.Passed));
                cancellation.ThrowIfCancellationRequested();
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new DeviceReport(kernels, error.Message.TrimEnd('.'));
        }
        string[] wrong = [.. kernels.Where(kernel => !kernel.Passed).Select(kernel => kernel.Kernel)];
        return new DeviceReport(kernels, wrong is [] ? null : $"wrong results from {string.Join("; ", wrong)}");
    }

    /// <summary>Times it against the CPU on a large study, or on as much of it as fits in about a minute.</summary>
    /// <exception cref="InputException">It is unusable.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public DeviceBenchmark Benchmark(CancellationToken cancellation = default) =>
        DeviceBenchmark.Run(Devices.Numbered([info], 0), threads,
            [.. ReferenceStudy.Parts.Select(part => ReferenceStudy.Jobs(part.Method, part.Side).ToArray())], cancellation);

    internal static ComputeDevice[] Of(Backend backend, DeviceInfo[] devices, int threads)
    {
        int usable = 0;
        return Array.ConvertAll(devices, device => new ComputeDevice(backend, device, device.Problem is null ? usable++ : null, threads));
    }
}
