namespace Spired.Kernels;

internal static class Batches
{
    /// <summary>The numbers below <paramref name="total"/> in runs of at most this many, and at least one.</summary>
    public static IEnumerable<(int First, int Count)> Of(int total, int most)
    {
        for (int first = 0, count; first < total; first += count)
        {
            count = Math.Clamp(most, 1, total - first);
            yield return (first, count);
        }
    }
}
