namespace Spired.Kernels;

internal sealed partial class CpuEngine<T, TMotion>
{
    private readonly CpuShots<T, TMotion> shotKernels = new(ensemble, workers);

    public void Respond(ShotBatch shots, Matrix response) => shotKernels.Respond(motionFor(ensemble.DampingFor(shots)), shots, response);

    public void Pullback(ShotBatch shots, Matrix weights, Span<double> gradient) =>
        shotKernels.Pullback(motionFor(ensemble.DampingFor(shots)), shots, weights).CopyTo(gradient);

    public IAlgebra OpenAlgebra(double doubles, double largest, Workers host) => new HostAlgebra(this, host);
}
