namespace Spired.Kernels;

/// <summary>How work is shaped for a device.</summary>
internal sealed record GpuLimits
{
    /// <summary>The threads in a group. It decides the order of sums, so it is the same on every GPU.</summary>
    public int GroupSize { get; init; } = IKernel.MaxGroup;

    /// <summary>
    /// The most floating-point operations between waits for the device: a tenth of a second at 40 GFLOPS, as on the weakest GPUs.
    /// </summary>
    public double LaunchFlops { get; init; } = 4e9;

    /// <summary>The doubles that one buffer may hold. Larger work is batched.</summary>
    public required int BufferDoubles { get; init; }

    /// <summary>The doubles that designs may keep on the device from step to step.</summary>
    public required long ResidentDoubles { get; init; }

    /// <summary>Half of the memory for designs and under a third for the working buffers, which leaves the display some.</summary>
    public static GpuLimits ForMemory(long bytes) => new()
    {
        BufferDoubles = (int)Math.Min(bytes / 16 / sizeof(double), 1 << 25),
        ResidentDoubles = bytes / 2 / sizeof(double),
    };

    /// <summary>
    /// The weakest of NVIDIA's multiprocessors has two double-precision cores at 1 GHz: 2e8 instructions in a tenth of a second.
    /// </summary>
    public static GpuLimits ForCuda(long bytes, int multiprocessors) => ForMemory(bytes) with { LaunchFlops = 2e8 * multiprocessors };
}
