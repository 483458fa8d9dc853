using System.Numerics;
using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// One setting of the model, and what it predicts. The mass is exp(trend + ripples + speckle), scaled to sum to 1, so it is
/// positive, and the penalty acts on relative changes: a tall peak may be sharp while the tails stay quiet.
/// </summary>
internal sealed class Hypothesis
{
    /// <summary>Within this share of their scales, a change in the instrument's terms is left to their slopes.</summary>
    private const double Linear = 2e-3;

    /// <param name="observations">The data and the response.</param>
    /// <param name="coefficients">The setting.</param>
    /// <param name="slopes">They bridge any difference between its terms and those of the response.</param>
    public Hypothesis(Observations observations, Coefficients coefficients, EffectSlopes? slopes = null)
    {
        (Observations, Coefficients) = (observations, coefficients);
        SmoothField = [.. Columns.Entries(coefficients.SmoothField(observations.Shapes))];
        Vectors.AddScaled(SmoothField, 1, observations.Shapes.LogArea);
        double[] field = [.. SmoothField];
        Vectors.AddScaled(field, 1, Columns.Entries(coefficients.Speckle));
        Mass = Exponential(field);
        Mean = [.. Columns.Entries(observations.Response.Times(Columns.Of(Mass)))];

        double[] signals = [.. Mean], shift = [.. coefficients.Terms];
        Vectors.AddScaled(shift, -1, observations.Terms);
        if (slopes is { Effects.Length: > 0 })
            Columns.AddProduct(slopes.ByTerm, Columns.Of(shift), Columns.Of(signals));
        Residuals = Receiver.Target();
        Vectors.AddScaled(Residuals, -1, Columns.Entries(Receiver.Record(Columns.Of(signals))));
    }

    public Observations Observations { get; }

    public Coefficients Coefficients { get; }

    public Complex Gain => Complex.FromPolarCoordinates(Math.Exp(Coefficients.Gain[0]), Coefficients.Gain[1]);

    public Receiver Receiver => new(Observations.Measurement, Gain);

    /// <summary>The logarithm of the mass without its speckle, up to a constant.</summary>
    public double[] SmoothField { get; }

    public double[] Mass { get; }

    /// <summary>The response times <see cref="Mass"/>.</summary>
    public double[] Mean { get; }

    /// <summary>The receiver's target less the model.</summary>
    public double[] Residuals { get; }

    /// <summary>An even distribution, on the instrument that the observations are for.</summary>
    public static Hypothesis Flat(Observations observations, Complex gain)
    {
        var coefficients = new Coefficients(observations);
        (coefficients.Gain[0], coefficients.Gain[1]) = (Math.Log(gain.Magnitude), gain.Phase);
        observations.Terms.CopyTo(coefficients.Terms);
        return new Hypothesis(observations, coefficients);
    }

    /// <summary>Overwrites a field with its exponential, scaled to sum to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Exponential(double[] field)
    {
        // Stopping at e⁻¹⁰⁰ keeps later products clear of subnormal numbers, which are slow.
        double top = field.Max(), total = 0;
        foreach (ref double value in field.AsSpan())
            total += value = Math.Exp(Math.Max(value - top, -100));
        Vectors.Scale(field, 1 / total);
        return field;
    }

    /// <summary>A step away, with a new response where the instrument has changed too much for its slopes.</summary>
    public Hypothesis Moved(double length, Coefficients direction, EffectSlopes slopes)
    {
        Coefficients next = Coefficients.Plus(length, direction);
        bool isFar = EffectSlopes.Distance(next.Terms, Observations.Terms) > Linear;
        return new(isFar ? Observations.With([.. next.Terms]) : Observations, next, slopes);
    }

    /// <summary>A small step away, with the same response.</summary>
    public Hypothesis Nudged(Coefficients change, EffectSlopes slopes) => new(Observations, Coefficients.Plus(1, change), slopes);
}
