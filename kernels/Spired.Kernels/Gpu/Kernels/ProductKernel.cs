using ILGPU;

namespace Spired.Kernels;

/// <summary>What a product does with its target.</summary>
internal enum ProductMode
{
    Replace,
    Add,

    /// <summary>Adds at least on and above the diagonal.</summary>
    AddUpper,
}

/// <summary>
/// The product aᵀ·b in tiles. A square group of threads takes a tile of twice its side, two by two entries each,
/// and brings the rows of a and b through shared memory a strip at a time.
/// </summary>
internal readonly struct ProductKernel(DeviceMatrix a, DeviceMatrix b, DeviceMatrix target, ProductMode mode, int side) : IKernel
{
    private const int Strip = 16, MaxEdge = 32;

    public static int Tiles(int entries, int side) => (entries + 2 * side - 1) / (2 * side);

    public void Run(int group)
    {
        ArrayView<double> left = SharedMemory.Allocate<double>(Strip * MaxEdge), right = SharedMemory.Allocate<double>(Strip * MaxEdge);
        int edge = 2 * side, across = Tiles(target.Columns, side), row = group / across * edge, column = group % across * edge;
        int depth = mode == ProductMode.AddUpper && column < row ? 0 : a.Rows, i = Group.IdxX / side, j = Group.IdxX % side;

        // Starting from the target makes a sum the same however its rows are batched.
        double c00 = Load(row + i, column + j), c01 = Load(row + i, column + j + side);
        double c10 = Load(row + i + side, column + j), c11 = Load(row + i + side, column + j + side);
        for (int first = 0; first < depth; first += Strip)
        {
            int entries = Math.Min(Strip, depth - first) * edge;
            for (int entry = Group.IdxX; entry < entries; entry += side * side)
            {
                // Past the edge of the matrix any entry will do, since those results are dropped.
                left[entry] = a[first + entry / edge, Math.Min(row + entry % edge, a.Columns - 1)];
                right[entry] = b[first + entry / edge, Math.Min(column + entry % edge, b.Columns - 1)];
            }
            Group.Barrier();
            for (int k = 0; k < entries; k += edge)
            {
                double a0 = left[k + i], a1 = left[k + i + side], b0 = right[k + j], b1 = right[k + j + side];
                c00 = Fused.MultiplyAdd(a0, b0, c00);
                c01 = Fused.MultiplyAdd(a0, b1, c01);
                c10 = Fused.MultiplyAdd(a1, b0, c10);
                c11 = Fused.MultiplyAdd(a1, b1, c11);
            }
            Group.Barrier();
        }
        Store(row + i, column + j, c00);
        Store(row + i, column + j + side, c01);
        Store(row + i + side, column + j, c10);
        Store(row + i + side, column + j + side, c11);
    }

    private double Load(int row, int column) => mode != ProductMode.Replace && row < target.Rows && column < target.Columns ? target[row, column] : 0;

    private void Store(int row, int column, double sum)
    {
        if (row < target.Rows && column < target.Columns)
            target[row, column] = sum;
    }
}
