using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spired.Kernels;

/// <summary>A view of doubles as a matrix. A new one is row-major and zero; blocks and transposes share its storage.</summary>
internal readonly struct Matrix
{
    /// <summary>Copying this many columns at a time keeps the strided side of a transpose in cache.</summary>
    private const int Strip = 16;

    private readonly double[] data;
    private readonly int offset;

    public Matrix(int rows, int columns) : this(new double[checked(rows * columns)], rows, columns)
    {
    }

    /// <summary>A view of an array that holds the rows one after another.</summary>
    public Matrix(double[] data, int rows, int columns) : this(data, 0, rows, columns, columns, 1) =>
        ArgumentOutOfRangeException.ThrowIfLessThan(data.Length, (long)rows * columns);

    private Matrix(double[] data, int offset, int rows, int columns, int rowStride, int columnStride)
    {
        (this.data, this.offset) = (data, offset);
        (Rows, Columns, RowStride, ColumnStride) = (rows, columns, rowStride, columnStride);
    }

    public int Rows { get; }

    public int Columns { get; }

    public int RowStride { get; }

    public int ColumnStride { get; }

    public Matrix Transposed => new(data, offset, Columns, Rows, ColumnStride, RowStride);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref data[offset + row * RowStride + column * ColumnStride];
    }

    public static Matrix Identity(int size, double diagonal = 1)
    {
        var identity = new Matrix(size, size);
        for (int i = 0; i < size; i++)
            identity[i, i] = diagonal;
        return identity;
    }

    /// <summary>One row of a view whose rows are contiguous, as those of a transpose are not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row)
    {
        if ((uint)row >= (uint)Rows || !HasContiguousRows)
            ThrowNoSuchRow();
        return Columns == 0 ? default : data.AsSpan(offset + row * RowStride, Columns);
    }

    public Matrix Block(int row, int column, int rows, int columns)
    {
        if ((row | column | rows | columns) < 0 || row + rows > Rows || column + columns > Columns)
            throw new ArgumentException("The block reaches outside the matrix.");
        return new(data, offset + row * RowStride + column * ColumnStride, rows, columns, RowStride, ColumnStride);
    }

    public Matrix RowRange(int row, int rows) => Block(row, 0, rows, Columns);

    public Matrix ColumnRange(int column, int columns) => Block(0, column, Rows, columns);

    /// <summary>The same entries in the same order, in rows of another length. The rows must lie end to end.</summary>
    public Matrix Reshaped(int rows, int columns)
    {
        if (rows * columns != Rows * Columns || !HasContiguousRows || (RowStride != Columns && Rows > 1))
            throw new ArgumentException($"This {Rows} × {Columns} view cannot be read as {rows} × {columns}.");
        return new(data, offset, rows, columns, columns, 1);
    }

    /// <summary>A row-major copy with storage of its own.</summary>
    public Matrix Copy()
    {
        var copy = new Matrix(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Matrix target)
    {
        target.CheckShape(Rows, Columns);
        if (HasContiguousRows)
        {
            for (int row = 0; row < Rows; row++)
                Row(row).CopyTo(target.Row(row));
            return;
        }

        for (int first = 0; first < Columns; first += Strip)
        {
            for (int row = 0, end = Math.Min(first + Strip, Columns); row < Rows; row++)
            {
                for (int column = first; column < end; column++)
                    target[row, column] = this[row, column];
            }
        }
    }

    public void Clear()
    {
        for (int row = 0; row < Rows; row++)
            Row(row).Clear();
    }

    /// <summary>Makes a square matrix symmetric from its upper triangle.</summary>
    public void MirrorUpper()
    {
        for (int first = 0; first < Rows; first += Strip)
            MirrorUpper(first, Math.Min(Strip, Rows - first));
    }

    /// <summary>Copies what lies right of the diagonal in a few rows into the columns of the same numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MirrorUpper(int first, int rows)
    {
        for (int row = first + 1; row < Rows; row++)
        {
            for (int column = first, end = Math.Min(first + rows, row); column < end; column++)
                this[row, column] = this[column, row];
        }
    }

    /// <summary>Guards kernels that write through pointers: this must have that shape, and contiguous rows.</summary>
    public void CheckShape(int rows, int columns)
    {
        if (Rows != rows || Columns != columns || !HasContiguousRows)
            throw new ArgumentException($"Expected a {rows} × {columns} matrix with contiguous rows, not this {Rows} × {Columns} one.");
    }

    /// <summary>Lets <c>fixed</c> take a matrix.</summary>
    public ref double GetPinnableReference() =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(data), Math.Min(offset, data.Length));

    private bool HasContiguousRows => ColumnStride == 1 || Columns <= 1;

    private static void ThrowNoSuchRow() => throw new InvalidOperationException("The row is outside the matrix or not contiguous.");
}
