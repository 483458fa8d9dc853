using System.Numerics;
using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>Runs one of the paper's two solvers on the design's grid, and looks into what it leaves unexplained.</summary>
internal sealed class PaperSolvers
{
    private readonly Measurement measurement;
    private readonly CancellationToken cancellation;

    /// <summary>A factor of the gain that is settled first and put into the response: a sign, or the phase of a real part.</summary>
    private readonly Complex turn;
    private readonly Matrix response;
    private Fit? constrained;

    public PaperSolvers(Measurement measurement, CancellationToken cancellation)
    {
        (this.measurement, this.cancellation) = (measurement, cancellation);
        Matrix plain = measurement.ResponseOn(measurement.Design.Problem.Grid);
        double MisfitAt(Complex factor) => Vectors.Norm(Constrain(Turned(plain, factor)).Residuals);
        turn = measurement.Options.Calibrate ? measurement.Signals.RealOnly ? BestPhase(plain, MisfitAt) : 1
            : measurement.KnownGains is [var only] ? only : measurement.KnownGains.MinBy(MisfitAt);
        response = Turned(plain, turn);
    }

    private Fit Constrained => constrained ??= Constrain(response);

    public Fit Solve()
    {
        ReconstructionOptions options = measurement.Options;
        Fit fit = options.Solver == Solver.Constrained ? Constrained : SvdSolver.Solve(
            measurement, response, SingularValues.Of(response, measurement.Workers, cancellation),
                options.Calibrate ? Constrained.Gain : 1);
        fit = fit with { Gain = turn * fit.Gain, Noise = measurement.StatedNoise ?? fit.Scatter };

        // An unconstrained fit absorbs nearly anything, so it is the constrained one that shows what is wrong with the signals.
        double rounding = 1e-6 * Vectors.Norm(measurement.Values);
        if (Vectors.Norm(fit.Residuals) <= rounding && fit.Mass.Probability.Min() > -1e-6)
            return fit;
        return Vectors.Norm(Constrained.Residuals) <= rounding || !Constrained.Converged ? fit
            : fit with { BetterSigns = BetterSigns(), Surprises = Studentized(Constrained) };
    }

    /// <summary>
    /// The phase, up to a sign, that a real part was recorded at. The search starts from the phase that makes the model most nearly
    /// real, as phasing a spectrum does, and stays there where the signals cannot tell.
    /// </summary>
    private static Complex BestPhase(Matrix response, Func<Complex, double> misfitAt)
    {
        const double FinestStep = 1e-7, Rounding = 1e-9;
        double phase = -Measurement.AxisOf([.. Columns.Entries(response.Transposed.Copy())]);
        double least = misfitAt(Complex.FromPolarCoordinates(1, phase));
        for (double step = Math.PI / 4; step > FinestStep; step /= 2)
        {
            foreach (double candidate in (double[])[phase - step, phase + step, phase + 2 * step])
            {
                if (misfitAt(Complex.FromPolarCoordinates(1, candidate)) is var misfit && misfit < least - Rounding)
                    (phase, least) = (candidate, misfit);
            }
        }
        return Complex.FromPolarCoordinates(1, phase);
    }

    private Matrix Turned(Matrix plain, Complex factor)
    {
        if (measurement.Signals.RealOnly)
            return new Receiver(measurement, factor).Record(plain.Copy());
        if (factor == 1)
            return plain;
        Matrix turned = plain.Copy();
        Vectors.Scale(Columns.Entries(turned), factor.Real);
        return turned;
    }

    private Fit Constrain(Matrix turned)
    {
        Fit fit = new ConstrainedSolver(turned, measurement.Design.Problem.Grid, measurement.Options, measurement.Workers, cancellation)
            .Solve(measurement.Values);
        return fit with { Freedom = fit.Freedom - (measurement.Values.Length - measurement.Count) };
    }

    /// <summary>The first of the other conventions to misfit much less than this one and than those before it, or null.</summary>
    private Signs? BetterSigns()
    {
        const double Poor = 0.02, Bad = 0.3, MuchLess = 0.6, LeastFreedom = 8;
        double misfit = Vectors.Norm(Constrained.Residuals), size = Vectors.Norm(measurement.Values);
        if (misfit <= Poor * size || Constrained.Freedom < LeastFreedom)
            return null;
        Signs? best = null;
        foreach (Signs signs in measurement.OtherSigns(mirrorToo: misfit > Bad * size))
        {
            double other = Vectors.Norm(new PaperSolvers(measurement.With(signs), cancellation).Constrained.Residuals);
            if (other < MuchLess * misfit)
                (best, misfit) = (signs, other);
        }
        return best;
    }

    /// <summary>Each residual over its own standard deviation, σ·√(1 − h), where h is its row's leverage on the points with mass.</summary>
    private double[]? Studentized(Fit fit)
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
