namespace Spired.Kernels;

/// <summary>The dense operations on a device. They are queued, and only a result that the host asks for is waited for.</summary>
internal sealed class GpuAlgebra<TMotion>(GpuDevice device, Func<ShotBatch, GpuShots<TMotion>> shotsOf) : IAlgebra
    where TMotion : struct, IMotion<Scalar>
{
    private const int Edge = BlockFactorKernel.Edge;

    /// <summary>A division becomes an approximation and its Newton steps.</summary>
    private const double DivisionFlops = 10;

    private readonly List<MatrixBuffer> buffers = [];

    /// <summary>The tile that makes a product a copy.</summary>
    private IResident? one;

    private GpuQueue Queue => device.Queue;

    public IResident Allocate(int rows, int columns)
    {
        buffers.Add(new MatrixBuffer(Queue));
        return new Resident(buffers[^1].Reserve(rows, columns));
    }

    public void Upload(Matrix source, IResident target) => Queue.Upload(source, Of(target).Data);

    public Matrix Download(IResident source)
    {
        var copy = new Matrix(source.Rows, source.Columns);
        Queue.Download(Of(source).Data, copy);
        return copy;
    }

    public void Respond(ShotBatch shots, IResident response) => shotsOf(shots).Respond(Of(response));

    public double[] Pullback(ShotBatch shots, IResident weights) => shotsOf(shots).Pullback(Of(weights));

    public void Copy(IResident source, IResident target) =>
        MultiplyByTile(source, one ??= ((IAlgebra)this).Upload(Matrix.Identity(1)), target, ProductMode.Replace);

    public void Multiply(IResident a, IResident b, IResident target, ProductMode mode) =>
        device.Multiply(Of(a).Transposed, Of(b), Of(target), mode);

    public void MultiplyKronecker(IResident rows, IResident slow, IResident fast, IResident target, ProductMode mode)
    {
        DeviceMatrix lines = new(Of(rows).Data, rows.Rows * slow.Rows, fast.Rows), half = device.Work.Reserve(lines.Rows, fast.Columns);
        device.Multiply(lines.Transposed, Of(fast), half, ProductMode.Replace);
        DeviceMatrix stacked = new(Of(target).Data, rows.Rows * slow.Columns, fast.Columns);
        ForEachEntry(new StackedProductKernel(Of(slow), half, new(stacked, mode)), target, slow.Rows);
    }

    public void MultiplyByTile(IResident source, IResident tile, IResident target, ProductMode mode) =>
        ForEachEntry(new TileKernel(Of(source), Of(tile), new(Of(target), mode)), target);

    public void MirrorUpper(IResident square) => ForEachEntry(new MirrorKernel(Of(square)), square);

    /// <summary>Block by block: factor the diagonal block, solve for the rest of its rows, and take them out of what remains.</summary>
    public void Factor(IResident w)
    {
        foreach (var (first, size) in Batches.Of(w.Rows, Edge))
        {
            DeviceMatrix diagonal = Square(Of(w), first, size);
            Queue.LaunchGroups(new BlockFactorKernel(diagonal), 1, DivisionFlops * size * size * size / 6);
            if (w.Rows - first - size is not (> 0 and int rest))
                return;
            DeviceMatrix border = Of(w).RowRange(first, size).ColumnRange(first + size, rest);
            Substitute(diagonal.Transposed, border, 0, 1);
            device.Multiply(border, border, Square(Of(w), first + size, rest), ProductMode.Subtract | ProductMode.Upper);
        }
    }

    public void Solve(IResident r, IResident b)
    {
        foreach (var (first, size) in Batches.Of(r.Rows, Edge).Reverse())
        {
            DeviceMatrix found = Of(b).RowRange(first, size), above = Of(r).RowRange(0, first).ColumnRange(first, size);
            Substitute(Square(Of(r), first, size), found, size - 1, -1);
            device.Multiply(above.Transposed, found, Of(b).RowRange(0, first), ProductMode.Subtract);
        }
    }

    public void SolveTransposed(IResident r, IResident b)
    {
        foreach (var (first, size) in Batches.Of(r.Rows, Edge))
        {
            DeviceMatrix found = Of(b).RowRange(first, size);
            Substitute(Square(Of(r), first, size).Transposed, found, 0, 1);
            if (r.Rows - first - size is not (> 0 and int rest))
                return;
            DeviceMatrix border = Of(r).RowRange(first, size).ColumnRange(first + size, rest);
            device.Multiply(border, found, Of(b).RowRange(first + size, rest), ProductMode.Subtract);
        }
    }

    public void Invert(IResident r, IResident inverse)
    {
        ForEachEntry(new IdentityKernel(Of(inverse)), inverse);
        Solve(r, inverse);
    }

    public void MultiplyTriangleByTranspose(IResident triangle, IResident target) =>
        Multiply(triangle, triangle.Transposed, target, ProductMode.Replace);

    public double SquaredNorm(IResident a)
    {
        DeviceMatrix sums = device.Work.Reserve(a.Columns, 1);
        Queue.LaunchThreads(new ColumnSquaresKernel(Of(a), sums.Data), a.Columns, a.Rows);
        Span<double> total = [0];
        Queue.Download(device.SumColumns(sums).Data, total);
        return total[0];
    }

    public void Dispose() => buffers.ForEach(buffer => buffer.Dispose());

    private static DeviceMatrix Of(IResident resident) => ((Resident)resident).Matrix;

    private static DeviceMatrix Square(DeviceMatrix matrix, int first, int size) => matrix.RowRange(first, size).ColumnRange(first, size);

    private void Substitute(DeviceMatrix triangle, DeviceMatrix b, int first, int step) =>
        Queue.LaunchThreads(new SubstitutionKernel(triangle, b, first, step), b.Columns, b.Rows * (b.Rows / 2.0 + DivisionFlops));

    private void ForEachEntry<TKernel>(TKernel kernel, IResident target, double flops = 1) where TKernel : struct, IKernel =>
        Queue.LaunchThreads(kernel, target.Rows * target.Columns, flops);

    private sealed record Resident(DeviceMatrix Matrix) : IResident
    {
        public int Rows => Matrix.Rows;

        public int Columns => Matrix.Columns;

        public IResident Transposed => new Resident(Matrix.Transposed);

        public IResident RowRange(int row, int rows) => new Resident(Matrix.RowRange(row, rows));
    }
}
