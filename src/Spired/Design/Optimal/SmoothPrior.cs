using System.Collections.Immutable;
using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// What a design expects of a distribution before measuring it: a density that varies along each axis as a Matérn 3/2
/// process. It is stated in fractions of the ranges, so it is the same prior on every grid.
/// </summary>
internal sealed class SmoothPrior
{
    /// <summary>
    /// Per axis: the correlation length as a share of the range, and the density's variance over its squared mean.
    /// A Gaussian whose range is six standard deviations has ∫p² = 1.7 per axis; measured field maps are sharper.
    /// </summary>
    private const double CorrelationLength = 1.0 / 8, RelativeVariance = 3;

    private readonly Grid grid;

    public SmoothPrior(Grid grid, int refine)
    {
        (this.grid, Fine) = (grid, grid.Refine(refine, refine));
        Root = new Kronecker(AxisRoot(Fine.Alpha), AxisRoot(Fine.OffsetHz));
        CellRoot = new Kronecker(SumOverCells(Root.Slow, grid.Alpha.Length), SumOverCells(Root.Fast, grid.OffsetHz.Length));
    }

    /// <summary>The points that spins may lie on.</summary>
    public Grid Fine { get; }

    /// <summary>L, where L·Lᵀ is the covariance of the masses on <see cref="Fine"/>.</summary>
    public Kronecker Root { get; }

    /// <summary>The same for the masses in the cells of the design's grid.</summary>
    public Kronecker CellRoot { get; }

    /// <summary>The squared error of the cells' masses before anything is measured.</summary>
    public double Variance => Products.Inner(CellRoot.Slow, CellRoot.Slow) * Products.Inner(CellRoot.Fast, CellRoot.Fast);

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

    private static Matrix AxisRoot(ImmutableArray<double> axis)
    {
        // A trace of white noise keeps the covariance of a very fine axis positive definite.
        const double White = 1e-8;
        if (axis.Length == 1)
            return Matrix.Identity(1);
        double[] edges = Grid.Edges(axis);
        double range = edges[^1] - edges[0];
        var covariance = new Matrix(axis.Length, axis.Length);
        for (int i = 0; i < axis.Length; i++)
        {
            for (int j = i; j < axis.Length; j++)
            {
                double distance = Math.Sqrt(3) * (axis[j] - axis[i]) / (CorrelationLength * range);
                double widths = (edges[i + 1] - edges[i]) / range * ((edges[j + 1] - edges[j]) / range);
                covariance[i, j] = RelativeVariance * widths * ((1 + distance) * Math.Exp(-distance) + (i == j ? White : 0));
            }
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
