using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>The matrix Slow ⊗ Fast: on a grid's points, one factor acts along each axis.</summary>
internal sealed record Kronecker(Matrix Slow, Matrix Fast)
{
    public Kronecker Transposed => new(Slow.Transposed, Fast.Transposed);

    public double SquaredNorm => SumOfSquares(Slow) * SumOfSquares(Fast);

    /// <summary>rows·(Slow ⊗ Fast). Each row, read as a matrix X, becomes Slowᵀ·X·Fast.</summary>
    public Matrix Apply(Matrix rows, Workers workers)
    {
        var result = new Matrix(rows.Rows, Slow.Columns * Fast.Columns);
        Matrix half = Products.Of(rows.Reshaped(rows.Rows * Slow.Rows, Fast.Rows), Fast, workers);
        Matrix target = result.Reshaped(rows.Rows * Slow.Columns, Fast.Columns);
        workers.For(rows.Rows, 2.0 * target.Rows * target.Columns * Slow.Rows, row => Products.Add(
            1, Slow.Transposed, half.RowRange(row * Slow.Rows, Slow.Rows), target.RowRange(row * Slow.Columns, Slow.Columns),
            Workers.Single));
        return result;
    }

    private static double SumOfSquares(Matrix factor) => Products.Inner(factor.Copy(), factor.Copy());
}
