using Spired.Kernels;

namespace Spired;

/// <summary>Where the kernels run.</summary>
public enum Backend
{
    /// <summary>A real GPU where one passes a numerical check and the job is large enough to pay for it, and otherwise the CPU.</summary>
    Auto,

    /// <summary>The threaded SIMD back end.</summary>
    Cpu,

    /// <summary>An NVIDIA GPU.</summary>
    Cuda,

    /// <summary>An OpenCL device with double precision.</summary>
    OpenCL,

    /// <summary>ILGPU's emulation of a GPU on the CPU. Slow, and meant for tests.</summary>
    IlgpuCpu,
}

/// <summary>Which hardware to use.</summary>
public sealed record EngineOptions
{
    /// <summary>The back end. One that is asked for by name and is missing is an error.</summary>
    public Backend Backend { get; init; } = Backend.Auto;

    /// <summary>The most CPU threads to use; all by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Which of the back end's usable devices, from 0.</summary>
    public int Device { get; init; }
}

/// <summary>An opened back end, to pass to any number of computations, one at a time.</summary>
public sealed class Engine : IDisposable
{
    private Engine(IDevice device, Workers workers, string reason) => (Device, Workers, Reason) = (device, workers, reason);

    /// <summary>The back end and its hardware.</summary>
    public string Name => Device.Name;

    /// <summary>Why this back end was taken.</summary>
    public string Reason { get; }

    internal IDevice Device { get; }

    /// <summary>The threads for the dense algebra, which runs on the CPU with every back end.</summary>
    internal Workers Workers { get; }

    /// <summary>Opens a back end for work on a grid of this many points, which <see cref="Backend.Auto"/> goes by.</summary>
    /// <exception cref="InputException">The back end that was asked for is missing or unusable.</exception>
    public static Engine Open(EngineOptions options, int gridPoints)
    {
        InputException.ThrowIf(options.Threads < 1, $"The number of threads must be at least 1, not {options.Threads}.");
        InputException.ThrowIf(options.Device < 0, $"Devices are numbered from 0, so there is no device {options.Device}.");
        var workers = new Workers(options.Threads ?? Environment.ProcessorCount);
        if (options.Backend != Backend.Auto)
            return new Engine(Devices.Open(Devices.Of(options.Backend, workers), options.Device), workers, "it was asked for");

        var (gpu, reason) = AutoChoice.Choose(gridPoints, workers.Threads, options.Device, Devices.Gpus);
        return new Engine(gpu ?? new CpuDevice(Simd.Native, workers), workers, reason);
    }

    /// <summary>Releases the device.</summary>
    public void Dispose() => Device.Dispose();

    /// <summary>The engine of a call that names none. It holds nothing that needs releasing.</summary>
    internal static Engine Cpu(int? threads = null) => Open(new EngineOptions { Backend = Backend.Cpu, Threads = threads }, 0);

    /// <summary>
    /// How many values of <see cref="EngineOptions.Device"/> are worth sharing work among: the back end's usable GPUs, or where
    /// it has none, its other usable devices. For <see cref="Backend.Auto"/> only GPUs count.
    /// </summary>
    internal static int CountDevices(Backend backend)
    {
        DeviceInfo[] usable = Array.FindAll(
            backend == Backend.Auto ? Devices.Gpus() : Devices.Of(backend, Workers.Single), device => device.Problem is null);
        return Array.Exists(usable, device => device.IsGpu) ? usable.Count(device => device.IsGpu) : usable.Length;
    }
}
