using System.Numerics;

namespace Spired;

/// <summary>
/// A first estimate of the field, as a multiple of the pulses' nominal one: that of the damped nutation curve which fits best at any
/// gain and phase. It centres the grid of the real fit.
/// </summary>
internal sealed class NutationScan
{
    /// <summary>Trials per turn of the longest pulse, and their most in all.</summary>
    private const int Density = 32, MostTrials = 20_000;

    /// <summary>The relative spreads of the field to try: a good probe's and a poor one's.</summary>
    private static readonly double[] Spreads = [0.02, 0.12];

    private readonly (Segment Pulse, Complex Value)[] curve;
    private readonly double offsetHz;
    private readonly bool realOnly;

    public NutationScan((Segment Pulse, Complex Value)[] curve, double offsetHz, bool realOnly)
    {
        (this.curve, this.offsetHz, this.realOnly) = (curve, offsetHz, realOnly);
        double[] areas = [.. curve.Select(point => point.Pulse.FieldHz * point.Pulse.DurationS).Distinct().Order()];
        InputException.ThrowIf(areas.Length < NutationFit.FewestPulses,
            $"A nutation needs at least {NutationFit.FewestPulses} different pulses, and these data have {areas.Length}.");
        LargestArea = areas[^1];
        Highest = 0.5 / areas.Zip(areas.Skip(1), (area, next) => next - area).Order().ElementAt((areas.Length - 1) / 2);
        int count = (int)Math.Clamp(Density * Highest * LargestArea, 4 * Density, MostTrials);
        var trials = Enumerable.Range(1, count - 1).Select(i => Highest * i / count)
            .Select(scale => (Scale: scale, Misfit: Spreads.Min(spread => Misfit(scale, spread)))).ToArray();
        (Scale, double least) = trials.MinBy(trial => trial.Misfit);
        Rival = trials.Where(trial => Math.Abs(Math.Log(trial.Scale / Scale)) > Math.Log(1.4) && trial.Misfit < 1.5 * least + 1e-3)
            .OrderBy(trial => trial.Misfit).Select(trial => (double?)trial.Scale).FirstOrDefault();
    }

    public double Scale { get; }

    /// <summary>Another scale that fits about as well, or null.</summary>
    public double? Rival { get; }

    /// <summary>The scale at which the pulses step by 180°. One above it looks like its mirror image below.</summary>
    public double Highest { get; }

    /// <summary>The turns of the longest pulse at the nominal field.</summary>
    public double LargestArea { get; }

    /// <summary>The share of the curve's power that is left over.</summary>
    private double Misfit(double scale, double spread)
    {
        Complex overlap = 0, squares = 0;
        double power = 0, total = 0;
        foreach (var (pulse, value) in curve)
        {
            Complex model = Response(pulse, scale, spread);
            overlap += Complex.Conjugate(model) * value;
            squares += model * model;
            (power, total) = (power + Math.Pow(model.Magnitude, 2), total + Math.Pow(value.Magnitude, 2));
        }
        if (!realOnly)
            return 1 - Math.Pow(overlap.Magnitude, 2) / (power * total + double.Epsilon);
        // The real part of gain × model is a mixture of the model's two principal components, which are uncorrelated.
        Complex turned = overlap * Complex.FromPolarCoordinates(1, squares.Phase / 2);
        double major = (power + squares.Magnitude) / 2, minor = power - major + 1e-9 * power;
        return 1 - (turned.Real * turned.Real / major + turned.Imaginary * turned.Imaginary / minor) / total;
    }

    /// <summary>One spin's signal after a constant pulse, whose oscillation fades as that of a Gaussian spread of fields does.</summary>
    private Complex Response(Segment pulse, double scale, double spread)
    {
        double fieldHz = scale * pulse.FieldHz, effectiveHz = double.Hypot(fieldHz, offsetHz);
        if (fieldHz == 0)
            return 0;
        double angle = Math.Tau * effectiveHz * pulse.DurationS, across = fieldHz / effectiveHz;
        double fading = Math.Exp(-Math.Pow(spread * angle * across * across, 2) / 2);
        var direction = new Complex(pulse.UxHz, pulse.UyHz) / pulse.FieldHz;
        return direction * across * new Complex(offsetHz / effectiveHz * (1 - fading * Math.Cos(angle)), -fading * Math.Sin(angle));
    }
}
