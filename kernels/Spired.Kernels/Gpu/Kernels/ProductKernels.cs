using ILGPU;

namespace Spired.Kernels;

/// <summary>
/// Where a product goes. Its sums start from what is there, so they are the same however their terms are batched. A product is
/// subtracted by adding it to the target's negative.
/// </summary>
internal readonly struct ProductTarget(DeviceMatrix matrix, ProductMode mode)
{
    // Kernels take no booleans, so the mode's flags are 0 or 1.
    private readonly int adds = mode.HasFlag(ProductMode.Add) ? 1 : 0, upperOnly = mode.HasFlag(ProductMode.Upper) ? 1 : 0;
    private readonly double sign = mode.HasFlag(ProductMode.Negated) ? -1 : 1;

    public int Rows => matrix.Rows;

    public int Columns => matrix.Columns;

    public bool Skips(int row, int column) => upperOnly != 0 && column < row;

    public double Start(int row, int column) => adds != 0 && row < Rows && column < Columns ? sign * matrix[row, column] : 0;

    public void Finish(int row, int column, double sum)
    {
        if (row < Rows && column < Columns)
            matrix[row, column] = sign * sum;
    }
}

/// <summary>
/// The product aᵀ·b in tiles. A full group, as a square, takes a tile of twice its side, two by two entries a thread,
/// and brings the rows of a and b through shared memory a strip at a time.
/// </summary>
internal readonly struct TiledProductKernel(DeviceMatrix a, DeviceMatrix b, ProductTarget target) : IKernel
{
    public const int Strip = 16;
    private const int Side = 16, Edge = 2 * Side;

    public static int Tiles(int entries) => (entries + Edge - 1) / Edge;

    public void Run(int group)
    {
        ArrayView<double> left = SharedMemory.Allocate<double>(Strip * Edge), right = SharedMemory.Allocate<double>(Strip * Edge);
        int top = group / Tiles(target.Columns) * Edge, front = group % Tiles(target.Columns) * Edge;
        int depth = target.Skips(top, front) ? 0 : a.Rows, i = Group.IdxX / Side, j = Group.IdxX % Side, row = top + i, column = front + j;

        double c00 = target.Start(row, column), c01 = target.Start(row, column + Side);
        double c10 = target.Start(row + Side, column), c11 = target.Start(row + Side, column + Side);
        for (int first = 0; first < depth; first += Strip)
        {
            int entries = Math.Min(Strip, depth - first) * Edge;
            for (int entry = Group.IdxX; entry < entries; entry += Side * Side)
            {
                // Past the edge of the matrix any entry will do, since those results are dropped.
                left[entry] = a[first + entry / Edge, Math.Min(top + entry % Edge, a.Columns - 1)];
                right[entry] = b[first + entry / Edge, Math.Min(front + entry % Edge, b.Columns - 1)];
            }
            Group.Barrier();
            for (int k = 0; k < entries; k += Edge)
            {
                double a0 = left[k + i], a1 = left[k + i + Side], b0 = right[k + j], b1 = right[k + j + Side];
                c00 = Fused.MultiplyAdd(a0, b0, c00);
                c01 = Fused.MultiplyAdd(a0, b1, c01);
                c10 = Fused.MultiplyAdd(a1, b0, c10);
                c11 = Fused.MultiplyAdd(a1, b1, c11);
            }
            Group.Barrier();
        }
        target.Finish(row, column, c00);
        target.Finish(row, column + Side, c01);
        target.Finish(row + Side, column, c10);
        target.Finish(row + Side, column + Side, c11);
    }
}

/// <summary>The same sums where a and b have too few rows for tiles to pay. A thread takes a short run of one column.</summary>
internal readonly struct DirectProductKernel(DeviceMatrix a, DeviceMatrix b, ProductTarget target) : IKernel
{
    public const int RunLength = 16;

    public void Run(int group)
    {
        int top = IKernel.Thread(group) / target.Columns * RunLength, column = IKernel.Thread(group) % target.Columns;
        for (int row = top; row < Math.Min(top + RunLength, target.Rows) && !target.Skips(row, column); row++)
        {
            double sum = target.Start(row, column);
            for (int k = 0; k < a.Rows; k++)
                sum = Fused.MultiplyAdd(a[k, row], b[k, column], sum);
            target.Finish(row, column, sum);
        }
    }
}
