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

    /// <summary>Fields closer than this factor lie on one grid, and are the fit's to tell apart.</summary>
    private const double Distinct = 1.4;

    /// <summary>
    /// Where a trial curve has faded before the first pulse, the misfit is flat but for dips of rounding, which are less.
    /// </summary>
    private const double LeastBend = 1e-12;

    /// <summary>The relative spreads of the field to try: a good probe's, a poor one's and a surface coil's.</summary>
    private static readonly double[] Spreads = [0.02, 0.12, 0.5];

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
        // A series that starts late is short beside its longest pulse, and fits only at the very right phase.
        double turns = Highest * LargestArea * LargestArea / (LargestArea - areas[0]);
        var fits = Minima((int)Math.Clamp(Density * turns, 4 * Density, MostTrials)).OrderBy(fit => fit.Misfit).ToArray();
        Scale = fits[0].Scale;
        Rival = fits.Where(fit => Math.Abs(Math.Log(fit.Scale / Scale)) > Math.Log(Distinct) && fit.Misfit < 1.5 * fits[0].Misfit + 2e-3)
            .Select(fit => (double?)fit.Scale).FirstOrDefault();
    }

    public double Scale { get; }

    /// <summary>Another scale that fits about as well, or null.</summary>
    public double? Rival { get; }

    /// <summary>The scale at which the pulses step by 180°. One above it looks like its mirror image below.</summary>
    public double Highest { get; }

    /// <summary>The turns of the longest pulse at the nominal field.</summary>
    public double LargestArea { get; }

    /// <summary>Each dip of the misfit among so many trials, at the depth of a parabola through it.</summary>
    private IEnumerable<(double Scale, double Misfit)> Minima(int count)
    {
        double[] misfit = [.. Enumerable.Range(0, count + 1).Select(i => Spreads.Min(spread => Misfit(Highest * i / count, spread)))];
        for (int i = 1; i < count; i++)
        {
            double slope = (misfit[i + 1] - misfit[i - 1]) / 2, bend = misfit[i + 1] + misfit[i - 1] - 2 * misfit[i];
            if (i == 1 || i == count - 1)
                yield return (Highest * i / count, misfit[i]);
            else if (misfit[i] < misfit[i - 1] && misfit[i] <= misfit[i + 1] && bend > LeastBend)
                yield return (Highest * (i - slope / bend) / count, Math.Max(0, misfit[i] - slope * slope / (2 * bend)));
        }
    }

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
        if (power * total == 0)
            return 1;
        if (!realOnly)
            return 1 - Math.Pow(overlap.Magnitude, 2) / (power * total);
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
