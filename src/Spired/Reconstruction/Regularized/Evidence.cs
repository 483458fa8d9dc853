using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// How probable the data are under a linearized model, with the distribution integrated out. The data z are then Gaussian with
/// covariance S = J·C·Jᵀ + σ²·I, where C is the prior's covariance. S is a sum of known matrices times the <see cref="Variances"/>.
/// </summary>
internal sealed class Evidence
{
    private readonly Linearization model;
    private readonly Matrix factor;

    public Evidence(Linearization model, Variances variances)
    {
        (this.model, Variances) = (model, variances);
        int size = model.Data.Length;
        factor = new Matrix(size, size);

        // Rounding can outweigh a tiny noise, so the diagonal is raised by the least that keeps S positive definite.
        for (double slack = 1e-14; !TryFactor(slack); slack *= 100)
        {
            if (slack > 1)
                throw new ArithmeticException("The signals' covariance is not finite.");
        }
        Dual = Solve(model.Data);
        LogDeterminant = model.Hidden * Math.Log(variances.Noise);
        for (int i = 0; i < size; i++)
            LogDeterminant += 2 * Math.Log(factor[i, i]);
    }

    public Variances Variances { get; }

    /// <summary>S⁻¹·z. The best coefficients are C·Jᵀ times it, and leave σ² times it as residuals.</summary>
    public double[] Dual { get; }

    public double LogDeterminant { get; }

    /// <summary>−2·log of the data's probability, up to a constant. A difference of 10 is very strong evidence.</summary>
    public double Deviance => Vectors.Dot(model.Data, Dual) + LogDeterminant;

    public double[] Solve(double[] values)
    {
        double[] solution = [.. values];
        Cholesky.Solve(factor, solution);
        return solution;
    }

    /// <summary>S⁻¹.</summary>
    public Matrix Precision() =>
        Triangular.WithTranspose(Triangular.Inverse(factor, model.Workers), new Matrix(factor.Rows, factor.Rows), model.Workers);

    /// <summary>The degrees of freedom that the fit leaves to the residuals.</summary>
    public double Freedom(Matrix precision) =>
        model.Hidden + Variances.Noise * Enumerable.Range(0, precision.Rows).Sum(i => precision[i, i]);

    /// <summary>
    /// MacKay's steps towards the most probable variances. At the maximum, each part's squared size in units of its variance
    /// equals the degrees of freedom that it takes. Adding 1 to the size is a flat prior on the standard deviation, which
    /// keeps a part that the data can hardly see from being declared absent.
    /// </summary>
    public Evidence Improve(Variances least, Variances most, int steps)
    {
        Evidence current = this;
        for (int step = 0; step < steps; step++)
        {
            (Variances old, double[] dual, Matrix precision) = (current.Variances, current.Dual, current.Precision());
            double Next(double variance, Matrix part)
            {
                double freedom = 0;
                for (int i = 0; i < part.Rows; i++)
                    freedom += Vectors.Dot(part.Row(i), precision.Row(i));
                return Scaled(variance, variance * Vectors.Dot(dual, Products.Of(part, dual)), variance * freedom);
            }
            current = new Evidence(model, new Variances(
                Next(old.Ripple, model.Ripple), Next(old.Trend, model.Trend), Next(old.Speckle, model.Speckle),
                Scaled(old.Noise, old.Noise * Vectors.Dot(dual, dual), current.Freedom(precision))).Clamp(least, most));
        }
        return current;
    }

    private static double Scaled(double variance, double size, double freedom) =>
        variance * Math.Clamp((size + 1) / Math.Max(freedom, 1e-9), 0.25, 4);

    private bool TryFactor(double slack)
    {
        model.Gain.CopyTo(factor);
        for (int i = 0; i < factor.Rows; i++)
        {
            Vectors.AddScaled(factor.Row(i), Variances.Ripple, model.Ripple.Row(i));
            Vectors.AddScaled(factor.Row(i), Variances.Trend, model.Trend.Row(i));
            Vectors.AddScaled(factor.Row(i), Variances.Speckle, model.Speckle.Row(i));
            factor[i, i] = (factor[i, i] + Variances.Noise) * (1 + slack);
        }
        return Cholesky.TryFactor(factor, model.Workers);
    }
}
