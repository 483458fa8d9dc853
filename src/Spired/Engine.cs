using Spired.Kernels;

namespace Spired;

/// <summary>Where the kernels run.</summary>
public enum Backend
{
    /// <summary>For a large job, a real GPU that passes a numerical check and wins a brief timing. Otherwise the CPU.</summary>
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

    /// <summary>The threads to use, once the numbers have been found to make sense.</summary>
    internal int CheckedThreads()
    {
        InputException.ThrowIf(Threads < 1, $"The number of threads must be at least 1, not {Threads}.");
        InputException.ThrowIf(Device < 0, $"Devices are numbered from 0, so there is no device {Device}.");
        return Threads ?? Environment.ProcessorCount;
    }
}

/// <summary>An opened back end, to pass to any number of computations, one at a time.</summary>
public sealed class Engine : IDisposable
{
    internal Engine(IDevice device, Workers workers) => (Device, Workers) = (device, workers);

    /// <summary>The back end and its hardware.</summary>
    public string Name => Device.Name;

    /// <summary>Why this back end was taken.</summary>
    public string Reason { get; internal init; } = "it was asked for";

    /// <summary>Whether <see cref="Backend.Auto"/> found a GPU to consider, so that the <see cref="Reason"/> is worth telling.</summary>
    public bool HadChoice { get; internal init; }

    internal IDevice Device { get; }

    /// <summary>The threads for the work that stays on the CPU with every back end.</summary>
    internal Workers Workers { get; }

    /// <summary>Opens a back end for work on a grid of this many points, which <see cref="Backend.Auto"/> goes by.</summary>
    /// <exception cref="InputException">The back end that was asked for is missing or unusable.</exception>
    public static Engine Open(EngineOptions options, int gridPoints)
    {
        var workers = new Workers(options.CheckedThreads());
        return options.Backend == Backend.Auto
            ? AutoChoice.Choose(gridPoints, workers, options.Device, Devices.Gpus, DeviceTiming.ForOneDesign)
            : new Engine(Devices.Open(Devices.Of(options.Backend, workers), options.Device), workers);
    }

    /// <summary>The smallest grid for which <see cref="Backend.Auto"/> looks for a GPU, where the CPU has this many threads.</summary>
    /// <remarks>
    /// Starting a GPU, checking it and timing it takes some seconds, which are lost if the CPU wins. A CPU thread needs about K³
    /// nanoseconds for a greedy design, so from here on the design takes a quarter of a minute, and that loss is a small share of it.
    /// </remarks>
    public static int GpuFromPoints(int threads) => (int)Math.Round(2500 * Math.Cbrt(threads));

    /// <summary>Releases the device.</summary>
    public void Dispose() => Device.Dispose();

    /// <summary>The engine of a call that names none. It holds nothing that needs releasing.</summary>
    internal static Engine Cpu(int? threads = null) => Open(new EngineOptions { Backend = Backend.Cpu, Threads = threads }, 0);
}
