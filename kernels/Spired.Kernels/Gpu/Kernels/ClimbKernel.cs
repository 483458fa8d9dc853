using ILGPU;

namespace Spired.Kernels;

/// <summary>
/// Some evaluations of the polish. A group takes one climb: its threads share out the spins, and the first steers.
/// Each of <paramref name="pulses"/> is a start before the first evaluation, and its climb's best after any.
/// </summary>
internal readonly struct ClimbKernel<TMotion>(
    TMotion motion, DeviceSpins spins, DeviceMatrix weights, Pulse limit, int firstEvaluation, int evaluations,
    ArrayView<Scored> pulses, ArrayView<Ascent> climbs) : IKernel
    where TMotion : struct, IMotion<Scalar>
{
    public void Run(int group)
    {
        if (Group.IdxX == 0 && firstEvaluation == 0)
        {
            // Reading one field in place makes ILGPU write OpenCL with mismatched pointers.
            Scored start = pulses[group];
            climbs[group] = new Ascent(start.Pulse, limit);
        }
        for (int evaluation = 0; evaluation < evaluations; evaluation++)
        {
            Group.Barrier();
            Pulse trial = climbs[group].Trial;
            TipSlopes<Scalar> sum = default;
            for (int point = Group.IdxX; point < weights.Columns; point += Group.DimX)
            {
                Scalar scale = spins.Scale(point);
                sum = sum.Plus(new(weights[group, point]), scale,
                    motion.TipWithSlopes(scale * new Scalar(trial.FieldHz), spins.OffsetHz(point), new(trial.DurationS)));
            }

            sum = GroupFold.Of(new Share(sum)).Sum;
            if (Group.IdxX == 0)
            {
                Ascent climb = climbs[group];
                climb.Observe(sum.Signal.Dot(sum.Signal).Value, 2 * sum.Signal.Dot(sum.Field).Value,
                    2 * sum.Signal.Dot(sum.Duration).Value);
                climbs[group] = climb;
                pulses[group] = climb.Best;
            }
        }
    }

    private readonly struct Share(TipSlopes<Scalar> sum) : IFoldable<Share>
    {
        public readonly TipSlopes<Scalar> Sum = sum;

        public Share With(Share other) => new(Sum.Plus(new(1), new(1), other.Sum));
    }
}
