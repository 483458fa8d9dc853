using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// The model near one hypothesis, as products with columns. A change δf in the log-density changes the mass by p·(δf − Σp·δf), and so
/// the signals by J·δf with J = g·(A − A·p·1ᵀ)·diag(p). The gain and the instrument's terms add a column to J each.
/// </summary>
internal sealed class Jacobian
{
    private readonly Observations observations;

    /// <param name="hypothesis">Where the model is linearized.</param>
    /// <param name="slopes">Those of the effects that are being fitted.</param>
    /// <param name="graininess">See <see cref="Graininess"/>.</param>
    /// <param name="gainSteps">How freely the gain's logarithm and its phase may move, as standard deviations. Zero holds them.</param>
    public Jacobian(Hypothesis hypothesis, EffectSlopes slopes, double[] graininess, (double Size, double Phase) gainSteps)
    {
        (Hypothesis, observations, Slopes, Graininess) = (hypothesis, hypothesis.Observations, slopes, graininess);
        InstrumentSpread = [gainSteps.Size, gainSteps.Phase, .. Enumerable.Repeat(1.0, slopes.ByTerm.Columns)];
        InstrumentSlopes = new Matrix(hypothesis.Mean.Length, InstrumentSpread.Length);
        Columns.Of(hypothesis.Mean).CopyTo(InstrumentSlopes.ColumnRange(0, 1));
        slopes.ByTerm.CopyTo(InstrumentSlopes.ColumnRange(Coefficients.GainCount, slopes.ByTerm.Columns));
        hypothesis.Receiver.Record(InstrumentSlopes);
        Columns.Of(hypothesis.Receiver.PhaseSlope(hypothesis.Mean)).CopyTo(InstrumentSlopes.ColumnRange(1, 1));
    }

    public Hypothesis Hypothesis { get; }

    public EffectSlopes Slopes { get; }

    /// <summary>The variance of each point's speckle, per unit of <see cref="Variances.Speckle"/>.</summary>
    public double[] Graininess { get; }

    /// <summary>J's columns for <see cref="Coefficients.Instrument"/>.</summary>
    public Matrix InstrumentSlopes { get; }

    /// <summary>
    /// The prior's standard deviation for each of those. A fitted gain has no prior: its spread is about the hypothesis's own gain,
    /// so it only damps the step, and is nothing beside the data.
    /// </summary>
    public double[] InstrumentSpread { get; }

    public Matrix MassChange(Coefficients change)
    {
        Matrix field = change.SmoothField(observations.Shapes);
        Vectors.AddScaled(Columns.Entries(field), 1, Columns.Entries(change.Speckle));
        Columns.ScaleRows(field, Hypothesis.Mass, field, Columns.Dots(Hypothesis.Mass, field));
        return field;
    }

    /// <summary>J·change, given the change in the mass that it makes.</summary>
    public Matrix Times(Coefficients change, Matrix massChange)
    {
        Matrix signals = Hypothesis.Receiver.Record(observations.Response.Times(massChange));
        Columns.AddProduct(InstrumentSlopes, change.Instrument, signals);
        return signals;
    }

    /// <summary>Overwrites a row for each point with Jᵀ·values. Null stands for the identity, and so gives Jᵀ itself.</summary>
    public void PointSlopes(Matrix? values, Matrix slopes)
    {
        Receiver receiver = Hypothesis.Receiver;
        if (values is null && !observations.Measurement.Signals.RealOnly)
        {
            double[] factors = [.. Hypothesis.Mass];
            Vectors.Scale(factors, receiver.Gain.Magnitude);
            Columns.ScaleRows(observations.Response.Transposed, factors, slopes, Hypothesis.Mean);
            return;
        }
        Matrix weights = receiver.RecordTransposed(values?.Copy() ?? Matrix.Identity(Hypothesis.Mean.Length));
        observations.Response.TransposedTimes(weights, slopes);
        Columns.ScaleRows(slopes, Hypothesis.Mass, slopes, Columns.Dots(Hypothesis.Mean, weights));
    }

    /// <summary>C·Jᵀ·duals: the least change, by the prior's measure, that moves the signals by J·C·Jᵀ·duals.</summary>
    public Coefficients Explain(Matrix duals, Variances variances)
    {
        var change = new Coefficients(observations, duals.Columns);
        Matrix slopes = change.Speckle;
        PointSlopes(duals, slopes);
        observations.Shapes.Overlaps(slopes, change.Ripple, observations.Measurement.Workers);
        Columns.AddProduct(observations.Shapes.Trend, slopes, change.Trend);
        Columns.AddProduct(InstrumentSlopes.Transposed, duals, change.Instrument);
        Columns.ScaleRows(change.Instrument, Array.ConvertAll(InstrumentSpread, spread => spread * spread), change.Instrument);
        Columns.ScaleRows(slopes, Graininess, slopes);
        Vectors.Scale(Columns.Entries(change.Speckle), variances.Speckle);
        Vectors.Scale(Columns.Entries(change.Ripple), variances.Ripple);
        Vectors.Scale(Columns.Entries(change.Trend), variances.Trend);
        return change;
    }

    /// <summary>Random columns with the prior's covariance C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Coefficients DrawPrior(Variances variances, int count, SeededRandom random)
    {
        var drawn = new Coefficients(observations, count);
        Columns.ScaleRows(Columns.Normal(InstrumentSpread.Length, count, random), InstrumentSpread, drawn.Instrument);
        Vectors.AddScaled(Columns.Entries(drawn.Trend), Math.Sqrt(variances.Trend),
            Columns.Entries(Columns.Normal(Shapes.TrendCount, count, random)));
        Vectors.AddScaled(Columns.Entries(drawn.Ripple), Math.Sqrt(variances.Ripple),
            Columns.Entries(Columns.Normal(drawn.Ripple.Rows, count, random)));

        // Every figure sums many points, so a uniform variate serves for the speckle, at a tenth of the cost.
        Matrix speckle = drawn.Speckle;
        for (int point = 0; point < Graininess.Length; point++)
        {
            double reach = Math.Sqrt(3 * variances.Speckle * Graininess[point]);
            foreach (ref double entry in speckle.Row(point))
                entry = random.Uniform(-reach, reach);
        }
        return drawn;
    }

    /// <summary>−2·log of a hypothesis's posterior probability, up to a constant: its misfit plus its penalty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(Hypothesis other, Variances variances)
    {
        static double Squares(ReadOnlySpan<double> values) => Vectors.Dot(values, values);
        Coefficients of = other.Coefficients;
        Span<double> speckle = Columns.Entries(of.Speckle);
        double roughness = 0;
        for (int point = 0; point < speckle.Length; point++)
            roughness += speckle[point] * speckle[point] / Graininess[point];
        return Squares(other.Residuals) / variances.Noise + Squares(of.Terms) + Squares(Columns.Entries(of.Trend)) / variances.Trend
            + Squares(Columns.Entries(of.Ripple)) / variances.Ripple + roughness / variances.Speckle;
    }
}
