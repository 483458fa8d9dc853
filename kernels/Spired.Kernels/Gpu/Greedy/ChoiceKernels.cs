namespace Spired.Kernels;

/// <summary>The step's element changes places with the one at the step's own number, a thread per column of their rows.</summary>
internal readonly struct SwapKernel(DeviceCells cells, int columns) : IKernel
{
    public void Run(int group)
    {
        int cell = IKernel.Thread(group) / columns, column = IKernel.Thread(group) % columns, k = cells.K;
        if (cell >= cells.Count)
            return;
        GreedyStep step = cells.Step(cell);
        if (step.HasStopped)
            return;
        if (column < cells.Width(k))
            Swap(ref cells.Defect(cell, k, column), ref cells.Defect(cell, step.Position, column));
        if (column < cells.HistoryEnd(step.Shots))
            Swap(ref cells.History(cell, k, column), ref cells.History(cell, step.Position, column));
        if (column < 2 * cells.CandidateCount && cells.IsLive(cell))
        {
            Swap(ref cells.Signal(cell, DeviceCells.ScreenRow(k), column),
                ref cells.Signal(cell, DeviceCells.ScreenRow(step.Position), column));
        }

        var list = (CellList)column;
        if (list <= CellList.OffsetHz ? cells.IsCanonical : list >= CellList.SquaredLength && list < CellList.Gains)
            Swap(ref cells.List(cell, list, k), ref cells.List(cell, list, step.Position));
    }

    private static void Swap(ref double one, ref double other)
    {
        double kept = one;
        one = other;
        other = kept;
    }
}

/// <summary>
/// The <see cref="Elimination"/> of the element just chosen, a crew per remaining defect. The chosen one has a crew too, which only
/// notes its variance. Outside the canonical basis, a step of Gram–Schmidt finds what is left of each element.
/// </summary>
internal readonly struct EliminateKernel(DeviceCells cells, int groupsPerCell) : IKernel
{
    public void Run(int group)
    {
        int cell = group / groupsPerCell, k = cells.K, position = k + RowCrew.Row(group % groupsPerCell);
        GreedyStep step = cells.Step(cell);
        CellRules rules = cells.Rules[cell];
        bool isWanted = position < cells.Elements && !step.HasStopped, remains = isWanted && position > k;
        int start = cells.HistoryStart, end = cells.HistoryEnd(step.Shots);

        Overlap(cell, position, start, isWanted ? end : 0, out double overlap, out double chosen);
        var elimination = new Elimination(chosen, cells.IsCanonical ? rules.TolSvd : 0);
        double gained = -overlap * elimination.Variance;
        double history = AddChosenHistory(cell, position, start, remains ? end : 0, -overlap * elimination.Reflection);
        double weights = AddChosenDefect(cell, position, remains ? cells.Width(k) : 0, gained);
        RowCrew.Sum(ref history, ref weights);

        double outside = 1;
        if (!cells.IsCanonical)
        {
            Overlap(cell, position, 0, remains ? start : 0, out overlap, out chosen);
            outside = AddChosenHistory(cell, position, 0, remains ? start : 0, -overlap / chosen);
            RowCrew.Sum(ref outside, ref chosen);
        }

        if (RowCrew.Member != 0 || !isWanted)
            return;
        if (!remains)
        {
            cells.List(cell, CellList.Variance, k) = elimination.Variance;
            return;
        }
        if (cells.IsCanonical)
        {
            cells.Defect(cell, position, k) = gained;
            weights += gained * gained;
        }
        cells.List(cell, CellList.Mixing + cells.BacklogAfter(cell, step) + 2 + step.ChoiceSlot, position) = gained;
        cells.List(cell, CellList.Residual, position) = history - rules.TolSvd * weights;
        cells.List(cell, CellList.Emphasis, position) = rules.Emphasis(outside, cells.List(cell, CellList.SquaredLength, position));
    }

    /// <summary>The inner products of a part of the chosen element's history row with this one's, and with itself.</summary>
    private void Overlap(int cell, int position, int start, int end, out double overlap, out double chosen)
    {
        overlap = chosen = 0;
        for (int entry = start + RowCrew.Member; entry < end; entry += RowCrew.Threads)
        {
            double value = cells.History(cell, cells.K, entry);
            overlap = Fused.MultiplyAdd(value, cells.History(cell, position, entry), overlap);
            chosen = Fused.MultiplyAdd(value, value, chosen);
        }
        RowCrew.Sum(ref overlap, ref chosen);
    }

    /// <summary>Returns this thread's share of the result's squared length.</summary>
    private double AddChosenHistory(int cell, int position, int start, int end, double factor)
    {
        double squared = 0;
        for (int entry = start + RowCrew.Member; entry < end; entry += RowCrew.Threads)
            squared = AddTo(ref cells.History(cell, position, entry), factor, cells.History(cell, cells.K, entry), squared);
        return squared;
    }

    private double AddChosenDefect(int cell, int position, int width, double factor)
    {
        double squared = 0;
        for (int spin = RowCrew.Member; spin < width; spin += RowCrew.Threads)
            squared = AddTo(ref cells.Defect(cell, position, spin), factor, cells.Defect(cell, cells.K, spin), squared);
        return squared;
    }

    private static double AddTo(ref double target, double factor, double chosen, double squared)
    {
        double sum = Fused.MultiplyAdd(factor, chosen, target);
        target = sum;
        return Fused.MultiplyAdd(sum, sum, squared);
    }
}
