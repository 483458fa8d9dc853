using Spired.Kernels;

namespace Spired;

/// <summary>Greedy designs that take their steps together on one device. The host only hears, now and then, what came of them.</summary>
internal sealed class LockStep(GreedyDesign[] designs)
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
                algorithm(device, new LockStep(batch));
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
                Observe(reported, batch.Report(reported, k + 1 - reported));
                reported = k + 1;
            }
        }
        foreach (var (cell, design) in designs.Index().Where(pair => pair.Item.HasWholeFactor))
            design.InverseFactor = batch.InverseFactor(cell);
    }

    /// <summary>The device is idle meanwhile, so the listeners hear of the latest step alone.</summary>
    private void Observe(int firstStep, GreedyStep[] steps)
    {
        int latest = steps.Length - designs.Length;
        for (int i = 0; i < steps.Length; i++)
            designs[i % designs.Length].Observe(firstStep + i / designs.Length, steps[i], tellsListener: i >= latest);
    }
}
