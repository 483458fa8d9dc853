using System.Runtime.CompilerServices;
using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// GRA's fitting step from the triangular factor R of [A·Φ; √tol_svd·I]. The leading block of R is the factor of the
/// leading columns, so one R serves every step, and a new pulse costs a sweep of Givens rotations. The damping rows
/// hold back what the paper's truncated SVD cuts off.
/// </summary>
internal sealed class LeadingFit(DesignJob job, int elements) : ILeadingFit
{
    private readonly Matrix r = Matrix.Identity(elements, Math.Sqrt(job.Options.Greedy.TolSvd));

    /// <summary>Null for the canonical basis, whose coefficients are the weights themselves.</summary>
    private readonly Matrix? functions = job.Options.Greedy.Basis == Basis.Canonical
        ? null
        : job.Options.Greedy.Basis.Functions(job.Problem.Grid.Count, job.Options.Seed).RowRange(0, elements);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Matrix rows)
    {
        Matrix added = functions is Matrix basis ? Products.Of(rows, basis.Transposed, job.Workers) : rows.ColumnRange(0, elements).Copy();
        for (int j = 0; j < elements; j++)
        {
            for (int row = 0; row < added.Rows; row++)
            {
                double length = Math.Sqrt(r[j, j] * r[j, j] + added[row, j] * added[row, j]);
                Vectors.Rotate(r.Row(j)[j..], added.Row(row)[j..], r[j, j] / length, added[row, j] / length);
            }
        }
    }

    public double[] Defect(int element)
    {
        // With coefficient 1 on the element, the best fit leaves a residual in row `element` of R alone.
        var coefficients = new double[element + 1];
        coefficients[element] = r[element, element];
        Triangular.Solve(r, coefficients);
        return functions is Matrix basis ? Products.Of(coefficients, basis.RowRange(0, element + 1)) : coefficients;
    }
}
