using ILGPU;

namespace Spired.Kernels;

/// <summary>A cell's lists, each with an entry per position, spin or step. A name may head several, counted from it.</summary>
internal enum CellList
{
    Scale,
    OffsetHz,
    FieldShift,
    DurationShift,
    Variance,
    Residual,
    Emphasis,
    SquaredLength,

    /// <summary>As in <see cref="DefectMoves"/>, for each change.</summary>
    Mixing,

    /// <summary>What a defect takes and gives for x, then for y.</summary>
    Gains = Mixing + DeviceCells.MostChanges,

    /// <summary>
    /// A defect's largest squared signal among the candidates of each thread of its <see cref="RowCrew"/>. This list and those after
    /// it need no starting values.
    /// </summary>
    Maxima = Gains + 4,

    /// <summary>For each pulse under study, its two rows of the response, and then every defect's signals under them.</summary>
    Responses = Maxima + RowCrew.Size,
}

/// <summary>
/// A batch on the device, at one step. The matrices have a row per position, so that neighbouring threads read neighbouring weights
/// or candidates. No entry is used before it is written, so none needs clearing.
/// </summary>
internal struct DeviceCells
{
    /// <summary>The changes that OGRA's screen takes in at once: a pulse's two directions, and some chosen defects.</summary>
    public const int Changes = 2 + GreedyStep.MostUnseenChoices;

    /// <summary>
    /// The screen is written back at every fourth pass, which saves three eighths of its traffic. With a longer backlog of changes,
    /// adding them all at each pass would take about as long as the traffic does.
    /// </summary>
    public const int MostChanges = 4 * Changes;

    /// <summary>The lines are too few to fill a GPU, so a screening deals out its spins, and leaves this many rows to be summed.</summary>
    public const int PartialRows = 8;

    /// <summary>The defects, followed by the two directions of the last pulse.</summary>
    public ArrayView<double> Defects;

    /// <summary>For OGRA. Unless the basis is canonical, each history follows the element's part outside the chosen ones' span.</summary>
    public ArrayView<double> Histories;

    /// <summary>The partial sums of a screening, and for OGRA the changes and then the screen.</summary>
    public ArrayView<double> Signals;

    public ArrayView<double> Lists;
    public ArrayView<CellRules> Rules;

    /// <summary>For each of OGRA's cells, the changes that earlier passes have ranked and that the stored screen lacks.</summary>
    public ArrayView<int> Backlogs;

    /// <summary>Every step of every cell, and the local maxima of the present step.</summary>
    public ArrayView<GreedyStep> Log, Maxima;

    public int K, Count, Points, Elements, Lines, Climbs, RefreshPeriod, ListLength, HistoryLength, SignalRows;

    /// <summary>1 or 0.</summary>
    public int Ordered, Canonical;

    public readonly bool IsOrdered => Ordered != 0;

    public readonly bool IsCanonical => Canonical != 0;

    public readonly int CandidateCount => Lines * Candidates.Durations;

    /// <summary>The leading elements, which have a variance; see <see cref="UpdatedFit"/>.</summary>
    public readonly int Settled => IsOrdered ? Elements : K;

    /// <summary>The most weights that a defect stores. In the canonical basis, its own 1 is not among them.</summary>
    public readonly int MostWeights => IsCanonical ? Settled : Points;

    /// <summary>Where a history starts in its row.</summary>
    public readonly int HistoryStart => IsCanonical ? 0 : Points;

    public static CellList ResponseList(int pulse, int row) => CellList.Responses + 4 * pulse + row;

    public static int ChangeRow(int change) => PartialRows + change;

    public static int ScreenRow(int position) => ChangeRow(MostChanges) + position;

    /// <summary>The weights that the defect at this position has stored as the step begins.</summary>
    public readonly int Width(int position) => !IsCanonical ? Points : K == 0 ? 0 : Math.Min(position, Settled);

    /// <summary>Where a history ends in its row, after this many pulses.</summary>
    public readonly int HistoryEnd(int shots) => 2 * (HistoryStart + shots);

    public readonly GreedyStep Step(int cell) => Log[K * Count + cell];

    public readonly void Record(int cell, GreedyStep step) => Log[K * Count + cell] = step;

