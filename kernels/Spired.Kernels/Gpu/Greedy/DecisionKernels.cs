using ILGPU;

namespace Spired.Kernels;

/// <summary>OGRA's first decision, a group per cell: which element is worst fitted, and whether a new pulse is needed.</summary>
internal readonly struct WorstFittedKernel<TRanking>(DeviceCells cells) : IKernel where TRanking : struct, IRanking
{
    public void Run(int group)
    {
        Ranked worst = Ranked.Nothing(cells.K);
        for (int position = cells.K + Group.IdxX; position < cells.Elements; position += Group.DimX)
        {
            worst = worst.With(CellRules.Contender(
                position, cells.List(group, CellList.Residual, position), cells.List(group, CellList.Emphasis, position)));
        }
        worst = TRanking.Best(worst);

        CellRules rules = cells.Rules[group];
        if (Group.IdxX != 0)
            return;
        GreedyStep last = default;
        if (cells.K > 0)
            last = cells.Log[(cells.K - 1) * cells.Count + group];
        cells.Backlogs[group] = cells.K % cells.RefreshPeriod == 0 ? 0 : cells.BacklogAfter(group, last);
        if (cells.K >= rules.FirstLiveStep)
            cells.Record(group, rules.OgraStep(cells.K, last, worst, cells.RefreshPeriod));
    }
}

/// <summary>The choice of a pulse among the local maxima, a group per cell, and that pulse's response. A replayed pulse is given.</summary>
internal readonly struct TakeKernel<TMotion>(DeviceCells cells) : IKernel where TMotion : struct, IMotion<Scalar, TMotion>
{
    public void Run(int group)
    {
        ArrayView<double> areas = SharedMemory.Allocate<double>(IKernel.MaxGroup);
        bool searches = cells.Searches(group);
        int sharers = IKernel.MaxGroup / cells.Climbs;
        for (int part = Group.IdxX; searches && part < sharers * cells.Climbs; part += Group.DimX)
            areas[part] = cells.IsOrdered ? 0 : SquaredArea(group, part / sharers, part % sharers, sharers);
        Group.Barrier();

        CellRules rules = cells.Rules[group];
        if (searches && Group.IdxX == 0)
        {
            PulseChoice choice = default;
            for (int number = 0; number < cells.Climbs; number++)
            {
                double area = 0;
                for (int part = number * sharers; part < (number + 1) * sharers; part++)
                    area = Math.Max(area, areas[part]);
                choice.Consider(number, cells.Maxima[group * cells.Climbs + number], area);
            }
            GreedyStep taken = cells.Maxima[group * cells.Climbs + choice.Number(rules.Tol2)];
            cells.Record(group, rules.Found(cells.Step(group), taken, choice.Screened));
        }
        Group.Barrier();

        GreedyStep step = cells.Step(group);
        if (step.HasPulse)
            cells.Respond(group, 0, TMotion.With(rules.Damping), step.Pulse);
    }

    /// <summary>The largest that a maximum's signal spans with that of some of the remaining defects.</summary>
    private double SquaredArea(int cell, int number, int first, int stride)
    {
        GreedyStep maximum = cells.Maxima[cell * cells.Climbs + number];
        double x = cells.SignalUnder(cell, number, 0, maximum.Position), y = cells.SignalUnder(cell, number, 1, maximum.Position), area = 0;
        for (int other = cells.K + first; other < cells.Elements; other += stride)
        {
            area = Math.Max(area, cells.List(cell, CellList.Emphasis, other)
                * PulseChoice.SquaredArea(x, y, cells.SignalUnder(cell, number, 0, other), cells.SignalUnder(cell, number, 1, other)));
        }
        return cells.List(cell, CellList.Emphasis, maximum.Position) * area;
    }
}
