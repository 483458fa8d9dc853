using ILGPU;

namespace Spired.Kernels;

/// <summary>
/// The Cholesky factor of one diagonal block, by one group in shared memory. Step k only reads row k and only writes the rows
/// below it, so it takes one barrier. Rows are scaled at the end, where a pivot that is not positive turns into NaN.
/// </summary>
internal readonly struct BlockFactorKernel(DeviceMatrix block) : IKernel
{
    /// <summary>The largest block. A larger one would take fewer launches, but its chain of steps runs on one multiprocessor.</summary>
    public const int Edge = 32;

    public void Run(int group)
    {
        ArrayView<double> w = SharedMemory.Allocate<double>(Edge * Edge);
        int size = block.Rows;
        for (int entry = Group.IdxX; entry < size * size; entry += Group.DimX)
            w[entry] = block[entry / size, entry % size];
        Group.Barrier();
        for (int k = 0; k < size; k++)
        {
            for (int entry = (k + 1) * size + Group.IdxX; entry < size * size; entry += Group.DimX)
            {
                int row = entry / size, column = entry % size;
                if (column >= row)
                    w[entry] -= w[k * size + row] / w[k * size + k] * w[k * size + column];
            }
            Group.Barrier();
        }
        for (int entry = Group.IdxX; entry < size * size; entry += Group.DimX)
            block[entry / size, entry % size] = w[entry] / Math.Sqrt(w[entry / size * (size + 1)]);
    }
}

/// <summary>
/// Solves with a small triangle, a thread per column of b. The unknowns are found from row <paramref name="first"/> on, in steps
/// of 1 for a lower triangle and of −1 for an upper one.
/// </summary>
internal readonly struct SubstitutionKernel(DeviceMatrix triangle, DeviceMatrix b, int first, int step) : IKernel
{
    public void Run(int group)
    {
        int column = IKernel.Thread(group);
        if (column >= b.Columns)
            return;
        for (int found = 0; found < b.Rows; found++)
        {
            int row = first + step * found;
            double rest = b[row, column];
            for (int known = first; known != row; known += step)
                rest = Fused.MultiplyAdd(-triangle[row, known], b[known, column], rest);
            b[row, column] = rest / triangle[row, row];
        }
    }
}
