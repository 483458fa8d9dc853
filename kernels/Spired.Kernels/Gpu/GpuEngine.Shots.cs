namespace Spired.Kernels;

internal sealed partial class GpuEngine<TMotion>
{
    public void Respond(ShotBatch shots, Matrix response) => ShotsOf(shots).Respond(response);

    public void Pullback(ShotBatch shots, Matrix weights, Span<double> gradient) => ShotsOf(shots).Pullback(weights).CopyTo(gradient);

    private GpuShots<TMotion> ShotsOf(ShotBatch shots) =>
        new(device, spins, motionFor(ensemble.DampingFor(shots)), shots, ensemble.Decays(shots));
}
