using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>
/// c += factor·a·b by tiles. A block of b is packed to stay in the second-level cache, a few rows of a in the first,
/// and a tile of c is summed in registers.
/// </summary>
internal static unsafe class MatrixProduct<T> where T : unmanaged, ISimd<T>
{
    private const int TileRows = 6, Depth = 256, BlockColumns = 192, BlockRows = 64 * TileRows, CacheLine = 64;

    /// <summary>Each step along a transposed a lands on another page, so several tiles' rows are fetched on one trip.</summary>
    private const int PackedRows = 8 * TileRows;

    [ThreadStatic]
    private static double[]? scratch;

    /// <summary>Vectors per row of a tile: AVX-512 has registers for 6 × 4 sums, and the narrower sets for 6 × 2.</summary>
    private static int TileVectors { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => T.Count == 8 ? 4 : 2; }

    private static int TileColumns { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => TileVectors * T.Count; }

    public static void Add(double factor, Matrix a, Matrix b, Matrix c, Workers workers, bool upperOnly = false)
    {
        c.CheckShape(a.Rows, b.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, a.Columns);
        if (c.Rows == 0 || c.Columns == 0)
            return;

        // Smaller blocks pack more often, so they are used only where large ones would leave threads idle.
        int width = BlockColumns, height = BlockRows;
        while (workers.Threads > 1 && width > 48 && Ceiling(c.Rows, height) * Ceiling(c.Columns, width) < 4 * workers.Threads)
            (width, height) = height > 96 ? (width, height / 2) : (width > 96 ? 96 : 32, height);
        int across = Ceiling(c.Columns, width), down = Ceiling(c.Rows, height);
        workers.For(across * down, 2.0 * c.Rows * c.Columns * a.Columns, task =>
        {
            // From the right, where the blocks of a triangle are tallest.
            int row = task % down * height, column = (across - 1 - task / down) * width;
            int columns = Math.Min(width, c.Columns - column);
            int rows = Math.Min(height, (upperOnly ? Math.Min(c.Rows, column + columns) : c.Rows) - row);
            if (rows > 0)
            {
                AddBlock(factor, a.RowRange(row, rows), b.ColumnRange(column, columns), c.Block(row, column, rows, columns),
                    diagonal: upperOnly ? row - column : int.MinValue / 2);
            }
        });
    }

    private static int Ceiling(int count, int size) => (count + size - 1) / size;

