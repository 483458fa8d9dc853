using System.Runtime.CompilerServices;
using Spired.Numerics;

namespace Spired.Kernels;

/// <summary>The dense operations in the host's memory and on its threads. The responses may come from any engine.</summary>
internal sealed class HostAlgebra(IEngine engine, Workers workers) : IAlgebra
{
    /// <summary>A pass over memory takes as long as about this many floating-point operations for each entry.</summary>
    private const double FlopsPerEntry = 16;

    private const int RowsPerTask = 16;

    public IResident Allocate(int rows, int columns) => new Resident(new Matrix(rows, columns));

    public void Upload(Matrix source, IResident target) => source.CopyTo(Of(target));

    public Matrix Download(IResident source) => Of(source).Copy();

    public void Respond(ShotBatch shots, IResident response) => engine.Respond(shots, Of(response));

    public double[] Pullback(ShotBatch shots, IResident weights)
    {
        var gradient = new double[shots.Controls.Length];
        engine.Pullback(shots, Of(weights), gradient);
        return gradient;
    }

    public void Copy(IResident source, IResident target) =>
        ByRows(target, (first, rows) => Of(source).RowRange(first, rows).CopyTo(Of(target).RowRange(first, rows)));

    public void Multiply(IResident a, IResident b, IResident target, ProductMode mode)
    {
        if (!mode.HasFlag(ProductMode.Add))
            ByRows(target, (first, rows) => Of(target).RowRange(first, rows).Clear());
        Products.Add(Sign(mode), Of(a), Of(b), Of(target), workers, mode.HasFlag(ProductMode.Upper));
    }

    public void MultiplyKronecker(IResident rows, IResident slow, IResident fast, IResident target, ProductMode mode) =>
        Products.Kronecker(Sign(mode), Of(rows), Of(slow), Of(fast), Of(target), mode.HasFlag(ProductMode.Add), workers);

    public void MultiplyByTile(IResident source, IResident tile, IResident target, ProductMode mode) =>
        ByRows(target, (first, rows) => MultiplyByTile(Of(source), Of(tile), Of(target), mode, first, rows));

    public void MirrorUpper(IResident square) => ByRows(square, Of(square).MirrorUpper);

    public void Factor(IResident w)
    {
        if (!Cholesky.TryFactor(Of(w), workers))
            Of(w)[0, 0] = double.NaN;
    }

    public void Solve(IResident r, IResident b) => Triangular.Solve(Of(r), Of(b), workers);

    public void SolveTransposed(IResident r, IResident b) => Triangular.SolveTransposed(Of(r), Of(b), workers);

    public void Invert(IResident r, IResident inverse)
    {
        ByRows(inverse, (first, rows) => Of(inverse).Block(first, 0, rows, first + rows).Clear());
        Triangular.Invert(Of(r), Of(inverse), workers);
    }

    public void MultiplyTriangleByTranspose(IResident triangle, IResident target) =>
        Triangular.WithTranspose(Of(triangle), Of(target), workers);

    public double SquaredNorm(IResident a) => Products.Inner(Of(a), Of(a));

    public void Dispose()
    {
    }

    private static Matrix Of(IResident resident) => ((Resident)resident).Matrix;

    private static double Sign(ProductMode mode) => mode.HasFlag(ProductMode.Negated) ? -1 : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyByTile(Matrix source, Matrix tile, Matrix target, ProductMode mode, int first, int rows)
    {
        var factors = new double[target.Columns];
        for (int row = first; row < first + rows; row++)
        {
            int start = mode.HasFlag(ProductMode.Upper) ? row - row % tile.Columns : 0;
            for (int column = start; column < target.Columns; column += tile.Columns)
                tile.Row(row % tile.Rows).CopyTo(factors.AsSpan(column));
            if (!mode.HasFlag(ProductMode.Add))
                target.Row(row)[start..].Clear();
            Vectors.AddProducts(target.Row(row)[start..], Sign(mode), source.Row(row)[start..], factors.AsSpan(start));
        }
    }

    private void ByRows(IResident matrix, Action<int, int> work) =>
        workers.For((matrix.Rows + RowsPerTask - 1) / RowsPerTask, FlopsPerEntry * matrix.Rows * matrix.Columns,
            task => work(task * RowsPerTask, Math.Min(RowsPerTask, matrix.Rows - task * RowsPerTask)));

    private sealed record Resident(Matrix Matrix) : IResident
    {
        public int Rows => Matrix.Rows;

        public int Columns => Matrix.Columns;

        public IResident Transposed => new Resident(Matrix.Transposed);

        public IResident RowRange(int row, int rows) => new Resident(Matrix.RowRange(row, rows));
    }
}
