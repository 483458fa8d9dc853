using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>The paper's W·P = Aᵀy by truncated SVD, worked on A itself since forming W loses half the digits.</summary>
internal static class SvdSolver
{
    /// <summary>Solves for a known gain, given A's singular values.</summary>
    public static Fit Solve(Measurement measurement, Matrix response, double[] singularValues, Complex gain)
    {
        int points = response.Columns;
        double cutoff = Math.Max(Math.Sqrt(measurement.Options.TolSvd), 1e-15 * singularValues[0]);
        int kept = singularValues.Count(value => value > cutoff);
        double[] values = Measurement.Times(gain == 0 ? 0 : 1 / gain, measurement.Values);
        double[] mass = response.Rows >= points
            ? Tall(response, values, kept, measurement.Workers)
            : Wide(response, values, kept, measurement.Workers);
        return new Fit(new Distribution(measurement.Design.Problem.Grid, mass), gain,
            Fit.ResidualsOf(response, mass, gain, measurement.Values),
            measurement.Count - kept - (measurement.Options.Calibrate ? 1 : 0), $"kept {kept} of {points} singular values");
    }

    /// <summary>[A y] = Q·[R c], so that P = R⁺·c. With nothing to cut off, no SVD is needed.</summary>
    private static double[] Tall(Matrix response, double[] values, int kept, Workers workers)
    {
        int points = response.Columns;
        var augmented = new Matrix(response.Rows, points + 1);
        response.CopyTo(augmented.ColumnRange(0, points));
        new Matrix(values, values.Length, 1).CopyTo(augmented.ColumnRange(points, 1));
        Matrix reduced = Householder.Triangularize(augmented, workers), r = reduced.Block(0, 0, points, points);
        double[] c = [.. Enumerable.Range(0, points).Select(i => reduced[i, points])];
        if (kept == points)
        {
            Triangular.Solve(r, c);
            return c;
        }
        var (u, s, v) = Decompose(r);
        return Expand(v, j => u.Column(j).DotProduct(CreateVector.Dense(c)) / s[j], kept);
    }

    /// <summary>Aᵀ = Q·R and R = U·S·Vᵀ, so that P = Aᵀ·V·S⁻²·Vᵀ·y.</summary>
    private static double[] Wide(Matrix response, double[] values, int kept, Workers workers)
    {
        Matrix r = Householder.Triangularize(response.Transposed, workers);
        if (kept == response.Rows)
        {
            Cholesky.Solve(r, values);
            return Products.Of(values, response);
        }
        var (_, s, v) = Decompose(r);
        return Products.Of(Expand(v, j => v.Column(j).DotProduct(CreateVector.Dense(values)) / (s[j] * s[j]), kept), response);
    }

    private static (Matrix<double> U, double[] S, Matrix<double> V) Decompose(Matrix r)
    {
        var svd = CreateMatrix.Dense(r.Rows, r.Columns, (i, j) => j < i ? 0 : r[i, j]).Svd();
        return (svd.U, svd.S.ToArray(), svd.VT.Transpose());
    }

    private static double[] Expand(Matrix<double> vectors, Func<int, double> coefficient, int kept) =>
        (vectors * CreateVector.Dense(vectors.ColumnCount, j => j < kept ? coefficient(j) : 0)).ToArray();
}
