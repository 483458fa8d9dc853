namespace Spired.Kernels;

/// <summary>
/// The steps of GRA and OGRA on an ILGPU accelerator, for one kind of motion. Each launch serves every cell. The host does not know
/// which of OGRA's cells need a pulse in a step, so it launches for all, and the threads of the others leave at once.
/// </summary>
internal sealed class GpuBatch<TMotion, TLine> : IGraBatch, IOgraBatch
    where TMotion : struct, IMotion<Scalar, TMotion> where TLine : struct, ILine<Scalar, TLine>
{
    /// <summary>Rough counts, which only size the launches: the operations for an entry of a pass over memory, and on a line.</summary>
    private const double EntryFlops = 4, LineStepFlops = 8;

    private readonly GpuQueue queue;
    private readonly CellMemory memory;
    private readonly GpuMotion<TMotion> costs;
    private DeviceCells cells;

    public GpuBatch(GpuQueue queue, IReadOnlyList<GreedyCell> batch, Func<Damping, GpuMotion<TMotion>> motionFor)
    {
        (this.queue, memory) = (queue, new CellMemory(queue));
        costs = motionFor(batch.Select(cell => cell.Rules.Damping).MaxBy(damping => damping.Halvings));
        try
        {
            cells = memory.Load(batch, batch.Max(cell => cell.Rules.Iterations));
        }
        catch
        {
            memory.Dispose();
            throw;
        }
    }

    /// <summary>A report drains the queue. One in this many steps leaves the device idle for a negligible share of its time.</summary>
    public int StepsBetweenReports => 32;

    private int GroupSize => queue.Limits.GroupSize;

    private int Remaining => cells.Elements - cells.K;

    private int TileGroups => RowCrew.Groups(ScreenTile.Tiles(Remaining), GroupSize);

    /// <summary>The spins that the step's defects have weights on.</summary>
    private double Spins => cells.Width(cells.K) + 1;

    public GreedyStep[] Report(int firstStep, int steps) => memory.Steps(cells, firstStep, steps);

    public Func<Matrix?> InverseFactor(int cell) => memory.InverseFactor(cells, cell);

    void IGraBatch.Discriminate(int k)
    {
        cells.K = k;
        if (Remaining == 0)
            return;
        ScreenLines(Screening.NextDefect, DeviceCells.PartialRows);
        Climb();
        Take();
    }

    public void FindWorstFitted(int k)
    {
        cells.K = k;
        if (queue.HasWarpShuffles)
            queue.LaunchGroups(new WorstFittedKernel<ShuffleRanking>(cells), cells.Count, EntryFlops * Remaining);
        else
            queue.LaunchGroups(new WorstFittedKernel<FoldRanking>(cells), cells.Count, EntryFlops * Remaining);
    }

    void IOgraBatch.Discriminate(int k)
    {
        if (Remaining == 0)
            return;
        if (k % cells.RefreshPeriod == 0)
            Refresh();
        else
            ScreenLines(Screening.Directions, DeviceCells.PartialRows);
        FollowChanges();
        Climb();
        FindSignals(firstPosition: k, cells.Climbs);
        Take();
    }

    public void Fit(int k)
    {
        if (Remaining == 0)
            return;
        FindSignals(firstPosition: 0, pulses: 1);
        queue.LaunchGroups(new GainsKernel(cells), cells.Count, GpuMotion.RotationFlops * cells.Elements);
        int groups = (cells.MostWeights + GroupSize - 1) / GroupSize;
        queue.LaunchGroups(new SweepKernel(cells, groups), cells.Count * groups, EntryFlops * cells.Elements * GroupSize);
    }

    public void Choose(int k)
    {
        if (Remaining == 0)
            return;
        int columns = Math.Max(2 * cells.CandidateCount, Math.Max(cells.Points, cells.HistoryLength));
        queue.LaunchThreads(new SwapKernel(cells, columns), cells.Count * columns, EntryFlops);
        int groups = RowCrew.Groups(Remaining, GroupSize);
        queue.LaunchGroups(new EliminateKernel(cells, groups), cells.Count * groups, PassFlops(2 * Spins));
    }

    public void Dispose() => memory.Dispose();

    /// <summary>For a group of crews whose rows are this long.</summary>
    private double PassFlops(double columns) => EntryFlops * columns * Math.Max(GroupSize / RowCrew.Size, 1);

    private void ScreenLines(Screening screening, int rows)
    {
        const int Stretch = LinesKernel<TLine>.Stretch;
        double spins = screening == Screening.Spins ? 1 : Spins / LinesKernel<TLine>.Slices(screening);
        queue.LaunchThreads(new LinesKernel<TLine>(cells, screening, rows), cells.Count * rows * (cells.CandidateCount / Stretch),
            spins * (costs.StepFlops + Stretch * LineStepFlops));
    }

    private void Refresh()
    {
        if (!cells.IsCanonical)
        {
            ScreenLines(Screening.Remaining, Remaining);
            return;
        }
        ScreenLines(Screening.Spins, cells.Elements);
        int groups = TileGroups, strips = cells.CandidateCount / 2 / Math.Min(RowCrew.Size, GroupSize);
        queue.LaunchGroups(new RefreshKernel(cells, groups), cells.Count * strips * groups, ScreenTile.StepFlops * Spins * GroupSize);
    }

    private void FollowChanges()
    {
        int groups = TileGroups, columns = 2 * cells.CandidateCount;
        queue.LaunchThreads(new ChangesKernel(cells), cells.Count * columns, EntryFlops * DeviceCells.MostChanges);
        queue.LaunchGroups(new ScreenKernel(cells, groups), cells.Count * groups,
            PassFlops(ScreenTile.Rows * columns * DeviceCells.MostChanges / 2.0));
    }

    private void Climb() =>
        queue.LaunchGroups(new ClimbKernel<TMotion>(cells), cells.Count * cells.Climbs, Ascent.UsualEvaluations * costs.SlopeFlops * Spins);

    private void Take() => queue.LaunchGroups(new TakeKernel<TMotion>(cells), cells.Count, costs.StepFlops * cells.Points);

    private void FindSignals(int firstPosition, int pulses)
    {
        int groups = RowCrew.Groups(cells.Elements - firstPosition, GroupSize);
        queue.LaunchGroups(new DefectSignalsKernel(cells, firstPosition, pulses, groups),
            cells.Count * groups * DefectSignalsKernel.Pairs(pulses), PassFlops(cells.MostWeights));
    }
}
