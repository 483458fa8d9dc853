using ILGPU;

namespace Spired.Kernels;

/// <summary>The engine on an ILGPU accelerator, for one kind of motion.</summary>
internal sealed partial class GpuEngine<TMotion> : IEngine where TMotion : struct, IMotion<Scalar>
{
    private readonly GpuDevice device;
    private readonly Ensemble ensemble;
    private readonly Func<Damping, GpuMotion<TMotion>> motionFor;
    private readonly MatrixBuffer spinBuffer;
    private readonly DeviceSpins spins;

    public GpuEngine(GpuDevice device, Ensemble ensemble, Func<Damping, GpuMotion<TMotion>> motionFor)
    {
        (this.device, this.ensemble, this.motionFor) = (device, ensemble, motionFor);
        spinBuffer = new MatrixBuffer(device.Queue);
        spins = new DeviceSpins(spinBuffer.Upload(new Matrix([.. ensemble.Scale, .. ensemble.OffsetHz], 2, ensemble.Points)));
    }

    public void Score(Candidates candidates, ReadOnlySpan<double> weights, Span<double> scores)
    {
        var signals = new double[2 * candidates.Count];
        device.Queue.Download<double>(
            ObjectiveOf(candidates.Limit).Signals(candidates, 0, candidates.Count, Upload(weights)).Data, signals);
        for (int number = 0; number < candidates.Count; number++)
        {
            var signal = new Transverse<Scalar>(new(signals[number]), new(signals[candidates.Count + number]));
            scores[number] = signal.Dot(signal).Value;
        }
    }

    public Scored Discriminate(Candidates candidates, ReadOnlySpan<double> weights)
    {
        GpuObjective<TMotion> objective = ObjectiveOf(candidates.Limit);
        DeviceMatrix row = Upload(weights);
        var climbs = new Scored[device.Climbs];
        ArrayView<Scored> starts = device.Pulses.Reserve(climbs.Length);
        device.Rank(candidates, 0, objective.Signals(candidates, 0, candidates.Count, row), climbs.Length, starts);
        objective.Climb(starts, row.Repeat(climbs.Length), climbs);
        return climbs.MaxBy(climb => climb.Value);
    }

    public Scored[] Polish(ReadOnlySpan<Pulse> starts, Matrix weights, Pulse limit)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(weights.Columns, ensemble.Points);
        Scored[] climbs = Array.ConvertAll(starts.ToArray(), start => new Scored(start, 0));
        foreach (var (first, count) in Batches.Of(climbs.Length, device.Queue.Limits.BufferDoubles / Math.Max(weights.Columns, 1)))
        {
            Span<Scored> batch = climbs.AsSpan(first, count);
            ObjectiveOf(limit).Climb(device.Pulses.Upload(batch), device.Input.Upload(weights.RowRange(first, count)), batch);
        }
        return climbs;
    }

    public IDefectScreen OpenScreen(Candidates candidates, int defects) =>
        new GpuDefectScreen<TMotion>(device, ObjectiveOf(candidates.Limit), candidates, defects);

    public void Dispose() => spinBuffer.Dispose();

    private DeviceMatrix Upload(ReadOnlySpan<double> weights)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(weights.Length, ensemble.Points);
        return device.Input.Upload(new Matrix(weights.ToArray(), 1, weights.Length));
    }

    private GpuObjective<TMotion> ObjectiveOf(Pulse limit) => new(device, spins, motionFor(ensemble.DampingFor(limit)), limit);
}
