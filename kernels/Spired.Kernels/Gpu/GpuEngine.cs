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

    public void Dispose() => spinBuffer.Dispose();
}
