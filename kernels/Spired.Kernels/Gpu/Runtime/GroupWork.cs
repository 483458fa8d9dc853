namespace Spired.Kernels;

/// <summary>What one group of a launch does, counted from its kernel's loops. It sizes launches, and feeds the cost model.</summary>
/// <param name="Flops">The double-precision instructions of all its threads. A fused multiply-add is one.</param>
/// <param name="Bytes">The device memory that it reads, plus what it writes. What several groups share is divided among them.</param>
/// <param name="Chain">The instructions that its busiest thread runs, plus those that this thread waits for at barriers.</param>
/// <param name="Stalls">The barriers on that path, plus the reads of device memory that must return before the next can start.</param>
internal readonly record struct GroupWork(double Flops, double Bytes, double Chain, double Stalls)
{
    /// <summary>The instructions that a division or a square root becomes: an approximation and its Newton steps.</summary>
    public const double Division = 10;

    /// <summary>Arithmetic alone, which is enough to size a launch.</summary>
    public static implicit operator GroupWork(double flops) => new(flops, 0, 0, 0);

    /// <summary>One phase of a kernel after another.</summary>
    public static GroupWork operator +(GroupWork one, GroupWork other) =>
        new(one.Flops + other.Flops, one.Bytes + other.Bytes, one.Chain + other.Chain, one.Stalls + other.Stalls);

    /// <summary>A phase that is repeated.</summary>
    public static GroupWork operator *(double times, GroupWork work) =>
        new(times * work.Flops, times * work.Bytes, times * work.Chain, times * work.Stalls);

    /// <summary>The work of one thread, done by this many side by side.</summary>
    public GroupWork ByEachOf(int threads) => this with { Flops = threads * Flops, Bytes = threads * Bytes };
}
