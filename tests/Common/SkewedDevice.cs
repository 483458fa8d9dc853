using Spired.Kernels;

namespace Spired.Testing;

/// <summary>A faulty device: the CPU, with every spin's field and W's first entry off by a factor.</summary>
internal sealed class SkewedDevice(double factor) : IDevice
{
    private readonly CpuDevice cpu = new(Simd.Native, Workers.Single);

    public string Name => "skewed";

    public int Climbs => cpu.Climbs;

    public bool IsDisposed { get; private set; }

    public IEngine Load(Ensemble ensemble) => cpu.Load(ensemble with { Scale = Array.ConvertAll(ensemble.Scale, scale => factor * scale) });

    public void AccumulateGram(Matrix rows, Matrix gram)
    {
        cpu.AccumulateGram(rows, gram);
        gram[0, 0] *= factor;
    }

    public void Dispose()
    {
        cpu.Dispose();
        IsDisposed = true;
    }
}
