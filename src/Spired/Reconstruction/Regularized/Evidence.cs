using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// How probable the data are under a linearized model, with the distribution integrated out. The data z are then Gaussian with
/// covariance S = J·C·Jᵀ + σ²·I, where C is the prior's covariance. S is a sum of known matrices times the <see cref="Variances"/>.
/// </summary>
internal sealed class Evidence
{
    /// <summary>The most by which one of MacKay's steps may multiply or divide a variance.</summary>
    private const double LargestFactor = 4;

    private readonly Matrix factor;
    private Matrix? precision;
    private double? taken;

    public Evidence(Linearization model, Variances variances)
    {
        (Model, Variances) = (model, variances);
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

    public Linearization Model { get; }

    public Variances Variances { get; }

    /// <summary>S⁻¹·z. The best coefficients are C·Jᵀ times it, and leave σ² times it as residuals.</summary>
    public double[] Dual { get; }

    public double LogDeterminant { get; }

    /// <summary>−2·log of the data's probability, up to a constant. A difference of 10 is very strong evidence.</summary>
    public double Deviance => Vectors.Dot(Model.Data, Dual) + HiddenMisfit + LogDeterminant;

    /// <summary>S⁻¹.</summary>
    public Matrix Precision => precision ??=
        Triangular.WithTranspose(Triangular.Inverse(factor, Model.Workers), new Matrix(factor.Rows, factor.Rows), Model.Workers);

    /// <summary>The degrees of freedom that the fit leaves to the residuals.</summary>
    public double Freedom => Model.Hidden + Variances.Noise * Enumerable.Range(0, factor.Rows).Sum(i => Precision[i, i]);

    /// <summary>
    /// The degrees of freedom that the fit takes. After <see cref="Improve"/> it is one step old, which saves an inverse.
    /// </summary>
    public double Taken => taken ??= Model.Measurement.Count - Freedom;

    private double HiddenMisfit => Vectors.Dot(Model.HiddenResiduals, Model.HiddenResiduals) / Variances.Noise;

    public double[] Solve(double[] coordinates)
    {
        double[] solution = [.. coordinates];
        Cholesky.Solve(factor, solution);
        return solution;
    }

    /// <summary>S⁻¹ times columns of measured values, within the basis alone.</summary>
    public Matrix SolveWithin(Matrix values)
    {
        Matrix coordinates = Model.Basis.Reduce(values, Model.Workers);
        Cholesky.Solve(factor, coordinates, Model.Workers);
        return Model.Basis.Expand(coordinates, Model.Workers);
    }

    /// <summary>S⁻¹ times columns of measured values. Beyond the basis S is the noise alone.</summary>
    public Matrix Weigh(Matrix values) => WithHidden(SolveWithin(values), values, 1 / Variances.Noise);

    /// <summary><see cref="Dual"/> among the measured values: the best fit's residuals over σ².</summary>
    public double[] FullDual()
    {
        double[] full = [.. Columns.Entries(Model.Basis.Expand(Columns.Of(Dual), Model.Workers))];
        Vectors.AddScaled(full, 1 / Variances.Noise, Model.HiddenResiduals);
        return full;
    }

    /// <summary>Draws of what <see cref="FullDual"/> would be if the model were right. Their covariance is S⁻¹.</summary>
    public Matrix DrawDuals(int count)
    {
        Matrix normal = Columns.Normal(Model.HiddenResiduals.Length, count, new SeededRandom(seed: 1, RandomStream.NullResiduals));
        Matrix coordinates = Model.Basis.Reduce(normal, Model.Workers);
        Triangular.Solve(factor, coordinates, Model.Workers);
        return WithHidden(Model.Basis.Expand(coordinates, Model.Workers), normal, 1 / Math.Sqrt(Variances.Noise));
    }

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
            Variances next = current.MacKayStep().Clamp(least, most);
            if (next == current.Variances)
                break;
            current = new Evidence(Model, next) { taken = Model.Measurement.Count - current.Freedom };
        }
        return current;
    }

    private static double Scaled(double variance, double size, double freedom) =>
        variance * Math.Clamp((size + 1) / Math.Max(freedom, 1e-9), 1 / LargestFactor, LargestFactor);

    private Variances MacKayStep()
    {
        double Next(double variance, Matrix part) =>
            Scaled(variance, variance * Vectors.Dot(Dual, Products.Of(part, Dual)), variance * Products.Inner(part, Precision));
        return Variances with
        {
            Ripple = Next(Variances.Ripple, Model.Ripple),
            Speckle = Next(Variances.Speckle, Model.Speckle),
            Noise = Scaled(Variances.Noise, Variances.Noise * Vectors.Dot(Dual, Dual) + HiddenMisfit, Freedom),
        };
    }

    /// <summary>Adds a multiple of what lies beyond the basis of some columns.</summary>
    private Matrix WithHidden(Matrix target, Matrix values, double multiple)
    {
        if (Model.Basis.Directions is null)
            return target;
        Matrix hidden = values.Copy();
        Vectors.AddScaled(Columns.Entries(hidden), -1,
            Columns.Entries(Model.Basis.Expand(Model.Basis.Reduce(values, Model.Workers), Model.Workers)));
        Vectors.AddScaled(Columns.Entries(target), multiple, Columns.Entries(hidden));
        return target;
    }

    private bool TryFactor(double slack)
    {
        Model.Instrument.CopyTo(factor);
        for (int i = 0; i < factor.Rows; i++)
        {
            Span<double> row = factor.Row(i)[i..];
            Vectors.AddScaled(row, Variances.Ripple, Model.Ripple.Row(i)[i..]);
            Vectors.AddScaled(row, Variances.Trend, Model.Trend.Row(i)[i..]);
            Vectors.AddScaled(row, Variances.Speckle, Model.Speckle.Row(i)[i..]);
            row[0] = (row[0] + Variances.Noise) * (1 + slack);
        }
        return Cholesky.TryFactor(factor, Model.Workers);
    }
}
