using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>Reflections I − v·vᵀ with ‖v‖² = 2, and the QR factorization made of them.</summary>
internal static class Householder
{
    private const int Panel = 32;

    /// <summary>Overwrites x with the v that reflects it onto the first axis, and returns where on that axis it lands.</summary>
    public static double Reflect(Span<double> x)
    {
        // Below this the squares underflow, and the vector is nothing beside a response of order 1.
        const double Negligible = 1e-140;
        double norm = Vectors.Norm(x), image = -Math.CopySign(norm, x[0]);
        double scale = norm < Negligible ? 0 : 1 / Math.Sqrt(norm * (norm + Math.Abs(x[0])));
        x[0] -= image;
        Vectors.Scale(x, scale);
        return image;
    }

    public static void Apply(ReadOnlySpan<double> v, Span<double> x) => Vectors.AddScaled(x, -Vectors.Dot(v, x), v);

    /// <summary>
    /// The R of a = Q·R, with as many rows as a has rows or columns, whichever is fewer. For least squares,
    /// append the right-hand side to a as a column: the same column of R is then Qᵀ times it.
    /// </summary>
    public static Matrix Triangularize(Matrix a, Workers workers) => TriangularizeColumns(a.Transposed.Copy(), workers);

    /// <summary>The same for one matrix above another.</summary>
    public static Matrix TriangularizeStack(Matrix top, Matrix bottom, Workers workers)
    {
        var columns = new Matrix(top.Columns, top.Rows + bottom.Rows);
        top.Transposed.CopyTo(columns.ColumnRange(0, top.Rows));
        bottom.Transposed.CopyTo(columns.ColumnRange(top.Rows, bottom.Rows));
        return TriangularizeColumns(columns, workers);
    }

    /// <summary>The same for the matrix whose columns are these rows, which are overwritten.</summary>
    public static Matrix TriangularizeColumns(Matrix columns, Workers workers, CancellationToken cancellation = default)
    {
        int steps = Math.Min(columns.Rows, columns.Columns);
        for (int first = 0; first < steps; first += Panel)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Panel, steps - first), length = columns.Columns - first;
            Matrix reflectors = FactorPanel(columns.Block(first, first, count, length));
            RankOneSteps.Apply(reflectors, _ => 1, columns.Block(first + count, first, columns.Rows - first - count, length), workers);
        }
        return columns.ColumnRange(0, steps).Transposed.Copy();
    }

    /// <summary>Reduces a few columns, held as rows, and returns their reflectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix FactorPanel(Matrix panel)
    {
        var reflectors = new Matrix(panel.Rows, panel.Columns);
        for (int j = 0; j < panel.Rows; j++)
        {
            Span<double> column = panel.Row(j)[j..], v = reflectors.Row(j)[j..];
            column.CopyTo(v);
            column.Clear();
            column[0] = Reflect(v);
            for (int later = j + 1; later < panel.Rows; later++)
                Apply(v, panel.Row(later)[j..]);
        }
        return reflectors;
    }
}
