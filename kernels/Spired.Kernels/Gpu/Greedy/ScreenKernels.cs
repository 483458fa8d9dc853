namespace Spired.Kernels;

/// <summary>
/// The signals of the changes that OGRA's screen has yet to take in, a thread per column. Those of a pulse's directions have just
/// been screened. Those of a chosen defect are its row of the screen, with the changes before its own.
/// </summary>
internal readonly struct ChangesKernel(DeviceCells cells) : IKernel
{
    public void Run(int group)
    {
        int columns = 2 * cells.CandidateCount, cell = IKernel.Thread(group) / columns, column = IKernel.Thread(group) % columns;
        if (cell >= cells.Count || !cells.UpdatesScreen(cell))
            return;
        GreedyStep step = cells.Step(cell);
        const int Slices = DeviceCells.PartialRows / 2;
        for (int direction = 0; direction < 2; direction++)
        {
            double sum = 0;
            for (int slice = 0; slice < Slices * step.UnseenPulses; slice++)
                sum += cells.Signal(cell, direction * Slices + slice, column);
            cells.Signal(cell, DeviceCells.PartialRows + direction, column) = sum;
        }
        for (int choice = 0; choice < GreedyStep.MostUnseenChoices; choice++)
        {
            cells.Signal(cell, DeviceCells.PartialRows + 2 + choice, column) =
                choice < step.UnseenChoices ? WhenChosen(cell, cells.K - step.UnseenChoices + choice, 2 + choice, column) : 0;
        }
    }

    private double WhenChosen(int cell, int position, int earlierChanges, int column)
    {
        double signal = cells.Signal(cell, DeviceCells.ScreenRow(position), column);
        for (int change = 0; change < earlierChanges; change++)
            signal += cells.List(cell, CellList.Mixing + change, position) * cells.Signal(cell, DeviceCells.PartialRows + change, column);
        return signal;
    }
}

/// <summary>
/// Adds the changes to the screen and ranks the result on the same pass, a crew per remaining defect. This is most of OGRA's memory
/// traffic. The crews of a group read the same changes at about the same time, and so find them in the cache.
/// </summary>
internal readonly struct ScreenKernel(DeviceCells cells, int groupsPerCell) : IKernel
{
    public void Run(int group)
    {
        int cell = group / groupsPerCell, position = cells.K + RowCrew.Row(group % groupsPerCell), row = DeviceCells.ScreenRow(position);
        if (position >= cells.Elements || !cells.UpdatesScreen(cell))
            return;
        double m0 = cells.List(cell, CellList.Mixing, position), m1 = cells.List(cell, CellList.Mixing + 1, position);
        double m2 = cells.List(cell, CellList.Mixing + 2, position), m3 = cells.List(cell, CellList.Mixing + 3, position);
        double largest = 0;
        for (int number = RowCrew.Member; number < cells.CandidateCount; number += RowCrew.Threads)
        {
            double x = Mixed(cell, row, number, m0, m1, m2, m3), y = Mixed(cell, row, cells.CandidateCount + number, m0, m1, m2, m3);
            cells.Signal(cell, row, number) = x;
            cells.Signal(cell, row, cells.CandidateCount + number) = y;
            largest = Math.Max(largest, Fused.MultiplyAdd(x, x, y * y));
        }
        cells.List(cell, CellList.Maxima + RowCrew.Member, position) = largest;
    }

    private double Mixed(int cell, int row, int column, double m0, double m1, double m2, double m3)
    {
        const int First = DeviceCells.PartialRows;
        double sum = Fused.MultiplyAdd(m0, cells.Signal(cell, First, column), cells.Signal(cell, row, column));
        sum = Fused.MultiplyAdd(m1, cells.Signal(cell, First + 1, column), sum);
        sum = Fused.MultiplyAdd(m2, cells.Signal(cell, First + 2, column), sum);
        return Fused.MultiplyAdd(m3, cells.Signal(cell, First + 3, column), sum);
    }
}
