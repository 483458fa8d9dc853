namespace Spired.Kernels.Tests;

/// <summary>
/// One test's use of a device that stays open, so that each kernel is compiled once. It records what the device is asked.
/// </summary>
internal sealed class BorrowedDevice : IDevice
{
    private readonly GpuDevice device;
    private readonly GpuLimits shipped;

    public BorrowedDevice(GpuDevice shared, Func<GpuLimits, GpuLimits>? adjust)
    {
        // A device of its own on the shared queue starts without buffers.
        (device, shipped) = (new GpuDevice(shared.Name, shared.Queue), shared.Queue.Limits);
        device.Queue.Limits = adjust?.Invoke(shipped) ?? shipped;
        device.Queue.Observer = Events.Add;
    }

    public List<GpuEvent> Events { get; } = [];

    public GpuLimits Limits => device.Queue.Limits;

    public string Name => device.Name;

    public IEngine Load(Ensemble ensemble) => device.Load(ensemble);

    public int CellsAtOnce(CellShape shape) => device.CellsAtOnce(shape);

    public IGraBatch OpenGra(IReadOnlyList<GreedyCell> cells) => device.OpenGra(cells);

    public IOgraBatch OpenOgra(IReadOnlyList<GreedyCell> cells) => device.OpenOgra(cells);

    public void AccumulateGram(Matrix rows, Matrix gram) => device.AccumulateGram(rows, gram);

    /// <summary>What this work asks of the device.</summary>
    public GpuEvent[] Record(Action work)
    {
        int before = Events.Count;
        work();
        return [.. Events.Skip(before)];
    }

    public void Dispose() => (device.Queue.Limits, device.Queue.Observer) = (shipped, null);
}
