using System.Numerics;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// Gauss–Newton descent to the most probable distribution, from a flat one. Each step first lets the data choose the variances.
/// The noise is taken as large at first and lowered step by step, so that broad features settle before fine ones.
/// </summary>
internal sealed class Descent
{
    /// <summary>The steps for which the variances other than the noise keep their first values.</summary>
    public const int Opening = 8;

    /// <summary>The noise of exact signals is taken to be this, for a signal of 1: the fine grid is no more exact than that.</summary>
    public const double NoiseFloor = 1e-5;

    /// <summary>Signals may scatter this many times more than the stated noise before it is doubted.</summary>
    public const double Leeway = 2.5;

    /// <summary>The step from which the variances stand still. By then they only drift where the evidence is flat.</summary>
    private const int Frozen = 40;

    private const double Cooling = 0.4;

    private static readonly Variances Initial = new(Ripple: 10, Trend: 16, Speckle: 3e-5, Noise: 1);
    private static readonly Variances Least = new(Ripple: 1e-6, Trend: 16, Speckle: 1e-9, Noise: 0),
        Most = new(Ripple: 1e4, Trend: 16, Speckle: 1e-3, Noise: 1e300);

    private readonly Measurement measurement;
    private readonly Matrix scratch;
    private Variances variances;
    private double heat;

    public Descent(Observations observations, double[] values, Complex gain, Matrix scratch)
    {
        (measurement, this.scratch) = (observations.Measurement, scratch);
        Trial = Trial.Flat(observations, values, gain);
        heat = Math.Max(Vectors.Dot(values, values) / values.Length / 4, 1e-8);
        variances = Initial with { Noise = heat };
    }

    public Trial Trial { get; private set; }

    /// <summary>The model as the last step saw it.</summary>
    public Linearization Model { get; private set; } = null!;

    public Evidence Evidence { get; private set; } = null!;

    /// <summary>As <see cref="Evidence.Deviance"/>, but of the trial as it stands, so that unfinished descents compare fairly.</summary>
    public double Deviance { get; private set; }

    public int Steps { get; private set; }

    /// <summary>
    /// By how much the last step lowered the cost, or moved the noise. A change of 1 is a move by one standard deviation.
    /// </summary>
    public double Change { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the noise is held at the stated level. Until then that level is only its lower limit.</summary>
    public bool TrustsNoise { get; private set; }

    private double LeastNoise => Math.Max(measurement.StatedNoise ?? 0, NoiseFloor * Trial.Gain.Magnitude);

    public void Step()
    {
        double before = variances.Noise;
        var (least, most) = Bounds(TrustsNoise);
        Model = new Linearization(Trial, variances.Speckle, GainPull(), scratch);
        Evidence = new Evidence(Model, variances.Clamp(least, most)).Improve(least, most, Steps < Frozen ? 2 : 0);
        variances = Evidence.Variances;
        double start = Model.Cost(Trial, variances);
        (Trial, double cost) = Search(start);
        Change = ++Steps <= Opening ? double.PositiveInfinity : Math.Max(start - cost, Math.Abs(Math.Log(variances.Noise / before)));
        (Deviance, heat) = (cost - Model.GainCost(Trial) + Evidence.LogDeterminant, heat * Cooling);
    }

    /// <summary>Holds the noise at the stated level from now on, unless the data speak very strongly for a higher one.</summary>
    public void WeighStatedNoise()
    {
        const double VeryStrong = 15;
        var (least, most) = Bounds(trustNoise: true);
        Evidence held = new Evidence(Model, variances.Clamp(least, most)).Improve(least, most, steps: 8);
        if (variances.Noise < Leeway * Leeway * held.Variances.Noise || held.Deviance < Evidence.Deviance + VeryStrong)
            (TrustsNoise, Change) = (true, double.PositiveInfinity);
    }

    /// <summary>
    /// A flatter distribution at a higher gain gives much the same signals for a smaller penalty, so the most probable fit alone
    /// would raise the gain. The evidence does not: its log det S grows by 2·log(gain) for each degree of freedom that the fit takes.
    /// Through the opening, while the fit is far from the signals, the gain's size stays where it began.
    /// </summary>
    private double? GainPull() => !measurement.Options.Calibrate ? 0
        : Steps < Opening ? null
        : Math.Max(0, measurement.Values.Length - Evidence.Freedom(Evidence.Precision()) - 2);

    private (Variances Least, Variances Most) Bounds(bool trustNoise)
    {
        var (least, most) = Steps < Opening ? (Initial, Initial) : (Least, Most);
        if (measurement.Options.PenaltyWeight is double weight && Steps >= Opening)
            (least, most) = (least with { Ripple = 1 / weight }, most with { Ripple = 1 / weight });
        double noise = Math.Max(LeastNoise * LeastNoise, trustNoise ? 0 : heat);
        return (least with { Noise = noise }, most with { Noise = trustNoise ? noise : Most.Noise });
    }

    /// <summary>
    /// Halves the Gauss–Newton step until it lowers the cost. Precise data make the valley narrow and the exponential bends it,
    /// so each try is pulled back towards the residuals that the linear model promised, which needs no new factorization.
    /// </summary>
    private (Trial Next, double Cost) Search(double start)
    {
        Coefficients direction = Model.StepTo(Evidence.Dual, variances);
        for (double length = 1; length > 1e-4; length /= 2)
        {
            double[] promised = [.. Trial.Residuals.Zip(Evidence.Dual, (now, dual) => double.Lerp(now, variances.Noise * dual, length))];
            Trial next = Trial.Moved(length, direction);
            double cost = Model.Cost(next, variances);
            for (int pull = 0; pull < 3; pull++)
            {
                double[] dual = Evidence.Solve([.. next.Residuals.Zip(promised, (got, wanted) => got - wanted)]);
                Trial pulled = next.Moved(1, Model.Explain(dual, variances));
                double lower = Model.Cost(pulled, variances);
                if (!(lower < cost - 0.01))
                    break;
                (next, cost) = (pulled, lower);
                Vectors.AddScaled(promised, variances.Noise, dual);
            }
            if (cost < start)
                return (next, cost);
        }
        return (Trial, start);
    }
}
