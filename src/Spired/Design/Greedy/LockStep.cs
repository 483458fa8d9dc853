using Spired.Kernels;

namespace Spired;

/// <summary>Greedy designs that take their steps together on one device. The host only hears, now and then, what came of them.</summary>
internal sealed class LockStep(GreedyDesign[] designs, Workers workers)
{
    public GreedyCell[] Cells { get; } = Array.ConvertAll(designs, design => design.Cell);

    /// <summary>Runs an algorithm on all these jobs, in batches of one shape and as large as the device holds.</summary>
    public static ChosenShots[] Run(IReadOnlyList<DesignJob> jobs, bool isOrdered, Action<IDevice, LockStep> algorithm)
    {
        GreedyDesign[] designs = [.. jobs.Select(job => new GreedyDesign(job, isOrdered))];
        Engine engine = jobs[0].Engine;
        foreach (var alike in designs.GroupBy(design =>
            (design.Cell.Shape, IsHeld: GreedyCells.AtOnce(design.Job.Problem, design.Job.Options, isOrdered, engine.Device) > 0)))
        {
            IDevice device = alike.Key.IsHeld ? engine.Device : new CpuDevice(Simd.Native, engine.Workers);

            // Batches of equal size take no longer than full ones and a small last one, and need less memory.
            int count = alike.Count(), batches = 1 + (count - 1) / device.CellsAtOnce(alike.Key.Shape);
            foreach (GreedyDesign[] batch in alike.Chunk(1 + (count - 1) / batches))
                algorithm(device, new LockStep(batch, engine.Workers));
            foreach (GreedyDesign design in alike)
                design.Backend = device.Name;
        }
        return Array.ConvertAll(designs, design => design.Result());
    }

    /// <summary>The numbers of the steps, for as long as some design goes on. The last step of each only records why it ended.</summary>
    public IEnumerable<int> Steps(IGreedyBatch batch)
    {
        int last = Cells.Max(cell => cell.Rules.Iterations);
        for (int k = 0, reported = 0; !Array.TrueForAll(designs, design => design.HasStopped); k++)
        {
            designs[0].Job.ThrowIfCancelled();
            yield return k;
            if (k == last || k + 1 - reported == batch.StepsBetweenReports)
            {
                GreedyStep[] steps = batch.Report(reported, k + 1 - reported);
                for (int i = 0; i < steps.Length; i++)
                    designs[i % designs.Length].Observe(reported + i / designs.Length, steps[i]);
                reported = k + 1;
            }
        }
        FindFigures(batch);
    }

    /// <summary>The device hands over one factor at a time, while the other threads work on those that they have.</summary>
    private void FindFigures(IGreedyBatch batch) => workers.For(designs.Length, Math.Pow(Cells[0].Shape.Points, 3) * designs.Length, cell =>
    {
        if (!designs[cell].HasWholeFactor)
            return;
        designs[cell].Job.Report(Designer.FiguresStage, 0, 1);
        Matrix? factor;
        lock (designs)
            factor = batch.InverseFactor(cell);
        if (factor is Matrix inverse)
            designs[cell].Figures = DampedFigures.Of(inverse, Cells[cell].Rules.TolSvd, designs.Length > 1 ? Workers.Single : workers);
    });
}
