using Spired.Kernels;

namespace Spired.Bench;

/// <summary>The time of a launch if only one resource limited it, for each resource, in seconds.</summary>
internal readonly record struct LaunchTime(double Arithmetic, double Memory, double Chains)
{
    /// <summary>If the three overlap, as they do with enough groups in flight.</summary>
    public double Overlapped => Math.Max(Arithmetic, Math.Max(Memory, Chains));

    /// <summary>If they do not overlap at all.</summary>
    public double InTurn => Arithmetic + Memory + Chains;
}

/// <summary>
/// A GPU as a handful of nominal figures. None of them has been measured here, and docs/gpu.md lists them as assumptions.
/// </summary>
/// <param name="Name">Its name.</param>
/// <param name="DoublesPerS">Double-precision instructions a second.</param>
/// <param name="BytesPerS">The bandwidth of its memory.</param>
/// <param name="Multiprocessors">How many it has.</param>
/// <param name="Hz">Their clock.</param>
/// <param name="Bytes">Its memory.</param>
/// <param name="Threads">The most threads that a multiprocessor holds.</param>
internal sealed record GpuModel(string Name, double DoublesPerS, double BytesPerS, int Multiprocessors, double Hz, long Bytes, int Threads)
{
    /// <summary>A call of the driver, which is taken not to overlap with any work.</summary>
    public const double CallS = 10e-6;

    /// <summary>Starting the driver and compiling the kernels.</summary>
    public const double StartS = 1.1;

    public const double BusBytesPerS = 25e9;

    /// <summary>What a multiprocessor does in a cycle: integer instructions, and reads or writes of a double.</summary>
    private const double OthersPerCycle = 64, AccessesPerCycle = 16;

    /// <summary>The bandwidth of the cache that all multiprocessors share, over that of the memory.</summary>
    private const double CacheSpeedup = 2;

    /// <summary>The shared memory of a multiprocessor on the smallest of the three.</summary>
    private const int SharedBytes = 100_000;

    public static IReadOnlyList<GpuModel> All { get; } =
    [
        new("A100", 4.85e12, 1.555e12, 108, 1.41e9, 40L << 30, 2048),
        new("H100", 17e12, 3.35e12, 132, 1.98e9, 80L << 30, 2048),
        new("RTX 4090", 0.65e12, 1.008e12, 128, 2.52e9, 24L << 30, 1536),
    ];

    public GpuLimits Limits => GpuLimits.ForCuda(Bytes, Multiprocessors);

    /// <summary>A launch for this many cells, each of which does what was counted.</summary>
    public LaunchTime Time(LaunchCount launch, int cells, Kernels.Tests.Assembled kernel)
    {
        double cyclesPerS = Multiprocessors * Hz;
        double arithmetic = Math.Max(launch.Doubles / DoublesPerS, launch.Others / OthersPerCycle / cyclesPerS);
        double memory = Math.Max(
            Math.Max(launch.MemoryBytes, launch.CacheBytes / CacheSpeedup) / BytesPerS, launch.Accesses / AccessesPerCycle / cyclesPerS);

        // A multiprocessor follows as many chains at once as it has room for groups.
        int resident = Math.Min(Math.Min(Threads, kernel.MostThreads) / IKernel.MaxGroup, SharedBytes / Math.Max(kernel.SharedBytes, 1));
        double chains = Math.Max(launch.LongestCycles / Hz, cells * launch.Cycles / resident / cyclesPerS);
        return new LaunchTime(cells * arithmetic, cells * memory, chains);
    }
}
