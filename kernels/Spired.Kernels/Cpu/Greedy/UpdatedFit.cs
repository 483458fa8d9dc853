using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>
/// The default fitting step: least squares damped by tol_svd, which holds back what the paper's truncated SVD cuts off. The defects
/// are updated as pulses arrive (<see cref="RowGain"/>) and as elements are chosen (<see cref="Elimination"/>). Where the order
/// is given, every element counts as chosen from the start, since a defect depends only on the elements before it.
/// </summary>
internal sealed class UpdatedFit : CpuFit
{
    /// <summary>The threads share a sweep by strips of this many spins, whose part of g stays in the first-level cache.</summary>
    private const int StripWidth = 256;

    private readonly DefectKernels kernels;
    private readonly Workers workers;
    private readonly bool isOrdered;
    private readonly double damping;
    private readonly double[] variances;
    private readonly Matrix signals, gains, histories;
    private int historyWidth;

    public UpdatedFit(GreedyCell cell, DefectKernels kernels, Workers workers)
        : base(cell.Spins, cell.Shape.IsOrdered ? cell.Rules.Iterations : cell.Shape.Elements, cell.Shape.IsCanonical)
    {
        (this.kernels, this.workers, isOrdered, damping) = (kernels, workers, cell.Shape.IsOrdered, cell.Rules.TolSvd);
        (variances, signals, gains) = (new double[Elements], new Matrix(Defects.Rows, 2), new Matrix(Defects.Rows, 4));
        Moves = new DefectMoves(DefectKernels.Aligned(2, Points), new Matrix(Elements, 2 + GreedyStep.MostUnseenChoices));
        historyWidth = IsSparse ? 0 : Points;
        histories = isOrdered ? default : DefectKernels.Aligned(Elements, historyWidth + 2 * cell.Rules.MostShots);
        for (int element = 0; element < Elements; element++)
        {
            cell.Functions?.Row(element).CopyTo(Defects.Row(element));
            if (isOrdered)
                Settle(element, 1 / damping);
            else
                Vectors.AddScaled(History(element), Math.Sqrt(damping), Defects.Row(element)[..historyWidth]);
        }
    }

    public override DefectMoves Moves { get; }

    /// <summary>The leading elements, which have a variance. In a sparse fit their own 1 is stored.</summary>
    private int Settled => isOrdered ? Elements : Chosen;

    public override void Add(Matrix response)
    {
        workers.ForRows(0, Defects.Rows, 4.0 * Width(Elements / 2), (first, end) => FindSignals(response, first, end));
        FindGains();
        ApplyGains();
    }

    public override void Choose(GreedyStep step)
    {
        int k = Chosen++;
        if (isOrdered)
            return;
        Swap(k, step.Position);
        var elimination = new Elimination(Vectors.Dot(History(k), History(k)), IsSparse ? damping : 0);
        Settle(k, elimination.Variance);
        double flopsPerRow = 6.0 * (historyWidth + Width(k));
        workers.ForRows(Chosen, Elements, flopsPerRow, (first, end) => Eliminate(k, elimination, step.ChoiceSlot, first, end));
    }

    public override Matrix? InverseFactor() => Rows.InverseFactor(Defects, variances);

    /// <summary>The leading weights of this defect and those before it that may not be zero, padded.</summary>
    private int Width(int position) => Simd.Padded(IsSparse ? Math.Min(position + 1, Settled) : Points);

    private Span<double> History(int position) => histories.Row(position)[..historyWidth];

    private void Settle(int position, double variance)
    {
        variances[position] = variance;
        if (IsSparse)
            Defects[position, position] = 1;
    }

    /// <summary>The x and y of these defects under the new pulse. An unstored 1 adds the signal of its own spin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSignals(Matrix response, int first, int end)
    {
        Span<double> all = signals.Reshaped(1, 2 * signals.Rows).Row(0);
        for (int position = first; position < end; position += 2)
            kernels.Signals(Defects.Block(position, 0, 2, Width(position + 1)), response, all[(2 * position)..]);
        for (int position = Math.Max(first, Settled); IsSparse && position < Math.Min(end, Elements); position++)
        {
            signals[position, 0] += response[0, position];
            signals[position, 1] += response[1, position];
        }
    }

    /// <summary>Runs through the defects in order, with a <see cref="RowGain"/> for the pulse's x and then one for its y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindGains()
    {
        double alphaX = 1, alphaY = 1, overlap = 0;
        for (int position = 0; position < Elements; position++)
        {
            var x = new RowGain(signals[position, 0], variances[position], alphaX);
            double signalY = x.Carry(signals[position, 1], overlap);
            var y = new RowGain(signalY, x.Variance, alphaY);
            (gains[position, 0], gains[position, 1], gains[position, 2], gains[position, 3]) = (x.Takes, x.Gives, y.Takes, y.Gives);
            if (position >= Settled)
            {
                // An element that OGRA has yet to choose keeps a history for its elimination, and its move for the screen.
                histories[position, historyWidth] = signals[position, 0] / Math.Sqrt(alphaX);
                histories[position, historyWidth + 1] = signalY / Math.Sqrt(alphaY);
                (Moves.Mixing[position, 0], Moves.Mixing[position, 1]) = (x.Takes, y.Takes);
            }
            variances[position] = y.Variance;
            (alphaX, alphaY, overlap) = (alphaX + x.Growth, alphaY + y.Growth, overlap + x.Gives * signals[position, 1]);
        }
        historyWidth += 2;
    }

    /// <summary>Updates the defects. The sums g that this leaves are the pulse's two directions.</summary>
    private void ApplyGains()
    {
        int width = Width(Elements);
        Moves.Directions.Clear();
        workers.For((width + StripWidth - 1) / StripWidth, 4.0 * width * Elements, strip =>
        {
            int left = strip * StripWidth, columns = Math.Min(StripWidth, width - left);

            // In a sparse fit, the defects above a strip are zero in it.
            int top = IsSparse ? left : 0, rows = Defects.Rows - top;
            kernels.Sweep(Defects.Block(top, left, rows, columns), gains.RowRange(top, rows), Moves.Directions.ColumnRange(left, columns));
        });
    }

    private void Swap(int one, int other)
    {
        Defects.ColumnRange(0, Width(one)).SwapRows(one, other);
        histories.ColumnRange(0, historyWidth).SwapRows(one, other);
        Moves.Mixing.SwapRows(one, other);
        if (IsSparse)
        {
            Scale.Swap(one, other);
            OffsetHz.Swap(one, other);
        }
    }

    /// <summary>Takes chosen element k out of these remaining ones. A residual is the squared length less the damping's part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int k, Elimination elimination, int slot, int first, int end)
    {
        ReadOnlySpan<double> chosenHistory = histories.Row(k)[..Simd.Padded(historyWidth)], chosenDefect = Defects.Row(k)[..Width(k)];
        for (int position = first; position < end; position++)
        {
            Span<double> history = histories.Row(position)[..chosenHistory.Length], defect = Defects.Row(position)[..chosenDefect.Length];
            double overlap = Vectors.Dot(history, chosenHistory), gained = -overlap * elimination.Variance;
            Vectors.AddScaled(history, -overlap * elimination.Reflection, chosenHistory);
            Vectors.AddScaled(defect, gained, chosenDefect);
            Moves.Mixing[position, 2 + slot] = gained;
            Residuals[position] = Vectors.Dot(history, history) - damping * Vectors.Dot(defect, defect);
        }
    }
}
