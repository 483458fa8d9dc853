using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>Runs one of the paper's two solvers on the design's grid, and looks into what it leaves unexplained.</summary>
internal static class PaperSolvers
{
    public static Fit Solve(Measurement measurement, CancellationToken cancellation)
    {
        var (options, values, grid) = (measurement.Options, measurement.Values, measurement.Design.Problem.Grid);
        Matrix response = measurement.ResponseOn(grid);
        var solver = new ConstrainedSolver(response, grid, options, measurement.Workers, cancellation);
        var constrained = new Lazy<Fit>(() => solver.Solve(values));
        Fit fit = options.Solver == Solver.Constrained ? constrained.Value : SvdSolver.Solve(
            measurement, response, SingularValues.Of(response, measurement.Workers, cancellation),
            options.Calibrate ? constrained.Value.Gain : 1);
        fit = fit with { Noise = measurement.StatedNoise ?? fit.Scatter };

        // An unconstrained fit absorbs nearly anything, so it is the constrained one that shows what is wrong with the signals.
        double rounding = 1e-6 * Vectors.Norm(values);
        if (Vectors.Norm(fit.Residuals) <= rounding && fit.Mass.Probability.Min() > -1e-6)
            return fit;
        double misfit = Vectors.Norm(constrained.Value.Residuals);
        return misfit <= rounding || !constrained.Value.Converged ? fit : fit with
        {
            ConjugateFitsBetter = misfit > 0.02 * Vectors.Norm(values) && constrained.Value.Freedom >= 8
                && Vectors.Norm(solver.Solve(Measurement.Conjugated(values)).Residuals) < 0.6 * misfit,
            Surprises = Studentized(constrained.Value, response, measurement),
        };
    }

    /// <summary>Each residual over its own standard deviation, σ·√(1 − h), where h is its row's leverage on the points with mass.</summary>
    private static double[]? Studentized(Fit fit, Matrix response, Measurement measurement)
    {
        int[] used = [.. Enumerable.Range(0, response.Columns).Where(point => fit.Mass.Probability[point] > 0)];
        if (fit.Freedom < 16 || used.Length >= response.Rows)
            return null;
        var columns = new Matrix(used.Length, response.Rows);
        for (int j = 0; j < used.Length; j++)
            response.ColumnRange(used[j], 1).Transposed.CopyTo(columns.RowRange(j, 1));
        Triangular.SolveTransposed(Householder.Triangularize(columns.Transposed, measurement.Workers), columns, measurement.Workers);
        Matrix rows = columns.Transposed.Copy();

        // An outlier inflates the scatter, so without a stated noise the unit is set low and the typical value decides.
        double noise = measurement.StatedNoise ?? fit.Scatter!.Value / 10;
        return [.. fit.Residuals.Select(
            (residual, i) => residual / noise / Math.Sqrt(Math.Max(1e-3, 1 - Vectors.Dot(rows.Row(i), rows.Row(i)))))];
    }
}
