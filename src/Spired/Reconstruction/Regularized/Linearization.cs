using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// The model near one trial. A change δf in the log-density changes the mass by p·(δf − Σp·δf), and so the signals by J·δf with
/// J = g·(A − A·p·1ᵀ)·diag(p). There are far fewer rows than unknowns, so everything is worked in the space of the rows.
/// </summary>
internal sealed class Linearization
{
    private readonly Trial trial;
    private readonly Shapes shapes;
    private readonly double gain, gainPull;
    private readonly bool calibrate;

    /// <summary>The variance of each point's speckle, per unit of <see cref="Variances.Speckle"/>.</summary>
    private readonly double[] graininess;

    /// <param name="trial">Where the model is linearized.</param>
    /// <param name="speckle">The speckle's variance so far.</param>
    /// <param name="gainPull">Adds twice this times the gain's logarithm to the cost. Null holds the gain's size where it is.</param>
    /// <param name="scratch">It has a row per observation, and room for a column per point and per ripple.</param>
    public Linearization(Trial trial, double speckle, double? gainPull, Matrix scratch)
    {
        (this.trial, shapes, gain) = (trial, trial.Observations.Shapes, trial.Gain.Magnitude);
        calibrate = trial.Observations.Measurement.Options.Calibrate;

        // A count of N·p spins has a relative variance of 1/(N·p). It is held below 1 where less than one spin is expected.
        graininess = Array.ConvertAll(Trial.Exponential([.. trial.SmoothField]), mass => 1 / (mass + speckle));
        int rows = scratch.Rows, points = graininess.Length;
        Matrix speckles = scratch.ColumnRange(0, points), ripples = scratch.ColumnRange(points, shapes.RippleCount),
            trends = new(rows, Shapes.TrendCount);
        double[] grain = Array.ConvertAll(graininess, Math.Sqrt);
        const int Strip = 16;
        Workers.For((rows + Strip - 1) / Strip, 200.0 * rows * points, strip =>
        {
            var slopes = new double[points];
            for (int i = strip * Strip; i < Math.Min(rows, (strip + 1) * Strip); i++)
            {
                FillRow(i, grain, slopes, speckles.Row(i));
                shapes.Overlaps(slopes, ripples.Row(i));
                Products.Of(shapes.Trend, slopes).CopyTo(trends.Row(i));
            }
        });
        GainSlopes = new Matrix(
            [.. trial.Mean.Select(mean => gainPull is null ? 0 : gain * mean), .. trial.Turned(Math.PI / 2 - trial.Gain.Phase)], 2, rows);
        (Ripple, Trend, Speckle) = (Gram(ripples), Gram(trends), Gram(speckles));
        Gain = calibrate ? Gram(GainSlopes.Transposed) : new Matrix(rows, rows);
        Data = Signals(MassChange(trial.Coefficients));
        Vectors.AddScaled(Data, 1, trial.Residuals);
        Vectors.AddScaled(Data, this.gainPull = gainPull ?? 0, GainSlopes.Row(0));
    }

    public Workers Workers => trial.Observations.Measurement.Workers;

    public int Hidden => trial.Observations.Hidden;

    /// <summary>What J times the coefficients should be, were the model linear. The gain counts from the trial's.</summary>
    public double[] Data { get; }

    /// <summary>The covariance of the signals per unit of <see cref="Variances.Ripple"/>.</summary>
    public Matrix Ripple { get; }

    public Matrix Trend { get; }

    public Matrix Speckle { get; }

    /// <summary>
    /// A fitted gain has no prior. Its unit variance about the trial's only damps the step, and is nothing beside the data.
    /// </summary>
    public Matrix Gain { get; }

    /// <summary>How the signals change with the logarithm of the gain, and with its phase: a row each.</summary>
    public Matrix GainSlopes { get; }

    /// <summary>C·Jᵀ·dual: the least change, by the prior's measure, that moves the signals by J·C·Jᵀ·dual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Coefficients Explain(double[] dual, Variances variances)
    {
        var change = new Coefficients(shapes);
        double[] slopes = Products.Of(dual, trial.Observations.Response), mass = trial.Mass;
        double level = Vectors.Dot(dual, trial.Mean);
        Span<double> speckle = change.Speckle;
        for (int j = 0; j < slopes.Length; j++)
        {
            slopes[j] = gain * mass[j] * (slopes[j] - level);
            speckle[j] = variances.Speckle * graininess[j] * slopes[j];
        }
        shapes.Overlaps(slopes, change.Ripple);
        Vectors.Scale(change.Ripple, variances.Ripple);
        Vectors.AddScaled(change.Trend, variances.Trend, Products.Of(shapes.Trend, slopes));
        if (calibrate)
            Products.Of(GainSlopes, dual).CopyTo(change.Gain);
        return change;
    }

