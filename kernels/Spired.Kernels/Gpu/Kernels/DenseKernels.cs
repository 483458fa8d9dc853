using ILGPU;

namespace Spired.Kernels;

/// <summary>Each entry times that of a tile which is repeated down and across, a thread per entry.</summary>
internal readonly struct TileKernel(DeviceMatrix source, DeviceMatrix tile, ProductTarget target) : IKernel
{
    public void Run(int group)
    {
        int row = IKernel.Thread(group) / target.Columns, column = IKernel.Thread(group) % target.Columns;
        if (row < target.Rows && !target.Skips(row, column))
        {
            double factor = tile[row % tile.Rows, column % tile.Columns];
            target.Finish(row, column, Fused.MultiplyAdd(source[row, column], factor, target.Start(row, column)));
        }
    }
}

/// <summary>Makes a square matrix symmetric from its upper triangle, a thread per entry.</summary>
internal readonly struct MirrorKernel(DeviceMatrix square) : IKernel
{
    public void Run(int group)
    {
        int row = IKernel.Thread(group) / square.Columns, column = IKernel.Thread(group) % square.Columns;
        if (row < square.Rows && column < row)
            square[row, column] = square[column, row];
    }
}

/// <summary>Fills a square matrix with the identity, a thread per entry.</summary>
internal readonly struct IdentityKernel(DeviceMatrix square) : IKernel
{
    public void Run(int group)
    {
        int row = IKernel.Thread(group) / square.Columns, column = IKernel.Thread(group) % square.Columns;

        // With integer literals the comparison would be converted to a double, and ILGPU copies its bits instead.
        if (row < square.Rows)
            square[row, column] = row == column ? 1.0 : 0.0;
    }
}

/// <summary>The product aᵀ·b for each of the blocks that are stacked in b and in the target, a thread per entry.</summary>
internal readonly struct StackedProductKernel(DeviceMatrix a, DeviceMatrix b, ProductTarget target) : IKernel
{
    public void Run(int group)
    {
        int row = IKernel.Thread(group) / target.Columns, column = IKernel.Thread(group) % target.Columns;
        if (row >= target.Rows)
            return;
        int top = row / a.Columns * a.Rows, within = row % a.Columns;
        double sum = target.Start(row, column);
        for (int k = 0; k < a.Rows; k++)
            sum = Fused.MultiplyAdd(a[k, within], b[top + k, column], sum);
        target.Finish(row, column, sum);
    }
}

/// <summary>The sum of the squares in each column, a thread per column.</summary>
internal readonly struct ColumnSquaresKernel(DeviceMatrix terms, ArrayView<double> sums) : IKernel
{
    public void Run(int group)
    {
        int column = IKernel.Thread(group);
        if (column >= terms.Columns)
            return;
        double sum = 0;
        for (int row = 0; row < terms.Rows; row++)
            sum = Fused.MultiplyAdd(terms[row, column], terms[row, column], sum);
        sums[column] = sum;
    }
}
