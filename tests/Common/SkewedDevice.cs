using Spired.Kernels;

namespace Spired.Testing;

/// <summary>A faulty device: the CPU, with every spin's field and W's first entry off by a factor.</summary>
internal sealed class SkewedDevice(double factor) : IDevice
{
    private readonly CpuDevice cpu = new(Simd.Native, Workers.Single);

    public string Name => "skewed";

    /// <summary>The cells that it claims to hold. It can design only one at a time.</summary>
    public int Room { get; init; } = 1;

    public bool IsDisposed { get; private set; }

    public IEngine Load(Ensemble ensemble) => cpu.Load(Skewed(ensemble));

    public int CellsAtOnce(CellShape shape) => Room;

    public IGraBatch OpenGra(IReadOnlyList<GreedyCell> cells) => cpu.OpenGra(Skewed(cells));

    public IOgraBatch OpenOgra(IReadOnlyList<GreedyCell> cells) => cpu.OpenOgra(Skewed(cells));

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

    private Ensemble Skewed(Ensemble spins) => spins with { Scale = Array.ConvertAll(spins.Scale, scale => factor * scale) };

    private GreedyCell[] Skewed(IReadOnlyList<GreedyCell> cells) => [.. cells.Select(cell => cell with { Spins = Skewed(cell.Spins) })];
}