    /// <summary>From the trial to the best coefficients of the linear model, which has this dual.</summary>
    public Coefficients StepTo(double[] dual, Variances variances)
    {
        Coefficients step = Explain(dual, variances).Plus(-1, trial.Coefficients);
        Vectors.AddScaled(step.Gain, 1, trial.Coefficients.Gain);
        step.Gain[0] -= gainPull;
        return step;
    }

    /// <summary>The part of <see cref="Cost"/> that the pull on the gain makes. It is zero at the trial.</summary>
    public double GainCost(Trial other) => 2 * gainPull * (other.Coefficients.Gain[0] - trial.Coefficients.Gain[0]);

    /// <summary>−2·log of a trial's posterior probability, up to a constant: its misfit plus its penalty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(Trial other, Variances variances)
    {
        Span<double> ripple = other.Coefficients.Ripple, trend = other.Coefficients.Trend, speckle = other.Coefficients.Speckle;
        double roughness = 0;
        for (int j = 0; j < speckle.Length; j++)
            roughness += speckle[j] * speckle[j] / graininess[j];
        return Vectors.Dot(other.Residuals, other.Residuals) / variances.Noise + Vectors.Dot(ripple, ripple) / variances.Ripple
            + Vectors.Dot(trend, trend) / variances.Trend + roughness / variances.Speckle + GainCost(other);
    }

    /// <summary>
    /// A draw of the error in the mass: a random sample and random noise from the prior, less what the fit would make of their
    /// signals. So it holds what smoothing loses as well as what noise adds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] DrawError(Evidence evidence, SeededRandom random)
    {
        // The speckle's variance rests on few degrees of freedom. This is Student's t over the normal's 1.96, for about ten.
        const double Doubt = 1.15;
        Variances variances = evidence.Variances;
        var truth = new Coefficients(shapes);
        foreach (ref double term in truth.Trend)
            term = Math.Sqrt(variances.Trend) * random.Normal();
        foreach (ref double term in truth.Ripple)
            term = Math.Sqrt(variances.Ripple) * random.Normal();

        // Every figure sums many points, so a uniform variate serves for the speckle, at a tenth of the cost.
        Span<double> speckle = truth.Speckle;
        for (int j = 0; j < speckle.Length; j++)
            speckle[j] = Doubt * Math.Sqrt(3 * variances.Speckle * graininess[j]) * random.Uniform(-1, 1);
        double[] error = MassChange(truth), signals = Signals(error);
        foreach (ref double signal in signals.AsSpan())
            signal += Math.Sqrt(variances.Noise) * random.Normal();
        if (calibrate)
            Vectors.AddScaled(signals, 1, Products.Of([random.Normal(), random.Normal()], GainSlopes));
        Vectors.AddScaled(error, -1, MassChange(Explain(evidence.Solve(signals), variances)));
        return error;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] MassChange(Coefficients change)
    {
        double[] field = change.SmoothField(shapes), mass = trial.Mass;
        Vectors.AddScaled(field, 1, change.Speckle);
        double level = Vectors.Dot(field, mass);
        for (int j = 0; j < field.Length; j++)
            field[j] = mass[j] * (field[j] - level);
        return field;
    }

    private double[] Signals(double[] mass)
    {
        double[] signals = Products.Of(trial.Observations.Response, mass);
        Vectors.Scale(signals, gain);
        return signals;
    }

    /// <summary>A row of J, and the same scaled by each point's grain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRow(int row, double[] grain, double[] slopes, Span<double> scaled)
    {
        Span<double> response = trial.Observations.Response.Row(row);
        (double mean, double[] mass) = (trial.Mean[row], trial.Mass);
        for (int j = 0; j < slopes.Length; j++)
            scaled[j] = grain[j] * (slopes[j] = gain * mass[j] * (response[j] - mean));
    }

    private Matrix Gram(Matrix rows) => Products.WithTranspose(rows, Workers);
}
