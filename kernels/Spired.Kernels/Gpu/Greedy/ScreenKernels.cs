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
        int first = cells.Backlogs[cell];
        for (int direction = 0; direction < 2; direction++)
        {
            double sum = 0;
            for (int slice = 0; slice < Slices * step.UnseenPulses; slice++)
                sum += cells.Signal(cell, direction * Slices + slice, column);
            cells.Signal(cell, DeviceCells.ChangeRow(first + direction), column) = sum;
        }
        for (int choice = 0; choice < GreedyStep.MostUnseenChoices; choice++)
        {
            int change = first + 2 + choice;
            cells.Signal(cell, DeviceCells.ChangeRow(change), column) =
                choice < step.UnseenChoices ? cells.ChangedSignal(cell, cells.K - step.UnseenChoices + choice, change, column) : 0;
        }
    }
}

/// <summary>
/// Adds the changes to the screen and ranks the result on the same pass, a crew per <see cref="ScreenTile.Rows"/> remaining defects.
/// This is most of OGRA's memory traffic, so the result is written back only once the backlog is full.
/// </summary>
internal readonly struct ScreenKernel(DeviceCells cells, int groupsPerCell) : IKernel
{
    public void Run(int group)
    {
        int cell = group / groupsPerCell, top = cells.K + ScreenTile.Rows * RowCrew.Row(group % groupsPerCell);
        if (top >= cells.Elements || !cells.UpdatesScreen(cell))
            return;
        int changes = cells.Backlogs[cell] + DeviceCells.Changes;
        int second = ScreenTile.Position(cells, top, 1), third = ScreenTile.Position(cells, top, 2);
        int fourth = ScreenTile.Position(cells, top, 3);
        Four largest = default;
        for (int candidate = RowCrew.Member; candidate < cells.CandidateCount / 2; candidate += RowCrew.Threads)
        {
            var tile = ScreenTile.Read(cells, cell, top, candidate);
            for (int change = 0; change < changes; change++)
            {
                int list = cells.ListStart(cell, CellList.Mixing + change);
                var mixing = new Four(
                    cells.Lists[list + top], cells.Lists[list + second], cells.Lists[list + third], cells.Lists[list + fourth]);
                tile = tile.Plus(mixing, ScreenTile.Signals(cells, cell, DeviceCells.ChangeRow(change), candidate));
            }
            largest = tile.Largest(largest);
            if (changes == DeviceCells.MostChanges)
                tile.Write(cells, cell, top, candidate);
        }
        CellList maxima = CellList.Maxima + RowCrew.Member;
        cells.List(cell, maxima, top) = largest.A;
        cells.List(cell, maxima, second) = largest.B;
        cells.List(cell, maxima, third) = largest.C;
        cells.List(cell, maxima, fourth) = largest.D;
    }
}

/// <summary>
/// Completes a fresh screen in the canonical basis, where each row holds the signals of its own spin. A remaining defect adds those of
/// the chosen spins, times its weights. This is a matrix product with a tile for each thread, and neighbouring groups share columns.
/// </summary>
internal readonly struct RefreshKernel(DeviceCells cells, int groupsPerStrip) : IKernel
{
    public void Run(int group)
    {
        int strip = group / groupsPerStrip, strips = cells.CandidateCount / 2 / RowCrew.Threads;
        int cell = strip / strips, candidate = strip % strips * RowCrew.Threads + RowCrew.Member;
        int top = cells.K + ScreenTile.Rows * RowCrew.Row(group % groupsPerStrip);
        if (top >= cells.Elements || !cells.IsLive(cell))
            return;
        int first = cells.DefectStart(cell, top), second = cells.DefectStart(cell, ScreenTile.Position(cells, top, 1));
        int third = cells.DefectStart(cell, ScreenTile.Position(cells, top, 2));
        int fourth = cells.DefectStart(cell, ScreenTile.Position(cells, top, 3));
        var tile = ScreenTile.Read(cells, cell, top, candidate);
        for (int spin = 0; spin < cells.K; spin++)
        {
            var weights = new Four(
                cells.Defects[first + spin], cells.Defects[second + spin], cells.Defects[third + spin], cells.Defects[fourth + spin]);
            tile = tile.Plus(weights, ScreenTile.Signals(cells, cell, DeviceCells.ScreenRow(spin), candidate));
        }
        tile.Write(cells, cell, top, candidate);
    }
}
