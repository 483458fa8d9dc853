namespace Spired.Kernels;

/// <summary>The ILGPU back end on one accelerator. Its engines run one at a time, so they share its working buffers.</summary>
internal sealed partial class GpuDevice(string name, GpuQueue queue) : IDevice
{
    /// <summary>The most rows that a tile of W sums in one launch, since no watchdog budget can split a group.</summary>
    private const int MaxGramDepth = 4096;

    public string Name { get; } = name;

    public GpuQueue Queue { get; } = queue;

    public MatrixBuffer Input { get; } = new(queue);

    public MatrixBuffer SecondInput { get; } = new(queue);

    public MatrixBuffer Work { get; } = new(queue);

    public MatrixBuffer Output { get; } = new(queue);

    public DeviceBuffer<ShotExtent> Extents { get; } = new(queue);

    public IEngine Load(Ensemble ensemble) => ensemble.Relaxes
        ? new GpuEngine<Relaxing<Scalar>>(this, ensemble, GpuMotion.Relaxing)
        : new GpuEngine<Rotation<Scalar>>(this, ensemble, GpuMotion.Rotation);

    public int CellsAtOnce(CellShape shape) => CellMemory.CellsThatFit(shape, Queue.Limits);

    public IGraBatch OpenGra(IReadOnlyList<GreedyCell> cells) => (IGraBatch)Open(cells);

    public IOgraBatch OpenOgra(IReadOnlyList<GreedyCell> cells) => (IOgraBatch)Open(cells);

    public void AccumulateGram(Matrix rows, Matrix gram)
    {
        gram.CheckShape(rows.Columns, rows.Columns);
        int edge = Math.Clamp(rows.Columns, 1, (int)Math.Sqrt(Queue.Limits.BufferDoubles));
        int depth = Math.Min(MaxGramDepth, Queue.Limits.BufferDoubles / edge);
        foreach (var (top, height) in Batches.Of(rows.Columns, edge))
        {
            foreach (var (left, width) in Batches.Of(rows.Columns, edge).Where(batch => batch.First >= top))
            {
                Matrix block = gram.Block(top, left, height, width);
                DeviceMatrix sum = Output.Upload(block);
                foreach (var (first, count) in Batches.Of(rows.Rows, depth))
                {
                    DeviceMatrix a = Input.Upload(rows.Block(first, top, count, height));
                    if (left == top)
                        Multiply(a, a, sum, ProductMode.AddUpper);
                    else
                        Multiply(a, SecondInput.Upload(rows.Block(first, left, count, width)), sum, ProductMode.Add);
                }
                Queue.Download(sum.Data, block);
            }
        }
    }

    /// <summary>Puts aᵀ·b in the target, or adds it.</summary>
    public void Multiply(DeviceMatrix a, DeviceMatrix b, DeviceMatrix target, ProductMode mode)
    {
        if (a.Rows >= TiledProductKernel.Strip && Queue.Limits.GroupSize == IKernel.MaxGroup)
        {
            int tiles = TiledProductKernel.Tiles(target.Rows) * TiledProductKernel.Tiles(target.Columns);
            Queue.LaunchGroups(new TiledProductKernel(a, b, new(target, mode)), tiles, 8.0 * a.Rows * IKernel.MaxGroup);
        }
        else
        {
            const int Run = DirectProductKernel.RunLength;
            Queue.LaunchThreads(new DirectProductKernel(a, b, new(target, mode)), (target.Rows + Run - 1) / Run * target.Columns,
                2.0 * a.Rows * Run);
        }
    }

    /// <summary>Sums the columns of a matrix into <see cref="Output"/>.</summary>
    public DeviceMatrix SumColumns(DeviceMatrix terms)
    {
        DeviceMatrix sums = Output.Reserve(1, terms.Columns);
        Queue.LaunchThreads(new ColumnSumsKernel(terms, sums.Data), terms.Columns, terms.Rows);
        return sums;
    }

    public void Dispose() => Queue.Dispose();

    private IGreedyBatch Open(IReadOnlyList<GreedyCell> cells) => cells[0].Shape.Relaxes
        ? new GpuBatch<Relaxing<Scalar>, RelaxingLine<Scalar>>(Queue, cells, GpuMotion.Relaxing)
        : new GpuBatch<Rotation<Scalar>, RotationLine<Scalar>>(Queue, cells, GpuMotion.Rotation);
}
