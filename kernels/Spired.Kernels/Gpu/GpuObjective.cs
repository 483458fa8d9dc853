using ILGPU;

namespace Spired.Kernels;

/// <summary>The discriminatory objective on a device, for pulses within a limit.</summary>
internal sealed class GpuObjective<TMotion>(GpuDevice device, DeviceSpins spins, GpuMotion<TMotion> motion, Pulse limit)
    where TMotion : struct, IMotion<Scalar>
{
    public int Points => spins.Points;

    /// <summary>Going by all the candidates, not by a run of them, keeps the order of a sum the same however they are batched.</summary>
    public int SlicesFor(Candidates candidates, int points) =>
        Math.Clamp((device.Queue.Limits.FillThreads + candidates.Count - 1) / candidates.Count, 1, Math.Max(points, 1));

    /// <summary>A row for each row of weights, in the device's output buffer: x for this run of candidates, and then y.</summary>
    public DeviceMatrix Signals(Candidates candidates, int first, int count, DeviceMatrix weights)
    {
        int slices = SlicesFor(candidates, weights.Columns);
        DeviceMatrix terms = Slices(candidates, first, count, weights, slices);
        return new DeviceMatrix(device.SumColumns(new DeviceMatrix(terms.Data, slices, weights.Rows * terms.Columns)).Data,
            weights.Rows, terms.Columns);
    }

    /// <summary>A row for each spin, in the device's work buffer. It takes the input buffer too.</summary>
    public DeviceMatrix SpinSignals(Candidates candidates, int first, int count) =>
        Slices(candidates, first, count, device.Input.Upload(new Matrix([.. Enumerable.Repeat(1.0, Points)], 1, Points)), Points);

    /// <summary>Climbs from each start with its row of weights, in one launch unless that would outlast a watchdog.</summary>
    public void Climb(ArrayView<Scored> starts, DeviceMatrix weights, Span<Scored> results)
    {
        ArrayView<Ascent> climbs = device.Ascents.Reserve(weights.Rows);
        double flops = motion.SlopeFlops * Math.Max(weights.Columns, 1);
        int most = (int)Math.Min(device.Queue.Limits.LaunchFlops / (flops * weights.Rows), Ascent.Evaluations);
        foreach (var (first, count) in Batches.Of(Ascent.Evaluations, most))
        {
            var kernel = new ClimbKernel<TMotion>(motion.Motion, spins, weights, limit, first, count, starts, climbs);
            device.Queue.LaunchGroups(kernel, weights.Rows, flops * count);
        }
        device.Queue.Download(starts, results);
    }

    private DeviceMatrix Slices(Candidates candidates, int first, int count, DeviceMatrix weights, int slices)
    {
        DeviceMatrix terms = device.Work.Reserve(slices * weights.Rows, 2 * count);
        var kernel = new SignalsKernel<TMotion>(motion.Motion, spins, candidates, first, weights, terms);
        device.Queue.LaunchThreads(kernel, terms.Rows * count, motion.StepFlops * Math.Ceiling((double)weights.Columns / slices));
        return terms;
    }
}