    /// <summary>False where the step is replayed, and after the cell has stopped.</summary>
    public readonly bool IsLive(int cell)
    {
        // Reading one field in place makes ILGPU write OpenCL with mismatched pointers.
        CellRules rules = Rules[cell];
        return K >= rules.FirstLiveStep && !Step(cell).HasStopped;
    }

    public readonly bool Searches(int cell) => IsLive(cell) && Step(cell).HasPulse;

    public readonly bool UpdatesScreen(int cell) => IsLive(cell) && Step(cell).UpdatesScreen;

    public readonly Candidates CandidatesOf(int cell)
    {
        CellRules rules = Rules[cell];
        int set = K / RefreshPeriod;
        return new Candidates(Lines, rules.Limit, List(cell, CellList.FieldShift, set), List(cell, CellList.DurationShift, set));
    }

    /// <summary>The cell's backlog once this step has had its pass over the screen. The changes that the step makes follow those.</summary>
    public readonly int BacklogAfter(int cell, GreedyStep step) => (Backlogs[cell] + (step.UpdatesScreen ? Changes : 0)) % MostChanges;

    /// <summary>An entry of the screen with this many of the changes added.</summary>
    public readonly double ChangedSignal(int cell, int position, int changes, int column)
    {
        double signal = Signal(cell, ScreenRow(position), column);
        for (int change = 0; change < changes; change++)
            signal = Fused.MultiplyAdd(List(cell, CellList.Mixing + change, position), Signal(cell, ChangeRow(change), column), signal);
        return signal;
    }

    /// <summary>Where a row begins in its buffer. ILGPU moves nothing out of a loop, so the busiest loops find this beforehand.</summary>
    public readonly int ListStart(int cell, CellList list) => ((int)list * Count + cell) * ListLength;

    /// <inheritdoc cref="ListStart"/>
    public readonly int DefectStart(int cell, int row) => (cell * (Elements + 2) + row) * Points;

    /// <inheritdoc cref="ListStart"/>
    public readonly int SignalStart(int cell, int row) => (cell * SignalRows + row) * 2 * CandidateCount;

    public readonly ref double List(int cell, CellList list, int entry) => ref Lists[ListStart(cell, list) + entry];

    /// <summary>One of a pulse's rows of the response: 0 for x, 1 for y.</summary>
    public readonly ref double Response(int cell, int pulse, int row, int spin) => ref List(cell, ResponseList(pulse, row), spin);

    /// <summary>A defect's signal under that row.</summary>
    public readonly ref double SignalUnder(int cell, int pulse, int row, int position) => ref Response(cell, pulse, 2 + row, position);

    public readonly ref double Defect(int cell, int row, int spin) => ref Defects[DefectStart(cell, row) + spin];

    public readonly ref double History(int cell, int position, int entry) =>
        ref Histories[(cell * Elements + position) * HistoryLength + entry];

    public readonly ref double Signal(int cell, int row, int column) => ref Signals[SignalStart(cell, row) + column];

    /// <summary>The whole group writes a pulse's two rows of the response.</summary>
    public readonly void Respond<TMotion>(int cell, int number, TMotion motion, Pulse pulse) where TMotion : struct, IMotion<Scalar>
    {
        for (int spin = Group.IdxX; spin < Points; spin += Group.DimX)
        {
            Transverse<Scalar> m = motion.Tip(
                new(List(cell, CellList.Scale, spin) * pulse.FieldHz), new(List(cell, CellList.OffsetHz, spin)), new(pulse.DurationS));
            Response(cell, number, 0, spin) = m.X.Value;
            Response(cell, number, 1, spin) = m.Y.Value;
        }
    }
}

/// <summary>A row of weights on the device, as a list of spins: the leading ones, and perhaps the row's own with a weight of 1.</summary>
internal readonly struct DeviceDefect(int cell, int row, int width, int count)
{
    public int Count => count;

    public static DeviceDefect At(DeviceCells cells, int cell, int position) =>
        new(cell, position, cells.Width(position), cells.Width(position) + cells.Canonical);

    public Scalar Weight(DeviceCells cells, int i) => new(i < width ? cells.Defect(cell, row, i) : 1);

    public Scalar Scale(DeviceCells cells, int i) => new(cells.List(cell, CellList.Scale, i < width ? i : row));

    public Scalar OffsetHz(DeviceCells cells, int i) => new(cells.List(cell, CellList.OffsetHz, i < width ? i : row));
}
