using ILGPU;

namespace Spired.Kernels;

/// <summary>
/// The screen on a device, in blocks of candidates that each fit a buffer. A row of a block holds one defect's x for its
/// candidates, then its y. The spins' own signals are computed anew when needed, which halves the memory.
/// </summary>
internal sealed class GpuDefectScreen<TMotion> : IDefectScreen where TMotion : struct, IMotion<Scalar>
{
    private readonly GpuDevice device;
    private readonly GpuObjective<TMotion> objective;
    private readonly Candidates candidates;
    private readonly int capacity;
    private readonly List<Block> blocks = [];

    /// <summary>Where the blocks that the device has no room for take turns.</summary>
    private readonly MatrixBuffer page;

    public GpuDefectScreen(GpuDevice device, GpuObjective<TMotion> objective, Candidates candidates, int defects)
    {
        (this.device, this.objective, this.candidates, capacity) = (device, objective, candidates, defects);
        page = new MatrixBuffer(device.Queue);
        GpuLimits limits = device.Queue.Limits;
        foreach (var (first, count) in Batches.Of(candidates.Count, limits.BufferDoubles / (2 * Math.Max(defects, objective.Points))))
        {
            var zeros = new Matrix(defects, 2 * count);
            if (2L * defects * (first + count) <= limits.ResidentDoubles)
            {
                blocks.Add(new Block(first, count, new MatrixBuffer(device.Queue), null));
                blocks[^1].Buffer.Upload(zeros);
            }
            else
            {
                blocks.Add(new Block(first, count, page, zeros));
            }
        }
    }

    public void Reset(Matrix defects) => Visit(defects.Rows, changes: true, (block, signals) =>
    {
        DeviceMatrix spinSignals = objective.SpinSignals(candidates, block.First, block.Count);
        foreach (var (first, count) in Batches.Of(defects.Rows, device.Queue.Limits.BufferDoubles / objective.Points))
        {
            DeviceMatrix weights = device.Input.Upload(Checked(defects).RowRange(first, count));
            device.Multiply(weights.Transposed, spinSignals, signals.RowRange(first, count), ProductMode.Replace);
        }
    });

    public void Update(Matrix directions, Matrix mixing)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(mixing.Rows, directions.Rows);
        int perDirection =
            Math.Max(2 * blocks[0].Count * objective.SlicesFor(candidates, directions.Columns), Math.Max(objective.Points, capacity));
        foreach (var (first, count) in Batches.Of(directions.Rows, device.Queue.Limits.BufferDoubles / perDirection))
        {
            DeviceMatrix weights = device.Input.Upload(Checked(directions).RowRange(first, count));
            DeviceMatrix shares = device.SecondInput.Upload(mixing.RowRange(first, count));
            Visit(mixing.Columns, changes: true, (block, signals) =>
                device.Multiply(shares, objective.Signals(candidates, block.First, block.Count, weights), signals, ProductMode.Add));
        }
    }

    public void Best(Span<Scored> best)
    {
        ArrayView<Scored> found = device.Pulses.Reserve(best.Length);
        Visit(best.Length, changes: false, (block, signals) => device.Rank(candidates, block.First, signals, 1, found));
        device.Queue.Download(found, best);
    }

    public void Dispose() => blocks.ForEach(block => block.Buffer.Dispose());

    private Matrix Checked(Matrix weights)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(weights.Columns, objective.Points);
        return weights;
    }

    /// <summary>Works on the leading rows of each block in turn.</summary>
    private void Visit(int rows, bool changes, Action<Block, DeviceMatrix> work)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows, capacity);
        foreach (Block block in blocks)
        {
            Matrix? paged = block.Paged?.RowRange(0, rows);
            DeviceMatrix signals = paged is null ? block.Buffer.Reserve(rows, 2 * block.Count) : page.Upload(paged.Value);
            work(block, signals);
            if (paged is not null && changes)
                device.Queue.Download(signals.Data, paged.Value);
        }
    }

    /// <summary>A run of candidates, whose signals stay in its buffer unless they are paged.</summary>
    private sealed record Block(int First, int Count, MatrixBuffer Buffer, Matrix? Paged);
}
