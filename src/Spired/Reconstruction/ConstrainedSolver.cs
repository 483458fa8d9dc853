using System.Numerics;
using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>The paper's reconstruction: min ‖g·A·P − y‖ over P ≥ 0, ΣP = 1, where the gain g is 1 or is fitted.</summary>
internal sealed class ConstrainedSolver(Matrix response, Grid grid, ReconstructionOptions options, Workers workers,
    CancellationToken cancellation)
{
    private readonly int maxSteps = options.MaxIterations ?? 100 + 30 * grid.Count;

    public Fit Solve(double[] values) => options.Calibrate ? WithFittedGain(values) : WithUnitGain(values);

    /// <summary>
    /// On the simplex A·P − y = (A − y·1ᵀ)·P. For q = s·P the cost of [A − y·1ᵀ; 1ᵀ]·q ≈ [0; 1] is at best r²/(1 + r²),
    /// which grows with that residual r, so non-negative least squares finds P exactly.
    /// </summary>
    private Fit WithUnitGain(double[] values)
    {
        var system = new Matrix(response.Rows + 1, grid.Count + 1);
        double scale = 1 / Math.Max(1, Vectors.Norm(values));
        for (int i = 0; i < response.Rows; i++)
        {
            Span<double> row = system.Row(i)[..^1];
            row.Fill(-scale * values[i]);
            Vectors.AddScaled(row, scale, response.Row(i));
        }
        system.Row(response.Rows).Fill(1);
        var (mass, steps, converged) = NonNegativeLeastSquares.Solve(system, maxSteps, workers, cancellation);
        return Finish(mass, Complex.One, values, steps, converged);
    }

    /// <summary>The best of four quadrants, then turned until the phase stands still.</summary>
    private Fit WithFittedGain(double[] values)
    {
        const int MaxTurns = 40;
        Fit best = Enumerable.Range(0, 4).Select(quadrant => Near(quadrant * Math.PI / 2, values))
            .MinBy(fit => Vectors.Norm(fit.Residuals))!;
        for (int turn = 0; turn < MaxTurns && best.Converged && best.KktResidual > 1e-13; turn++)
        {
            Fit next = Near(best.Gain.Phase, values);
            if (!(Vectors.Norm(next.Residuals) < Vectors.Norm(best.Residuals)))
                break;
            best = next;
        }
        return best;
    }

    /// <summary>
    /// With y turned back by this phase, min ‖A·q − (1 + it)·y‖ is convex in q ≥ 0 and t, and covers every phase within 90°.
    /// Taking the direction iy out of A eliminates t. Where t comes out zero, q is the least-squares answer.
    /// </summary>
    private Fit Near(double phase, double[] values)
    {
        double[] turned = Measurement.Times(Complex.FromPolarCoordinates(1, -phase), values);
        double[] across = Measurement.Times(Complex.ImaginaryOne / Vectors.Norm(values), turned), overlap = Products.Of(across, response);
        var system = new Matrix(response.Rows, grid.Count + 1);
        for (int i = 0; i < response.Rows; i++)
        {
            response.Row(i).CopyTo(system.Row(i));
            Vectors.AddScaled(system.Row(i)[..^1], -across[i], overlap);
            system[i, grid.Count] = turned[i];
        }
        var (mass, steps, converged) = NonNegativeLeastSquares.Solve(system, maxSteps, workers, cancellation);
        return Finish(mass, null, values, steps, converged);
    }

    private Fit Finish(double[] mass, Complex? knownGain, double[] values, int steps, bool converged)
    {
        // Signals opposite to every column leave q = 0, and any distribution is then as bad as another.
        if (!(mass.Sum() > 0))
            Array.Fill(mass, 1);
        Vectors.Scale(mass, 1 / mass.Sum());
        Complex gain = knownGain ?? BestGain(Products.Of(response, mass), values);
        double[] residuals = Fit.ResidualsOf(response, mass, gain, values);
        int fitted = mass.Count(value => value > 0) + (options.Calibrate ? 1 : -1);
        return new Fit(new Distribution(grid, mass), gain, residuals, values.Length - fitted,
            converged ? "the optimality conditions hold" : Fit.StoppedAt(maxSteps))
        {
            Iterations = steps,
            Converged = converged,
            KktResidual = KktResidual(mass, gain, residuals, values),
        };
    }

    private static Complex BestGain(double[] model, double[] values)
    {
        double power = Vectors.Dot(model, model);
        return power > 0
            ? new Complex(Vectors.Dot(model, values), Vectors.Dot(Measurement.Times(Complex.ImaginaryOne, model), values)) / power
            : 1;
    }

    /// <summary>At the optimum the cost's slope is the same at every point with mass, and no lower at any other.</summary>
    private double KktResidual(double[] mass, Complex gain, double[] residuals, double[] values)
    {
        double[] descent = Products.Of(Measurement.Times(Complex.FromPolarCoordinates(1, -gain.Phase), residuals), response);
        double level = Vectors.Dot(descent, mass), squares = 0;
        for (int i = 0; i < response.Rows; i++)
            squares += Vectors.Dot(response.Row(i), response.Row(i));
        double column = Math.Sqrt(squares / grid.Count), scale = column * Math.Max(Vectors.Norm(values), gain.Magnitude * column);
        return scale > 0
            ? descent.Select((slope, j) => mass[j] > 0 ? Math.Abs(slope - level) : Math.Max(0, slope - level)).Max() / scale
            : 0;
    }
}
