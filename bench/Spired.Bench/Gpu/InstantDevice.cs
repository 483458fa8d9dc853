using Spired.Kernels;

namespace Spired.Bench;

/// <summary>
/// A device whose kernels take no time, on which the host's share of a whole batch can be measured. The cells are loaded on a real
/// device and their reports and factors are fetched from it, but what they are said to have done is what one cell did before.
/// </summary>
internal sealed class InstantDevice(IDevice real, GreedyStep[] steps, Func<Matrix?> factor) : IDevice
{
    public string Name => real.Name;

    /// <summary>With the steps and the factor that this job has on the CPU.</summary>
    public static InstantDevice Replaying(StudyJob job, IDevice real)
    {
        using Engine cpu = Engine.Cpu(threads: 1);
        bool isOrdered = job.Options.Method == DesignMethod.Gra;
        var journal = new Steps();
        var design = new GreedyDesign(new DesignJob(job.Problem, job.Options with { Journal = journal }, cpu, null, default), isOrdered);
        (isOrdered ? (Action<IDevice, LockStep>)Gra.Run : Ogra.Run)(cpu.Device, new LockStep([design]));
        return new InstantDevice(real, [.. journal.Taken, new() { Outcome = StepOutcome.EveryElementChosen }],
            design.InverseFactor ?? throw new InvalidOperationException($"{job.Cell.Name} has not chosen every element."));
    }

    public int CellsAtOnce(CellShape shape) => real.CellsAtOnce(shape);

    public IGraBatch OpenGra(IReadOnlyList<GreedyCell> cells) => new Batch(real.OpenGra(cells), cells.Count, steps, factor);

    public IOgraBatch OpenOgra(IReadOnlyList<GreedyCell> cells) => new Batch(real.OpenOgra(cells), cells.Count, steps, factor);

    public IEngine Load(Ensemble ensemble) => real.Load(ensemble);

    public void AccumulateGram(Matrix rows, Matrix gram) => real.AccumulateGram(rows, gram);

    public void Dispose() { }

    private sealed class Batch(IGreedyBatch real, int cells, GreedyStep[] taken, Func<Matrix?> factor) : IGraBatch, IOgraBatch
    {
        public int StepsBetweenReports => real.StepsBetweenReports;

        public GreedyStep[] Report(int firstStep, int steps)
        {
            GreedyStep[] report = real.Report(firstStep, steps);
            for (int step = 0; step < steps; step++)
                report.AsSpan(step * cells, cells).Fill(taken[firstStep + step]);
            return report;
        }

        public Func<Matrix?> InverseFactor(int cell)
        {
            real.InverseFactor(cell);
            return factor;
        }

        public void FindWorstFitted(int k) { }

        public void Discriminate(int k) { }

        public void Fit(int k) { }

        public void Choose(int k) { }

        public void Dispose() => real.Dispose();
    }

    private sealed class Steps : IDesignJournal
    {
        public List<GreedyStep> Taken { get; } = [];

        public IReadOnlyList<double[]> Recorded => [];

        public void Append(double[] outcome) => Taken.Add(GreedyStep.Of(outcome));
    }
}
