using ILGPU;

namespace Spired.Kernels;

/// <summary>A view of device memory as a matrix.</summary>
internal readonly struct DeviceMatrix
{
    public readonly ArrayView<double> Data;
    public readonly int Rows, Columns;
    private readonly int rowStride, columnStride;

    /// <summary>A view of memory that holds the rows one after another.</summary>
    public DeviceMatrix(ArrayView<double> data, int rows, int columns) : this(data, rows, columns, columns, 1)
    {
    }

    private DeviceMatrix(ArrayView<double> data, int rows, int columns, int rowStride, int columnStride)
    {
        Data = data;
        Rows = rows;
        Columns = columns;
        this.rowStride = rowStride;
        this.columnStride = columnStride;
    }

    public DeviceMatrix Transposed => new(Data, Columns, Rows, columnStride, rowStride);

    public ref double this[int row, int column] => ref Data[row * rowStride + column * columnStride];

    public DeviceMatrix RowRange(int row, int rows) => new(Data.SubView(row * rowStride), rows, Columns, rowStride, columnStride);

    public DeviceMatrix ColumnRange(int column, int columns) => Transposed.RowRange(column, columns).Transposed;
}
