namespace Spired.Kernels;

/// <summary>
/// Weighted signals of a run of candidates. There are too few candidates to fill a GPU, so the spins are dealt into
/// slices, and a thread takes one candidate, one row of weights and one slice. Row (slice, row of weights) of the result
/// holds x for all of the run, and then y.
/// </summary>
internal readonly struct SignalsKernel<TMotion>(
    TMotion motion, DeviceSpins spins, Candidates candidates, int firstCandidate, DeviceMatrix weights, DeviceMatrix signals) : IKernel
    where TMotion : struct, IMotion<Scalar>
{
    public void Run(int group)
    {
        int count = signals.Columns / 2, row = IKernel.Thread(group) / count, candidate = IKernel.Thread(group) % count;
        if (row >= signals.Rows)
            return;
        candidates.At(new Scalar(firstCandidate + candidate), out Scalar field, out Scalar duration);

        int slices = signals.Rows / weights.Rows, weightRow = row % weights.Rows;
        Transverse<Scalar> sum = default;
        for (int point = row / weights.Rows; point < weights.Columns; point += slices)
            sum = sum.Plus(new(weights[weightRow, point]), motion.Tip(spins.Scale(point) * field, spins.OffsetHz(point), duration));
        signals[row, candidate] = sum.X.Value;
        signals[row, count + candidate] = sum.Y.Value;
    }
}
