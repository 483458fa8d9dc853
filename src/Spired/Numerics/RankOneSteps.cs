using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>A sequence of maps x → x − (x·v)·v/d, applied to many rows as matrix products.</summary>
internal static class RankOneSteps
{
    /// <summary>The maps in turn amount to I − Vᵀ·T⁻¹·V, where T has their divisors d on its diagonal and V·Vᵀ above it.</summary>
    public static void Apply(Matrix v, Func<int, double> divisor, Matrix rows, Workers workers)
    {
        const int Strip = 96;
        Matrix vt = v.Transposed.Copy(), t = Products.Of(v, vt, Workers.Single);
        for (int j = 0; j < t.Rows; j++)
            t[j, j] = divisor(j);
        Matrix solved = v.Copy();
        Triangular.Solve(t, solved, workers);
        workers.For((rows.Rows + Strip - 1) / Strip, 4.0 * rows.Rows * rows.Columns * v.Rows, task =>
        {
            Matrix strip = rows.RowRange(task * Strip, Math.Min(Strip, rows.Rows - task * Strip));
            Products.Add(-1, Products.Of(strip, vt, Workers.Single), solved, strip, Workers.Single);
        });
    }
}
