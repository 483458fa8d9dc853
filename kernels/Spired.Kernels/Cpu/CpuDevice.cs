namespace Spired.Kernels;

/// <summary>The threaded SIMD back end.</summary>
internal sealed partial class CpuDevice(Simd simd, Workers workers) : IDevice
{
    public DeviceInfo Info => new("cpu", $"{simd.Bits}-bit SIMD", () => this);

    /// <summary>Without the threads, on which no result depends, since designs and checkpoints record it.</summary>
    public string Name => $"cpu ({simd.Bits}-bit SIMD)";

    public IEngine Load(Ensemble ensemble) => simd.Load(ensemble, workers);

    public int CellsAtOnce(CellShape shape) => 1;

    public IGraBatch OpenGra(IReadOnlyList<GreedyCell> cells) => new CpuGra(cells.Single(), simd, workers);

    public IOgraBatch OpenOgra(IReadOnlyList<GreedyCell> cells) => new CpuOgra(cells.Single(), simd, workers);

    public void AccumulateGram(Matrix rows, Matrix gram) => simd.MultiplyAdd(1, rows.Transposed, rows, gram, workers, upperOnly: true);

    public void Dispose()
    {
    }
}
