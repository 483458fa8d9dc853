namespace Spired.Kernels;

/// <summary>The engine on the CPU, for one vector width and one kind of motion.</summary>
internal sealed partial class CpuEngine<T, TMotion>(Ensemble ensemble, Workers workers, Func<Damping, TMotion> motionFor) : IEngine
    where T : unmanaged, ISimd<T> where TMotion : struct, IMotion<T>
{
    public void Dispose()
    {
    }
}
