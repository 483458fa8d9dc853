namespace Spired.Formats;

/// <summary>
/// Equally weighted spins that stand for a distribution. Their α are the means of N slices of equal mass, and so are their offsets, so
/// each list serves alone and keeps its mean. They are paired so that together they follow the joint distribution.
/// </summary>
internal static class EqualMembers
{
    private const int MostMembers = 10_000;

    /// <summary>
    /// A pass moves a member by one place at most, so these few leave the shape of the joint distribution as it was drawn.
    /// </summary>
    private const int MostPasses = 4;

    /// <summary>Steps of this size round a circle spread most evenly, however many are taken.</summary>
    private static readonly double GoldenTurn = (Math.Sqrt(5) - 1) / 2;

    public static Spin[] Of(Spin[] spins, int count)
    {
        InputException.ThrowIf(count is < 1 or > MostMembers, $"The number of members must be from 1 to {MostMembers:N0}, not {count}.");
        Spin[][] byAlpha = Slices(spins, spin => spin.Alpha, count), byOffset = Slices(spins, spin => spin.OffsetHz, count);
        double[] offsetsHz = [.. byOffset.Select(slice => Mean(slice, spin => spin.OffsetHz))];
        double[] alphas = [.. InOrderOfOffset(byAlpha).Select(slice => Mean(slice, spin => spin.Alpha))];
        MatchCovariance(alphas, offsetsHz, Mean(spins, spin => spin.Alpha * spin.OffsetHz));
        return [.. alphas.Zip(offsetsHz, (alpha, offsetHz) => new Spin(alpha, offsetHz, 1.0 / count)).OrderBy(spin => spin.Alpha)];
    }

    /// <summary>
    /// Each slice draws one offset from its own spins, at evenly spread levels, and the slices are sorted by their draws.
    /// </summary>
    private static IEnumerable<Spin[]> InOrderOfOffset(Spin[][] slices) => slices
        .Select((slice, place) => (Slice: slice, Level: (0.5 + place * GoldenTurn) % 1))
        .OrderBy(draw => (OffsetAt(draw.Slice, draw.Level), draw.Level)).Select(draw => draw.Slice);

    /// <summary>
    /// A few draws have a chance correlation, some 0.2 among 16. So neighbours in offset trade their α, in passes, wherever that brings the
    /// mean of α·offset nearer the distribution's.
    /// </summary>
    private static void MatchCovariance(double[] alphas, double[] offsetsHz, double meanProduct)
    {
        double excess = alphas.Zip(offsetsHz, (alpha, offsetHz) => alpha * offsetHz - meanProduct).Sum();
        for (int pass = 0; pass < MostPasses; pass++)
        {
            for (int i = 1 + pass % 2; i < alphas.Length; i += 2)
            {
                double traded = excess - (alphas[i] - alphas[i - 1]) * (offsetsHz[i] - offsetsHz[i - 1]);
                if (Math.Abs(traded) < Math.Abs(excess))
                    (alphas[i - 1], alphas[i], excess) = (alphas[i], alphas[i - 1], traded);
            }
        }
    }

    /// <summary>Slices of equal mass along an axis. Spins of one value that straddle a border are shared in proportion.</summary>
    private static Spin[][] Slices(Spin[] spins, Func<Spin, double> axis, int count)
    {
        List<Spin>[] slices = [.. Enumerable.Range(0, count).Select(_ => new List<Spin>())];
        double start = 0;
        foreach (var row in spins.GroupBy(axis).OrderBy(row => row.Key))
        {
            double width = count * row.Sum(spin => spin.Probability), end = start + width;
            for (int slice = (int)start; slice < Math.Min(end, count); slice++)
            {
                double share = (Math.Min(end, slice + 1) - Math.Max(start, slice)) / width;
                slices[slice].AddRange(row.Select(spin => spin with { Probability = share * spin.Probability }));
            }
            start = end;
        }
        return [.. slices.Select(slice => slice.ToArray())];
    }

    private static double Mean(Spin[] spins, Func<Spin, double> axis) =>
        spins.Sum(spin => spin.Probability * axis(spin)) / spins.Sum(spin => spin.Probability);

    /// <summary>The offset below which this share of the spins' mass lies.</summary>
    private static double OffsetAt(Spin[] spins, double level)
    {
        double left = level * spins.Sum(spin => spin.Probability);
        foreach (Spin spin in spins.OrderBy(spin => spin.OffsetHz))
        {
            left -= spin.Probability;
            if (left < 0)
                return spin.OffsetHz;
        }
        return spins.Max(spin => spin.OffsetHz);
    }
}
