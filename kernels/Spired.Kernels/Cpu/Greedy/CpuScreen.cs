namespace Spired.Kernels;

/// <summary>OGRA's screen on the CPU: the signal of every remaining defect under one pool of candidates, with a row per position.</summary>
internal sealed class CpuScreen(CellShape shape, CpuFit fit, CpuSearch search, DefectKernels kernels, Workers workers)
{
    /// <summary>A refresh holds the signals of this many spins at a time, which is the depth of a matrix product's block.</summary>
    private const int SpinsAtOnce = 256;

    private readonly Matrix signals = DefectKernels.Aligned(fit.Elements, shape.SignalColumns);
    private readonly Matrix changes = DefectKernels.Aligned(2 + GreedyStep.MostUnseenChoices, shape.SignalColumns);
    private readonly Matrix spinSignals = DefectKernels.Aligned(Math.Min(SpinsAtOnce, fit.Points), shape.SignalColumns);
    private Candidates candidates;

    /// <summary>Each remaining defect's largest squared signal, as of the last <see cref="Follow"/>.</summary>
    public double[] Maxima { get; } = new double[fit.Elements];

    public ReadOnlySpan<double> Signals(int position) => signals.Row(position);

    public void Swap(int one, int other) => signals.SwapRows(one, other);

    /// <summary>Computes the signals afresh, as the weights times the signals of single spins.</summary>
    public void Refresh(Candidates pool)
    {
        candidates = pool;
        Matrix weights = fit.Remaining, remaining = signals.RowRange(fit.Chosen, weights.Rows);
        if (fit.IsSparse)
            SignalsOfSpins(fit.Chosen, remaining);
        else
            remaining.Clear();
        foreach (var (first, count) in Batches.Of(weights.Columns, SpinsAtOnce))
        {
            SignalsOfSpins(first, spinSignals.RowRange(0, count));
            Products.Add(1, weights.ColumnRange(first, count), spinSignals.RowRange(0, count), remaining, workers);
        }
    }

    /// <summary>Takes in how the defects have moved, and finds their <see cref="Maxima"/> on the same pass.</summary>
    public void Follow(GreedyStep step)
    {
        changes.Clear();
        Matrix mixing = fit.Moves?.Mixing ?? new Matrix(fit.Elements, changes.Rows);
        if (fit.Moves is DefectMoves moves)
            FindChanges(step, moves);
        workers.ForRows(fit.Chosen, fit.Elements, 10.0 * signals.Columns, (first, end) => kernels.UpdateScreen(
            signals.RowRange(first, end - first), mixing.RowRange(first, end - first), changes, Maxima.AsSpan(first..end)));
    }

    private void SignalsOfSpins(int firstSpin, Matrix rows) => workers.For(rows.Rows, CpuSearch.CandidateFlops * rows.Rows * rows.Columns,
        row => search.Signals(candidates, fit.Weigh([], firstSpin + row), rows.Row(row), Workers.Single));

    /// <summary>A pulse's directions need a screening. A chosen defect's signals are its row, with the changes before its own.</summary>
    private void FindChanges(GreedyStep step, DefectMoves moves)
    {
        int firstUnseen = fit.Chosen - step.UnseenChoices, width = fit.IsSparse ? firstUnseen : fit.Points;
        for (int direction = 0; direction < 2 * step.UnseenPulses; direction++)
            search.Signals(candidates, fit.Weigh(moves.Directions.Row(direction)[..width], null), changes.Row(direction), workers);
        for (int choice = 0; choice < step.UnseenChoices; choice++)
        {
            signals.Row(firstUnseen + choice).CopyTo(changes.Row(2 + choice));
            for (int earlier = 0; earlier < 2 + choice; earlier++)
                Vectors.AddScaled(changes.Row(2 + choice), moves.Mixing[firstUnseen + choice, earlier], changes.Row(earlier));
        }
    }
}
