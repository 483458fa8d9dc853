namespace Spired.Kernels;

/// <summary>What GRA and OGRA share on the CPU, where a batch is one cell, since several would only crowd the caches.</summary>
internal abstract class CpuBatch(GreedyCell cell, Simd simd, Workers workers) : IGreedyBatch
{
    private readonly Matrix response = DefectKernels.Aligned(2, cell.Shape.Points);

    public int StepsBetweenReports => 1;

    protected GreedyCell Cell { get; } = cell;

    protected Workers Workers { get; } = workers;

    protected CpuSearch Search { get; } = simd.Search(cell.Spins, cell.Rules.Limit);

    protected CpuFit Defects { get; } = cell.OwnFit?.Invoke() ?? new UpdatedFit(cell, simd.Defects, workers);

    protected GreedyStep Step { get; set; }

    public GreedyStep[] Report(int firstStep, int steps) => [Step];

    public Func<Matrix?> InverseFactor(int cell) => Defects.InverseFactor;

    public void Dispose()
    {
    }

    protected void AddPulse()
    {
        Search.Respond(Step.Pulse, Defects.Scale, Defects.OffsetHz, response);
        Defects.Add(response);
    }

    /// <summary>The local maximum that each climb reaches.</summary>
    protected GreedyStep[] Climb(Func<int, GreedyStep> climb)
    {
        var maxima = new GreedyStep[Cell.Shape.Climbs];
        double flops = CpuSearch.ClimbFlops * maxima.Length * Defects.Remaining.Columns;
        Workers.For(maxima.Length, flops, number => maxima[number] = climb(number));
        return maxima;
    }

    /// <summary>Polishes a candidate for the element at this position.</summary>
    protected GreedyStep Polish(Candidates candidates, Ranked start, int position, WeightedSpins defect, double emphasis) =>
        GreedyStep.Maximum(Search.Climb(candidates.At(start.Number), defect), start, position, emphasis);

    /// <summary>Gives the step the pulse of one of these maxima, by <see cref="PulseChoice"/>.</summary>
    protected void Take(GreedyStep[] maxima, double[] squaredAreas)
    {
        PulseChoice choice = default;
        for (int number = 0; number < maxima.Length; number++)
            choice.Consider(number, maxima[number], squaredAreas[number]);
        Step = Cell.Rules.Found(Step, maxima[choice.Number(Cell.Rules.Tol2)], choice.Screened);
    }
}

/// <summary>GRA's steps on the CPU.</summary>
internal sealed class CpuGra(GreedyCell cell, Simd simd, Workers workers) : CpuBatch(cell, simd, workers), IGraBatch
{
    private readonly double[] signals = new double[cell.Shape.SignalColumns];

    public void Discriminate(int k)
    {
        Step = k < Cell.Rules.FirstLiveStep ? Cell.Replayed[k] : Cell.Rules.GraStep(k, Cell.Shape.Elements);
        if (k < Cell.Rules.FirstLiveStep || Step.HasStopped)
            return;
        (Candidates candidates, WeightedSpins defect, int climbs) = (Cell.CandidatesFor(k), Defects.Defect(k), Cell.Shape.Climbs);
        Search.Signals(candidates, defect, signals, Workers);
        GreedyStep[] maxima = Climb(climb => Polish(candidates, CpuSearch.BestCandidate(signals, climb, climbs), k, defect, emphasis: 1));
        Take(maxima, squaredAreas: new double[climbs]);
    }

    public void Fit(int k)
    {
        if (Step.HasStopped)
            return;
        AddPulse();
        Defects.Choose(Step);
    }
}
