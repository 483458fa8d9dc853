using ILGPU;

namespace Spired.Kernels;

/// <summary>The second pass of a sum, a thread per column. Unlike atomic additions it always adds in the same order.</summary>
internal readonly struct ColumnSumsKernel(DeviceMatrix terms, ArrayView<double> sums) : IKernel
{
    public void Run(int group)
    {
        int column = IKernel.Thread(group);
        if (column >= terms.Columns)
            return;
        double sum = 0;
        for (int row = 0; row < terms.Rows; row++)
            sum += terms[row, column];
        sums[column] = sum;
    }
}
