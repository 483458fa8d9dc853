using ILGPU;

namespace Spired.Kernels;

/// <summary>
/// A group finds the best candidate in one of the equal runs of one row of signals, which holds x for the candidates from
/// <paramref name="firstCandidate"/> on, and then y. It competes with the best of those before, which is there already.
/// </summary>
internal readonly struct RankKernel<TRanking>(Candidates candidates, int firstCandidate, DeviceMatrix signals, int runs,
    ArrayView<Scored> best)
    : IKernel where TRanking : struct, IRanking
{
    public void Run(int group)
    {
        int count = signals.Columns / 2, length = count / runs, row = group / runs, first = group % runs * length;
        var own = new Ranked(-1, first);
        for (int candidate = first + Group.IdxX; candidate < first + length; candidate += Group.DimX)
        {
            var signal = new Transverse<Scalar>(new(signals[row, candidate]), new(signals[row, count + candidate]));
            own = own.With(new Ranked(signal.Dot(signal).Value, candidate));
        }

        Ranked top = TRanking.Best(own);
        if (Group.IdxX == 0 && (firstCandidate == 0 || top.Score > best[group].Value))
        {
            candidates.At(new Scalar(firstCandidate + top.Number), out Scalar field, out Scalar duration);
            best[group] = new Scored(new Pulse(field.Value, duration.Value), top.Score);
        }
    }
}