    /// <summary>Tiles wholly left of column <paramref name="diagonal"/> + row are skipped.</summary>
    [MethodImpl(Jit.VectorLoop)]
    private static void AddBlock(double factor, Matrix a, Matrix b, Matrix c, int diagonal)
    {
        scratch ??= new double[(BlockColumns + PackedRows) * Depth + TileRows * TileColumns + CacheLine / sizeof(double)];
        fixed (double* buffer = scratch, pa = a, pb = b, pc = c)
        {
            double* panels = (double*)(((nint)buffer + CacheLine - 1) & -CacheLine);
            double* packed = panels + BlockColumns * Depth, edge = packed + PackedRows * Depth;
            for (int k = 0; k < a.Columns; k += Depth)
            {
                int depth = Math.Min(Depth, a.Columns - k);
                PackPanels(pb + (nint)k * b.RowStride, b.RowStride, b.ColumnStride, depth, b.Columns, panels);
                for (int row = 0; row < c.Rows; row += TileRows)
                {
                    int rows = Math.Min(TileRows, c.Rows - row);
                    var strip = new Strip(pa + (nint)row * a.RowStride + (nint)k * a.ColumnStride, a.RowStride, a.ColumnStride);
                    if (rows < TileRows || a.ColumnStride != 1)
                    {
                        int first = a.ColumnStride == 1 ? row : row - row % PackedRows;
                        if (row == first)
                            Pack(strip, Math.Min(PackedRows, c.Rows - row), depth, packed);
                        strip = new Strip(packed + (row - first) * depth, 1, TileRows);
                    }
                    for (int column = 0; column < c.Columns; column += TileColumns)
                    {
                        if (column + TileColumns <= diagonal + row)
                            continue;
                        int columns = Math.Min(TileColumns, c.Columns - column);
                        double* target = pc + (nint)row * c.RowStride + column;
                        if (rows == TileRows && columns == TileColumns)
                        {
                            AddTile(factor, strip, panels + column * depth, depth, target, c.RowStride);
                            continue;
                        }
                        CopyTile(target, c.RowStride, edge, TileColumns, rows, columns);
                        AddTile(factor, strip, panels + column * depth, depth, edge, TileColumns);
                        CopyTile(edge, TileColumns, target, c.RowStride, rows, columns);
                    }
                }
            }
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    private static void CopyTile(double* source, nint sourceStride, double* target, nint targetStride, int rows, int columns)
    {
        for (int row = 0; row < rows; row++)
            new ReadOnlySpan<double>(source + row * sourceStride, columns).CopyTo(new Span<double>(target + row * targetStride, columns));
    }

    /// <summary>Lays b out as panels one tile wide, each running down the depth, with zeros past the last column.</summary>
    [MethodImpl(Jit.VectorLoop)]
    private static void PackPanels(double* b, nint rowStride, nint columnStride, int depth, int columns, double* panels)
    {
        int whole = columnStride == 1 ? columns - columns % TileColumns : 0;
        for (int k = 0; k < depth; k++)
        {
            for (int column = 0; column < whole; column += TileColumns)
            {
                for (int i = 0; i < TileColumns; i += T.Count)
                    T.Load(b + k * rowStride + column + i).Store(panels + column * depth + k * TileColumns + i);
            }
        }
        for (int column = whole; column < columns; column += TileColumns)
        {
            int present = Math.Min(TileColumns, columns - column);
            for (int k = 0; k < depth; k++)
            {
                double* source = b + k * rowStride + column * columnStride, target = panels + column * depth + k * TileColumns;
                for (int i = 0; i < present; i++)
                    target[i] = source[i * columnStride];
                for (int i = present; i < TileColumns; i++)
                    target[i] = 0;
            }
        }
    }

    /// <summary>Interleaves each tile's rows of a. Zeros fill up the last tile.</summary>
    [MethodImpl(Jit.VectorLoop)]
    private static void Pack(Strip strip, int rows, int depth, double* packed)
    {
        nint stride = strip.RowStride;
        for (int k = 0; k < depth; k++)
        {
            double* a = strip.First + k * strip.ColumnStride, target = packed + k * TileRows;
            int left = rows;
            for (; left >= TileRows; left -= TileRows, a += TileRows * stride, target += TileRows * depth)
            {
                target[0] = a[0];
                target[1] = a[stride];
                target[2] = a[2 * stride];
                target[3] = a[3 * stride];
                target[4] = a[4 * stride];
                target[5] = a[5 * stride];
            }
            for (int i = 0; left > 0 && i < TileRows; i++)
                target[i] = i < left ? a[i * stride] : 0;
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    private static void AddTile(double factor, in Strip strip, double* panel, int depth, double* c, nint stride)
    {
        TileRow c0 = default, c1 = default, c2 = default, c3 = default, c4 = default, c5 = default;
        nint r1 = strip.RowStride, r2 = 2 * r1, step = strip.ColumnStride;
        for (double* upper = strip.First, lower = upper + 3 * r1; depth > 0; depth--, upper += step, lower += step, panel += TileColumns)
        {
            var b = new TileRow(panel);
            c0.Add(T.Of(upper[0]), b);
            c1.Add(T.Of(upper[r1]), b);
            c2.Add(T.Of(upper[r2]), b);
            c3.Add(T.Of(lower[0]), b);
            c4.Add(T.Of(lower[r1]), b);
            c5.Add(T.Of(lower[r2]), b);
        }
        T f = T.Of(factor);
        c0.AddTo(c, f);
        c1.AddTo(c + stride, f);
        c2.AddTo(c + 2 * stride, f);
        c3.AddTo(c + 3 * stride, f);
        c4.AddTo(c + 4 * stride, f);
        c5.AddTo(c + 5 * stride, f);
    }

    /// <summary>A tile's rows of a. Whole rows that run along memory are read where they lie.</summary>
    private readonly struct Strip(double* first, nint rowStride, nint columnStride)
    {
        public readonly double* First = first;
        public readonly nint RowStride = rowStride, ColumnStride = columnStride;
    }

    /// <summary>A row of a tile, in registers. The compiler drops the last two vectors at the narrower widths.</summary>
    private struct TileRow
    {
        private T v0, v1, v2, v3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TileRow(double* source)
        {
            v0 = T.Load(source);
            v1 = T.Load(source + T.Count);
            v2 = TileVectors == 4 ? T.Load(source + 2 * T.Count) : default;
            v3 = TileVectors == 4 ? T.Load(source + 3 * T.Count) : default;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T factor, TileRow row)
        {
            v0 = T.Fma(factor, row.v0, v0);
            v1 = T.Fma(factor, row.v1, v1);
            if (TileVectors == 4)
            {
                v2 = T.Fma(factor, row.v2, v2);
                v3 = T.Fma(factor, row.v3, v3);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(double* target, T factor)
        {
            var sum = new TileRow(target);
            sum.Add(factor, this);
            sum.v0.Store(target);
            sum.v1.Store(target + T.Count);
            if (TileVectors == 4)
            {
                sum.v2.Store(target + 2 * T.Count);
                sum.v3.Store(target + 3 * T.Count);
            }
        }
    }
}
