using System.Collections.Immutable;
using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// What is expected of a distribution before it is measured: a Gaussian prior on the masses, with one factor for each axis.
/// </summary>
internal sealed class SmoothPrior
{
    private readonly Grid grid;

    public SmoothPrior(Grid grid, int refine, PriorShape? shape = null)
    {
        (this.grid, Fine) = (grid, grid.Refine(refine, refine));
        shape ??= PriorShape.Anywhere;
        Root = new Kronecker(AxisRoot(Fine.Alpha, shape), AxisRoot(Fine.OffsetHz, shape));
        CellRoot = new Kronecker(SumOverCells(Root.Slow, grid.Alpha.Length), SumOverCells(Root.Fast, grid.OffsetHz.Length));
        MassVariance = SumOfSquares(SumOverCells(Root.Slow, 1).Row(0)) * SumOfSquares(SumOverCells(Root.Fast, 1).Row(0));
    }

    /// <summary>The points that spins may lie on.</summary>
    public Grid Fine { get; }

    /// <summary>L, where L·Lᵀ is the covariance of the masses on <see cref="Fine"/>.</summary>
    public Kronecker Root { get; }

    /// <summary>The same for the masses in the cells of the design's grid.</summary>
    public Kronecker CellRoot { get; }

    /// <summary>The variance of the total mass, which no signal's exceeds.</summary>
    public double MassVariance { get; }

    /// <summary>The squared error of the cells' masses before anything is measured.</summary>
    public double Variance => Products.Inner(CellRoot.Slow, CellRoot.Slow) * Products.Inner(CellRoot.Fast, CellRoot.Fast);

    /// <summary>One cell's part of <see cref="Variance"/>.</summary>
    public double CellVariance(int cell) =>
        SumOfSquares(CellRoot.Slow.Row(cell / CellRoot.Fast.Rows)) * SumOfSquares(CellRoot.Fast.Row(cell % CellRoot.Fast.Rows));

    /// <summary>The inverse of the covariance, times a factor.</summary>
    public Matrix Precision(double factor) => Expand(factor, root => Products.WithTranspose(InverseTransposed(root), Workers.Single));

    /// <summary>L⁻¹ times a factor, whose Gram matrix is the precision times that factor's square.</summary>
    public Matrix PrecisionRoot(double factor) => Expand(factor, root => InverseTransposed(root).Transposed.Copy());

    /// <summary>A row for each point, with a 1 in the column of its cell.</summary>
    public Matrix CellOfPoint()
    {
        var cells = new Matrix(Fine.Count, grid.Count);
        for (int point = 0; point < Fine.Count; point++)
            cells[point, grid.CellOf(Fine.AlphaAt(point), Fine.OffsetHzAt(point))] = 1;
        return cells;
    }

    private static Matrix InverseTransposed(Matrix lower) => Triangular.Inverse(lower.Transposed.Copy(), Workers.Single);

    /// <summary>The Kronecker product of a square matrix made from each axis's root.</summary>
    private Matrix Expand(double factor, Func<Matrix, Matrix> ofRoot)
    {
        Matrix slow = ofRoot(Root.Slow), fast = ofRoot(Root.Fast), whole = new(Fine.Count, Fine.Count);
        for (int point = 0; point < Fine.Count; point++)
        {
            var (i, j) = Math.DivRem(point, fast.Rows);
            for (int block = 0; block < slow.Columns; block++)
                Vectors.AddScaled(whole.Row(point).Slice(block * fast.Columns, fast.Columns), factor * slow[i, block], fast.Row(j));
        }
        return whole;
    }

    private static double SumOfSquares(ReadOnlySpan<double> values) => Vectors.Dot(values, values);

    private static Matrix AxisRoot(ImmutableArray<double> axis, PriorShape shape)
    {
        if (axis.Length == 1)
            return Matrix.Identity(1);
        double[] edges = Grid.Edges(axis);
        double range = edges[^1] - edges[0];
        double[] widths = [.. edges.Zip(edges.Skip(1), (low, high) => (high - low) / range)];
        double[] mean = [.. axis.Zip(widths, (point, width) => width * shape.MeanDensity((point - edges[0]) / range))];
        Vectors.Scale(mean, 1 / mean.Sum());
        var covariance = new Matrix(axis.Length, axis.Length);
        for (int i = 0; i < axis.Length; i++)
        {
            for (int j = i; j < axis.Length; j++)
                covariance[i, j] = mean[i] * mean[j] * shape.Ripples((axis[j] - axis[i]) / range);
            covariance[i, i] += mean[i] * mean[i] * shape.Speckle / widths[i];
        }
        if (!Cholesky.TryFactor(covariance, Workers.Single))
            throw new ArithmeticException("The prior's covariance is not positive definite.");
        for (int i = 0; i < axis.Length; i++)
            covariance.Row(i)[..i].Clear();
        return covariance.Transposed.Copy();
    }

    private static Matrix SumOverCells(Matrix root, int cells)
    {
        var sums = new Matrix(cells, root.Columns);
        for (int point = 0; point < root.Rows; point++)
            Vectors.AddScaled(sums.Row(point / (root.Rows / cells)), 1, root.Row(point));
        return sums;
    }
}
