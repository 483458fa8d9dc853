using System.Numerics;
using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// One setting of the model, and what it predicts. The mass is exp(trend + ripples + speckle), scaled to sum to 1, so it is
/// positive, and the penalty acts on relative changes: a tall peak may be sharp while the tails stay quiet.
/// </summary>
internal sealed class Trial
{
    private readonly (double[] InPhase, double[] Quadrature) data;

    private Trial(Observations observations, (double[] InPhase, double[] Quadrature) data, Coefficients coefficients)
    {
        (Observations, this.data, Coefficients) = (observations, data, coefficients);
        double[] field = coefficients.SmoothField(observations.Shapes);
        Vectors.AddScaled(field, 1, observations.Shapes.LogArea);
        SmoothField = [.. field];
        Vectors.AddScaled(field, 1, coefficients.Speckle);
        Mass = Exponential(field);
        Mean = Products.Of(observations.Response, Mass);
        Residuals = Turned(-Gain.Phase);
        Vectors.AddScaled(Residuals, -Gain.Magnitude, Mean);
    }

    public Observations Observations { get; }

    public Coefficients Coefficients { get; }

    public Complex Gain => Complex.FromPolarCoordinates(Math.Exp(Coefficients.Gain[0]), Coefficients.Gain[1]);

    /// <summary>The logarithm of the mass without its speckle, up to a constant.</summary>
    public double[] SmoothField { get; }

    public double[] Mass { get; }

    /// <summary>The signals of <see cref="Mass"/> at unit gain.</summary>
    public double[] Mean { get; }

    /// <summary>The data turned back by the gain's phase, less the model.</summary>
    public double[] Residuals { get; }

    /// <summary>An even distribution.</summary>
    public static Trial Flat(Observations observations, double[] values, Complex gain)
    {
        var coefficients = new Coefficients(observations.Shapes);
        (coefficients.Gain[0], coefficients.Gain[1]) = (Math.Log(gain.Magnitude), gain.Phase);
        return new Trial(observations, observations.Project(values), coefficients);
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

    public Trial Moved(double length, Coefficients direction) => new(Observations, data, Coefficients.Plus(length, direction));

    /// <summary>The data times e^{i·angle}.</summary>
    public double[] Turned(double angle)
    {
        var turned = new double[data.InPhase.Length];
        Vectors.AddScaled(turned, Math.Cos(angle), data.InPhase);
        Vectors.AddScaled(turned, Math.Sin(angle), data.Quadrature);
        return turned;
    }
}
