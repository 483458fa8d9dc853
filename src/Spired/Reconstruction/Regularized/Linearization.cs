using System.Buffers;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// The covariance of the signals that each part of the prior gives near one hypothesis, in the coordinates of a basis.
/// There are far fewer of those than unknowns, so the fit is worked among them.
/// </summary>
internal sealed class Linearization
{
    /// <summary>The speckle of the lightest points is left out while it holds less than this share of one value's noise.</summary>
    private const double NegligibleSpeckle = 0.05;

    /// <summary>Half the cost's slope that the pull makes, in each of <see cref="Coefficients.Instrument"/>.</summary>
    private readonly double[] pulls;

    /// <param name="jacobian">The model.</param>
    /// <param name="basis">The directions in which it can change.</param>
    /// <param name="variances">The variances so far, by which to judge what is negligible.</param>
    /// <param name="gainPull">
    /// Adds twice this times the gain's logarithm to the cost. Less relaxation acts as a higher gain does, so it is pulled on too.
    /// </param>
    public Linearization(Jacobian jacobian, RowBasis basis, Variances variances, double gainPull)
    {
        (Jacobian, Basis, GainPull) = (jacobian, basis, gainPull);
        pulls = [gainPull, 0, .. jacobian.Slopes.Growth.Select(growth => gainPull * growth)];
        Hypothesis at = jacobian.Hypothesis;
        Shapes shapes = at.Observations.Shapes;
        int size = basis.Directions?.Rows ?? at.Residuals.Length, points = at.Mass.Length;
        double[] buffer = ArrayPool<double>.Shared.Rent((points + shapes.RippleCount) * size);
        Matrix scratch = new(buffer, points + shapes.RippleCount, size);
        Matrix slopes = scratch.RowRange(0, points), ripples = scratch.RowRange(points, shapes.RippleCount);
        jacobian.PointSlopes(basis.Directions?.Transposed, slopes);
        shapes.Overlaps(slopes, ripples, Workers);
        (Ripple, Trend) = (Gram(ripples), Gram(Products.Of(shapes.Trend, slopes, Workers)));
        Speckle = Gram(SpeckleSlopes(slopes, NegligibleSpeckle * variances.Noise / variances.Speckle));
        ArrayPool<double>.Shared.Return(buffer);

        Matrix instrument = basis.Reduce(jacobian.InstrumentSlopes, Workers).Transposed.Copy();
        Columns.ScaleRows(instrument, jacobian.InstrumentSpread, instrument);
        Instrument = Gram(instrument);

        Coefficients fromPrior = at.Coefficients.Copy();
        fromPrior.Gain.Clear();
        Vectors.AddScaled(Columns.Entries(fromPrior.Instrument), 1, pulls);
        Data = Reduce(Columns.Entries(jacobian.Times(fromPrior, jacobian.MassChange(fromPrior))).ToArray());
        Residuals = Reduce(at.Residuals);
        Vectors.AddScaled(Data, 1, Residuals);
        HiddenResiduals = [.. at.Residuals];
        Vectors.AddScaled(HiddenResiduals, -1, Columns.Entries(basis.Expand(Columns.Of(Residuals), Workers)));
    }

    public Jacobian Jacobian { get; }

    public RowBasis Basis { get; }

    public double GainPull { get; }

    public Measurement Measurement => Jacobian.Hypothesis.Observations.Measurement;

    public Workers Workers => Measurement.Workers;

    /// <summary>
    /// The measured values less the coordinates: the directions left out, which still count for the noise. It is negative where
    /// the coordinates include a y that was not recorded, and so takes those out of the count.
    /// </summary>
    public int Hidden => Measurement.Count - Data.Length;

    /// <summary>What J times the coefficients should be, were the model linear. The gain counts from the hypothesis's own.</summary>
    public double[] Data { get; }

    /// <summary>The coordinates of the hypothesis's residuals.</summary>
    public double[] Residuals { get; }

    /// <summary>What is left of its residuals beyond the basis.</summary>
    public double[] HiddenResiduals { get; }

    /// <summary>The covariance of the signals per unit of <see cref="Variances.Ripple"/>.</summary>
    public Matrix Ripple { get; }

    public Matrix Trend { get; }

    public Matrix Speckle { get; }

    public Matrix Instrument { get; }

    public double[] Reduce(double[] values) => [.. Columns.Entries(Basis.Reduce(Columns.Of(values), Workers))];

    /// <summary>The change in the coefficients that this dual stands for.</summary>
    public Coefficients Explain(double[] dual, Variances variances) => Jacobian.Explain(Basis.Expand(Columns.Of(dual), Workers), variances);

    /// <summary>From the hypothesis to the best coefficients of the linear model, which has this dual.</summary>
    public Coefficients StepTo(double[] dual, Variances variances)
    {
        Coefficients from = Jacobian.Hypothesis.Coefficients, step = Explain(dual, variances).Plus(-1, from);
        Vectors.AddScaled(step.Gain, 1, from.Gain);
        Vectors.AddScaled(Columns.Entries(step.Instrument), -1, pulls);
        return step;
    }

    /// <summary>What the pull on the gain adds to the cost. It is zero at the hypothesis.</summary>
    public double GainCost(Hypothesis other) => 2 * (Pulled(other) - Pulled(Jacobian.Hypothesis));

    private double Pulled(Hypothesis hypothesis) => Vectors.Dot(pulls, Columns.Entries(hypothesis.Coefficients.Instrument));

    /// <summary>Scales each point's slopes by its grain, and moves those that count to the top.</summary>
    private Matrix SpeckleSlopes(Matrix slopes, double negligible)
    {
        int kept = 0;
        for (int point = 0; point < slopes.Rows; point++)
        {
            Span<double> row = slopes.Row(point);
            if (Jacobian.Graininess[point] * Vectors.Dot(row, row) < negligible / slopes.Rows)
                continue;
            Vectors.Scale(row, Math.Sqrt(Jacobian.Graininess[point]));
            row.CopyTo(slopes.Row(kept++));
        }
        return slopes.RowRange(0, kept);
    }

    private Matrix Gram(Matrix slopes) => Products.WithTranspose(slopes.Transposed, Workers);
}
