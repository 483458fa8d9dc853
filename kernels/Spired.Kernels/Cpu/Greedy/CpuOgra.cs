using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>OGRA's steps on the CPU.</summary>
internal sealed class CpuOgra : CpuBatch, IOgraBatch
{
    private readonly BasisSpan span;
    private readonly CpuScreen screen;
    private readonly Matrix responses;

    public CpuOgra(GreedyCell cell, Simd simd, Workers workers) : base(cell, simd, workers)
    {
        span = new BasisSpan(cell, workers);
        screen = new CpuScreen(cell.Shape, Defects, Search, simd.Defects, workers);
        responses = DefectKernels.Aligned(2 * cell.Shape.Climbs, cell.Shape.Points);
    }

    public void FindWorstFitted(int k) => Step = k < Cell.Rules.FirstLiveStep
        ? Cell.Replayed[k]
        : Cell.Rules.OgraStep(k, Step, Best(Defects.Residuals, k, stride: 1), Cell.Shape.RefreshPeriod);

    /// <summary>The paper's extended discriminatory step, over pulses and elements together.</summary>
    public void Discriminate(int k)
    {
        if (k < Cell.Rules.FirstLiveStep || Step.HasStopped)
            return;

        // The paper's fit does not say how its defects move, so every search on it needs a fresh screen.
        bool isStale = Defects.Moves is null ? Step.HasPulse : k % Cell.Shape.RefreshPeriod == 0;
        if (isStale)
            screen.Refresh(Cell.CandidatesFor(k));
        if (Step.UpdatesScreen)
            screen.Follow(Step);
        if (!Step.HasPulse)
            return;
        GreedyStep[] maxima = Climb(climb => ClimbFromBestOf(new ClimbShare(climb, Cell.Shape.Climbs, Defects.Elements - k), k));
        Take(maxima, SquaredAreas(maxima, k));
    }

    public void Fit(int k)
    {
        if (Step.HasPulse)
            AddPulse();
    }

    public void Choose(int k)
    {
        if (Step.HasStopped)
            return;
        Defects.Choose(Step);
        span.Choose(k, Step.Position);
        if (k >= Cell.Rules.FirstLiveStep)
            screen.Swap(k, Step.Position);
    }

    /// <summary>Of the elements from the first on, at this stride, the one with the largest squared signal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Ranked Best(double[] squaredSignals, int first, int stride)
    {
        Ranked best = Ranked.Nothing(first);
        for (int position = first; position < squaredSignals.Length; position += stride)
            best = best.With(CellRules.Contender(position, squaredSignals[position], span.Emphasis[position]));
        return best;
    }

    private GreedyStep ClimbFromBestOf(ClimbShare share, int k)
    {
        int position = Best(screen.Maxima, k + share.FirstElement, Cell.Shape.Climbs).Number;
        Ranked start = CpuSearch.BestCandidate(screen.Signals(position), share.Sharer, share.Sharers);
        return Polish(Cell.CandidatesFor(k), start, position, Defects.Defect(position), span.Emphasis[position]);
    }

    /// <summary>For each maximum, the largest squared area that its element's signal spans with that of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SquaredAreas(GreedyStep[] maxima, int k)
    {
        for (int number = 0; number < maxima.Length; number++)
            Search.Respond(maxima[number].Pulse, Defects.Scale, Defects.OffsetHz, responses.RowRange(2 * number, 2));
        Matrix signals = Defects.Signals(responses, Workers);
        double[] areas = new double[maxima.Length], emphasis = span.Emphasis;
        for (int number = 0; number < maxima.Length; number++)
        {
            int own = maxima[number].Position, x = 2 * number, y = x + 1;
            double ownX = signals[own - k, x], ownY = signals[own - k, y], area = 0;
            for (int other = 0; other < signals.Rows; other++)
            {
                double spanned = PulseChoice.SquaredArea(ownX, ownY, signals[other, x], signals[other, y]);
                area = double.MaxNative(area, emphasis[k + other] * spanned);
            }
            areas[number] = emphasis[own] * area;
        }
        return areas;
    }
}
