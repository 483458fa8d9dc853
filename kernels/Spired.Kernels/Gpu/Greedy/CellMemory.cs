using ILGPU;

namespace Spired.Kernels;

/// <summary>The device memory of a batch: its layout, its starting values, and what is read back from it.</summary>
internal sealed class CellMemory(GpuQueue queue) : IDisposable
{
    /// <summary>Rows of lists begin on a cache line of the device.</summary>
    private const int ListAlignment = 16;

    private readonly List<IDisposable> buffers = [];

    /// <summary>As many as fit the memory that may stay in use. OpenCL allows one buffer half of that, and an index is 32 bits.</summary>
    public static int CellsThatFit(CellShape shape, GpuLimits limits)
    {
        long[] doubles = Doubles(Layout(shape, count: 1, shape.Elements, mostShots: shape.Points));
        return (int)Math.Min(limits.ResidentDoubles / doubles.Sum(), Math.Min(limits.ResidentDoubles / 2, int.MaxValue) / doubles.Max());
    }

    /// <summary>Puts the cells on the device, with room for this many steps and the record of their end.</summary>
    public DeviceCells Load(IReadOnlyList<GreedyCell> batch, int steps)
    {
        CellShape shape = batch[0].Shape;
        DeviceCells cells = Layout(shape, batch.Count, shape.IsOrdered ? steps : shape.Elements, batch.Max(cell => cell.Rules.MostShots));
        ArrayView<double>[] views = Array.ConvertAll(Doubles(cells), Allocate<double>);
        (cells.Defects, cells.Histories, cells.Signals, cells.Lists) = (views[0], views[1], views[2], views[3]);
        cells.Rules = Allocate<CellRules>(batch.Count);
        cells.Backlogs = Allocate<int>(batch.Count);
        cells.Log = Allocate<GreedyStep>((steps + 1L) * batch.Count);
        cells.Maxima = Allocate<GreedyStep>((long)shape.Climbs * batch.Count);

        queue.Upload<CellRules>([.. batch.Select(cell => cell.Rules)], cells.Rules);
        queue.Upload<double>(StartingLists(batch, cells), cells.Lists);
        queue.Upload<GreedyStep>(KnownSteps(batch, shape.IsOrdered ? steps + 1 : batch.Max(cell => cell.Rules.FirstLiveStep)), cells.Log);
        for (int cell = 0; cell < batch.Count; cell++)
        {
            if (batch[cell].Functions is Matrix functions)
                LoadBasis(cells, cell, functions.RowRange(0, cells.Elements), batch[cell].Rules.TolSvd);
        }
        return cells;
    }

    public GreedyStep[] Steps(DeviceCells cells, int first, int steps)
    {
        var log = new GreedyStep[steps * cells.Count];
        queue.Download<GreedyStep>(cells.Log.SubView(first * cells.Count), log);
        return log;
    }

    public Func<Matrix?> InverseFactor(DeviceCells cells, int cell)
    {
        var defects = new Matrix(GC.AllocateUninitializedArray<double>(cells.Elements * cells.Points), cells.Elements, cells.Points);
        var variances = new double[cells.Elements];
        queue.Download(cells.Defects.SubView(cells.DefectStart(cell, 0)), defects);
        queue.Download<double>(cells.Lists.SubView(cells.ListStart(cell, CellList.Variance)), variances);
        return () => Rows.InverseFactor(defects, variances);
    }

    public void Dispose() => buffers.ForEach(buffer => buffer.Dispose());

    private static DeviceCells Layout(CellShape shape, int count, int elements, int mostShots)
    {
        var cells = new DeviceCells
        {
            Count = count,
            Points = shape.Points,
            Elements = elements,
            Lines = shape.Lines,
            Climbs = shape.Climbs,
            RefreshPeriod = shape.RefreshPeriod,
            ListLength = (Math.Max(shape.Points, elements) + ListAlignment - 1) / ListAlignment * ListAlignment,
            SignalRows = shape.IsOrdered ? DeviceCells.PartialRows : DeviceCells.ScreenRow(elements),
            Ordered = shape.IsOrdered ? 1 : 0,
            Canonical = shape.IsCanonical ? 1 : 0,
        };
        return cells with { HistoryLength = shape.IsOrdered ? 0 : cells.HistoryEnd(mostShots) };
    }

    /// <summary>The lengths of the defects, the histories, the signals and the lists.</summary>
    private static long[] Doubles(DeviceCells cells) =>
    [
        (long)cells.Count * (cells.Elements + 2) * cells.Points,
        (long)cells.Count * cells.Elements * cells.HistoryLength,
        (long)cells.Count * cells.SignalRows * 2 * cells.CandidateCount,
        (long)cells.Count * ((int)CellList.Responses + 4 * cells.Climbs) * cells.ListLength,
    ];

    private static double[] StartingLists(IReadOnlyList<GreedyCell> batch, DeviceCells cells)
    {
        var lists = new double[(int)CellList.Maxima * cells.Count * cells.ListLength];
        foreach (var (number, cell) in batch.Index())
        {
            Span<double> List(CellList list) => lists.AsSpan(cells.ListStart(number, list), cells.ListLength);
            cell.Spins.Scale.CopyTo(List(CellList.Scale));
            cell.Spins.OffsetHz.CopyTo(List(CellList.OffsetHz));
            Array.ConvertAll(cell.Shifts, shift => shift.Field).CopyTo(List(CellList.FieldShift));
            Array.ConvertAll(cell.Shifts, shift => shift.Duration).CopyTo(List(CellList.DurationShift));
            List(CellList.Variance)[..cells.Settled].Fill(1 / cell.Rules.TolSvd);
            double[] lengths = cell.SquaredLengths();
            lengths.CopyTo(List(CellList.SquaredLength));
            Array.ConvertAll(lengths, whole => cell.Rules.Emphasis(whole, whole)).CopyTo(List(CellList.Emphasis));
        }
        return lists;
    }

    /// <summary>The replayed steps, and for GRA all that is known of the others in advance.</summary>
    private static GreedyStep[] KnownSteps(IReadOnlyList<GreedyCell> batch, int steps) => [.. Enumerable.Range(0, steps).SelectMany(k =>
        batch.Select(cell => k < cell.Rules.FirstLiveStep ? cell.Replayed[k] : cell.Rules.GraStep(k, cell.Shape.Elements)))];

    private void LoadBasis(DeviceCells cells, int cell, Matrix functions, double damping)
    {
        queue.Upload(functions, cells.Defects.SubView(cells.DefectStart(cell, 0)));
        if (cells.IsOrdered)
            return;
        var histories = new Matrix(cells.Elements, cells.HistoryLength);
        functions.CopyTo(histories.ColumnRange(0, cells.Points));
        for (int element = 0; element < cells.Elements; element++)
            Vectors.AddScaled(histories.Row(element).Slice(cells.HistoryStart, cells.Points), Math.Sqrt(damping), functions.Row(element));
        queue.Upload(histories, cells.Histories.SubView(cell * cells.Elements * cells.HistoryLength));
    }

    private ArrayView<T> Allocate<T>(long length) where T : unmanaged
    {
        var buffer = new DeviceBuffer<T>(queue);
        buffers.Add(buffer);
        return buffer.Reserve(checked((int)length));
    }
}
