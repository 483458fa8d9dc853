using System.Runtime.InteropServices;
using Spired.Kernels;

namespace Spired.Bench;

/// <summary>What one launch did. A warp's instructions count 32 times, however few of its threads need them.</summary>
/// <param name="Kernel">Its kernel.</param>
/// <param name="Doubles">Instructions in double precision.</param>
/// <param name="Others">Other instructions, but for reads and writes.</param>
/// <param name="Accesses">Reads and writes of shared or device memory.</param>
/// <param name="CacheBytes">The device memory that each group read, plus that which it wrote, summed over the groups.</param>
/// <param name="MemoryBytes">The device memory that the launch read, plus that which it wrote.</param>
/// <param name="Cycles">The length of each group's serial chain, summed over the groups.</param>
/// <param name="LongestCycles">The longest of those chains.</param>
/// <param name="DeclaredFlops">The work by which the queue decides when to wait.</param>
internal readonly record struct LaunchCount(
    Type Kernel, double Doubles, double Others, double Accesses, double CacheBytes, double MemoryBytes, double Cycles, double LongestCycles,
    double DeclaredFlops);

/// <summary>Has the kernels on a queue of PoCL count their own work, and collects the counts after each launch.</summary>
internal sealed class LaunchCounter
{
    /// <summary>A group's slots hold its cycles and its two counts of sectors, and then three counts for each of its eight warps.</summary>
    public const int Slots = 3 * (1 + IKernel.MaxGroup / Warp);

    /// <summary>GPUs move memory in sectors. The tables tell this many apart, which is 512 MB.</summary>
    public const int SectorBytes = 32, Sectors = 1 << 24;

    private const int Warp = 32, MostGroups = 1 << 18;

    /// <summary>Starting a group and reading its arguments.</summary>
    private const int GroupStartCycles = 500;

    /// <summary>The first slot holds the serial number of the launch's first group. Each group's slots follow.</summary>
    private readonly int[] groups = GC.AllocateArray<int>(Slots * (1 + MostGroups), pinned: true);

    /// <summary>For each sector, the serial number of the last group that read it, and of the last that wrote it.</summary>
    private readonly int[] readers = GC.AllocateArray<int>(Sectors, pinned: true), writers = GC.AllocateArray<int>(Sectors, pinned: true);

    private readonly GpuQueue queue;

    /// <summary>The queue must not have compiled anything yet, and its driver must run one group at a time.</summary>
    public LaunchCounter(GpuQueue queue)
    {
        static nint Address(int[] table) => Marshal.UnsafeAddrOfPinnedArrayElement(table, 0);
        (this.queue, groups[0]) = (queue, 1);
        queue.RewriteSource = source => CountingSource.Of(source, Address(groups), Address(readers), Address(writers));
        queue.Limits = queue.Limits with { LaunchFlops = double.MaxValue };
    }

    /// <summary>Waits for the launch that has just been queued.</summary>
    public LaunchCount Collect(GpuEvent launch)
    {
        queue.Wait();
        int count = checked((int)(launch.Size / queue.Limits.GroupSize));
        double cycles = 0, longest = 0, cached = 0, stored = 0;
        Span<double> instructions = [0, 0, 0];
        for (int group = 1; group <= count; group++)
        {
            Span<int> slots = groups.AsSpan(Slots * group, Slots);
            (cycles, longest) = (cycles + slots[0] + GroupStartCycles, Math.Max(longest, slots[0] + GroupStartCycles));
            (cached, stored) = (cached + slots[1], stored + slots[2]);
            for (int slot = 3; slot < Slots; slot++)
                instructions[slot % 3] += (double)Warp * slots[slot];
            slots.Clear();
        }
        groups[0] = checked(groups[0] + count);
        return new LaunchCount(launch.Kernel!, instructions[0], instructions[1], instructions[2],
            SectorBytes * cached, SectorBytes * stored, cycles, longest, launch.Flops);
    }
}
