using ILGPU;

namespace Spired.Kernels;

/// <summary>
/// The polish. A group takes one climb: it finds the best of the candidates dealt to it, and then its threads share out the spins
/// while the first one steers. For OGRA it also writes the response of the pulse that it ends on.
/// </summary>
internal readonly struct ClimbKernel<TMotion>(DeviceCells cells) : IKernel where TMotion : struct, IMotion<Scalar, TMotion>
{
    public void Run(int group)
    {
        int cell = group / cells.Climbs, number = group % cells.Climbs;
        if (!cells.Searches(cell))
            return;
        var share = new ClimbShare(number, cells.Climbs, cells.IsOrdered ? 1 : cells.Elements - cells.K);
        int position = BestElement(cell, cells.K + share.FirstElement);
        Ranked start = BestCandidate(cell, position, share);

        CellRules rules = cells.Rules[cell];
        TMotion motion = TMotion.With(rules.Damping);
        var ascent = new Ascent(cells.CandidatesOf(cell).At(start.Number), rules.Limit);
        Scored top = Climb(motion, DeviceDefect.At(cells, cell, position), ascent);
        if (!cells.IsOrdered)
            cells.Respond(cell, number, motion, top.Pulse);
        if (Group.IdxX == 0)
            cells.Maxima[group] = GreedyStep.Maximum(top, start, position, cells.List(cell, CellList.Emphasis, position));
    }

    private static Ranked BestOfGroup(Ranked own)
    {
        ArrayView<Ranked> best = SharedMemory.Allocate<Ranked>(1);
        own = GroupFold.Of(own);
        if (Group.IdxX == 0)
            best[0] = own;
        Group.Barrier();
        own = best[0];
        Group.Barrier();
        return own;
    }

    private int BestElement(int cell, int first)
    {
        Ranked best = Ranked.Nothing(first);
        int end = cells.IsOrdered ? 0 : cells.Elements;
        for (int entry = Group.IdxX, position; (position = first + entry / RowCrew.Threads * cells.Climbs) < end; entry += Group.DimX)
        {
            best = best.With(CellRules.Contender(
                position, cells.List(cell, CellList.Maxima + RowCrew.Member, position), cells.List(cell, CellList.Emphasis, position)));
        }
        return BestOfGroup(best).Number;
    }

    private Ranked BestCandidate(int cell, int position, ClimbShare share)
    {
        Ranked best = Ranked.Nothing(0);
        for (int place = Group.IdxX, number; (number = Candidates.Dealt(place, share.Sharer, share.Sharers)) < cells.CandidateCount;
            place += Group.DimX)
        {
            double x = Screened(cell, position, number), y = Screened(cell, position, cells.CandidateCount + number);
            best = best.With(new Ranked(x * x + y * y, number));
        }
        return BestOfGroup(best);
    }

    /// <summary>For OGRA an entry of the screen, and for GRA the sum of the partial rows.</summary>
    private double Screened(int cell, int position, int column)
    {
        if (!cells.IsOrdered)
            return cells.ChangedSignal(cell, position, cells.BacklogAfter(cell, cells.Step(cell)), column);
        double sum = 0;
        for (int row = 0; row < DeviceCells.PartialRows; row++)
            sum += cells.Signal(cell, row, column);
        return sum;
    }

    private Scored Climb(TMotion motion, DeviceDefect defect, Ascent climb)
    {
        ArrayView<Ascent> shared = SharedMemory.Allocate<Ascent>(1);
        if (Group.IdxX == 0)
            shared[0] = climb;
        while (true)
        {
            Group.Barrier();
            climb = shared[0];
            if (climb.IsOver)
                return climb.Best;

            Pulse trial = climb.Probe;
            TipSlopes<Scalar> sum = default;
            for (int i = Group.IdxX; i < defect.Count; i += Group.DimX)
            {
                Scalar scale = defect.Scale(cells, i);
                sum = sum.Plus(defect.Weight(cells, i), scale,
                    motion.TipWithSlopes(scale * new Scalar(trial.FieldHz), defect.OffsetHz(cells, i), new(trial.DurationS)));
            }
            sum = GroupFold.Of(new Share(sum)).Sum;
            if (Group.IdxX == 0)
            {
                // Read again, so that the climb's state takes no registers while the spins are summed.
                climb = shared[0];
                climb.Observe(sum);
                shared[0] = climb;
            }
        }
    }

    private readonly struct Share(TipSlopes<Scalar> sum) : IFoldable<Share>
    {
        public readonly TipSlopes<Scalar> Sum = sum;

        public Share With(Share other) => new(Sum.Plus(new(1), new(1), other.Sum));
    }
}
