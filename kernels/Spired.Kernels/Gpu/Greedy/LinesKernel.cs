namespace Spired.Kernels;

/// <summary>Whose signals a screening finds.</summary>
internal enum Screening
{
    /// <summary>GRA's next defect, into the partial rows.</summary>
    NextDefect,

    /// <summary>The two directions of OGRA's last pulse, each into half of the partial rows.</summary>
    Directions,

    /// <summary>Each position's own spin, into OGRA's screen, for the <see cref="RefreshKernel"/>.</summary>
    Spins,

    /// <summary>Outside the canonical basis, all of OGRA's remaining defects, into the screen.</summary>
    Remaining,
}

/// <summary>
/// The screen along lines. A thread takes one stretch of one line and a slice of the spins, and keeps its sums in registers, so
/// that the recurrence touches no memory and needs no barrier.
/// </summary>
internal readonly struct LinesKernel<TLine>(DeviceCells cells, Screening screening, int rows) : IKernel
    where TLine : struct, ILine<Scalar, TLine>
{
    /// <summary>The durations of a stretch. Their sums take 64 registers, and starting a spin's line takes some 60 more.</summary>
    public const int Stretch = 16;

    public static int Slices(Screening screening) =>
        screening == Screening.NextDefect ? DeviceCells.PartialRows : screening == Screening.Directions ? DeviceCells.PartialRows / 2 : 1;

    public void Run(int group)
    {
        int thread = IKernel.Thread(group), threadsPerRow = cells.CandidateCount / Stretch;
        int line = thread % cells.Lines, first = thread % threadsPerRow / cells.Lines * Stretch;
        int row = thread / threadsPerRow % rows, cell = thread / threadsPerRow / rows;
        if (cell >= cells.Count || !IsWanted(cell))
            return;
        int slices = Slices(screening), position = screening == Screening.Spins ? row : cells.K + row / slices;
        DeviceDefect defect = screening == Screening.Directions ? Direction(cell, row / slices)
            : screening == Screening.Spins ? new DeviceDefect(cell, position, width: 0, count: 1)
            : DeviceDefect.At(cells, cell, position);

        CellRules rules = cells.Rules[cell];
        cells.CandidatesOf(cell).Line(new Scalar(line), out Scalar field, out Scalar firstS, out Scalar stepS);
        firstS += new Scalar(first) * stepS;
        Twice<Twice<Twice<TwoSums>>> sums = default;
        double rest = 0;
        for (int i = row % slices; i < defect.Count; i += slices)
        {
            TLine spin = TLine.Start(
                rules.Damping, defect.Weight(cells, i), defect.Scale(cells, i) * field, defect.OffsetHz(cells, i), firstS, stepS);
            rest += spin.Rest.Value;
            sums = sums.Plus(ref spin);
        }
        int column = first * cells.Lines + line;
        sums.Store(cells, cell, slices == 1 ? DeviceCells.ScreenRow(position) : row, ref column, rest);
    }

    private bool IsWanted(int cell) => screening == Screening.Directions
        ? cells.UpdatesScreen(cell) && cells.Step(cell).UnseenPulses > 0
        : cells.IsLive(cell);

    /// <summary>It has weights on the spins that were chosen when the pulse was taken.</summary>
    private DeviceDefect Direction(int cell, int direction)
    {
        int width = cells.IsCanonical ? cells.K - cells.Step(cell).UnseenChoices : cells.Points;
        return new DeviceDefect(cell, cells.Elements + direction, width, width);
    }
}

/// <summary>The sums of some successive durations. Nested types unroll the loop over them, which an array in registers needs.</summary>
internal interface ILineSums<TSelf> where TSelf : struct, ILineSums<TSelf>
{
    TSelf Plus<TLine>(ref TLine line) where TLine : struct, ILine<Scalar, TLine>;

    void Store(DeviceCells cells, int cell, int row, ref int column, double rest);
}

internal readonly struct TwoSums(double x, double y, double nextX, double nextY) : ILineSums<TwoSums>
{
    public TwoSums Plus<TLine>(ref TLine line) where TLine : struct, ILine<Scalar, TLine>
    {
        Transverse<Scalar> m = line.Signal, next = line.NextSignal;
        line.AdvanceTwice();
        return new(x + m.X.Value, y + m.Y.Value, nextX + next.X.Value, nextY + next.Y.Value);
    }

    public void Store(DeviceCells cells, int cell, int row, ref int column, double rest)
    {
        cells.Signal(cell, row, column) = x + rest;
        cells.Signal(cell, row, cells.CandidateCount + column) = y;
        cells.Signal(cell, row, column + cells.Lines) = nextX + rest;
        cells.Signal(cell, row, cells.CandidateCount + column + cells.Lines) = nextY;
        column += 2 * cells.Lines;
    }
}

internal readonly struct Twice<THalf>(THalf early, THalf late) : ILineSums<Twice<THalf>> where THalf : struct, ILineSums<THalf>
{
    public Twice<THalf> Plus<TLine>(ref TLine line) where TLine : struct, ILine<Scalar, TLine> =>
        new(early.Plus(ref line), late.Plus(ref line));

    public void Store(DeviceCells cells, int cell, int row, ref int column, double rest)
    {
        early.Store(cells, cell, row, ref column, rest);
        late.Store(cells, cell, row, ref column, rest);
    }
}
