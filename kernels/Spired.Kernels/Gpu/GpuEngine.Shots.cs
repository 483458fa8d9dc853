namespace Spired.Kernels;

internal sealed partial class GpuEngine<TMotion>
{
    public void Respond(ShotBatch shots, Matrix response) => ShotsOf(shots).Respond(response);

    public void Pullback(ShotBatch shots, Matrix weights, Span<double> gradient) => ShotsOf(shots).Pullback(weights).CopyTo(gradient);

    public IAlgebra OpenAlgebra(double doubles, double largest, Workers host) =>
        doubles <= device.Queue.Limits.ResidentDoubles && largest <= device.Queue.Limits.BufferDoubles
            ? new GpuAlgebra<TMotion>(device, ShotsOf)
            : new HostAlgebra(this, host);

    private GpuShots<TMotion> ShotsOf(ShotBatch shots) =>
        new(device, spins, motionFor(ensemble.DampingFor(shots)), shots, ensemble.Decays(shots));
}
