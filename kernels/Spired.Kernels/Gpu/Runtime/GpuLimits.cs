namespace Spired.Kernels;

/// <summary>How work is shaped for a device. The first three decide the order of sums, so they are the same on every GPU.</summary>
internal sealed record GpuLimits
{
    /// <summary>The threads in a group.</summary>
    public int GroupSize { get; init; } = IKernel.MaxGroup;

    /// <summary>The threads that a screening aims at: several for each double-precision core of the largest GPUs.</summary>
    public int FillThreads { get; init; } = 1 << 16;

    /// <summary>The starts of a discriminatory step. Each takes a group, and the CPU's few would leave most of a GPU idle.</summary>
    public int Climbs { get; init; } = Candidates.Granule;

    /// <summary>
    /// The most floating-point operations between waits for the device: a tenth of a second at 40 GFLOPS, as on the weakest GPUs.
    /// </summary>
    public double LaunchFlops { get; init; } = 4e9;

    /// <summary>The doubles that one buffer may hold. Larger work is batched.</summary>
    public required int BufferDoubles { get; init; }

    /// <summary>The doubles that a screen may keep on the device. The rest is paged from the host.</summary>
    public required long ResidentDoubles { get; init; }

    /// <summary>Half of the memory for a screen and under a third for the five working buffers, which leaves the display some.</summary>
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
