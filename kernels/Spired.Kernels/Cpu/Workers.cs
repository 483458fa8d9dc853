namespace Spired.Kernels;

/// <summary>The CPU threads that a computation may use.</summary>
internal sealed class Workers(int threads)
{
    /// <summary>Below this many floating-point operations, sharing the work costs more than it saves.</summary>
    private const double MinParallelFlops = 1e6;

    private readonly AwakeThreads helpers = new();

    public static Workers Single { get; } = new(1);

    public int Threads { get; } = threads;

    /// <summary>Runs independent items, which together take about this many floating-point operations.</summary>
    public void For(int count, double flops, Action<int> item)
    {
        if (Threads > 1 && count > 1 && flops >= MinParallelFlops)
        {
            helpers.Run(count, item, Math.Min(Math.Min(Threads, count), Environment.ProcessorCount) - 1);
            return;
        }
        for (int i = 0; i < count; i++)
            item(i);
    }
}
