using System.Numerics;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// Gauss–Newton descent to the most probable distribution and instrument, from a flat distribution. Each step first lets the data
/// choose the variances. The noise is taken as large at first and lowered step by step, so that broad features settle before fine ones.
/// </summary>
internal sealed class GaussNewton
{
    /// <summary>The steps for which the variances other than the noise keep their first values.</summary>
    public const int Opening = 8;

    /// <summary>The noise of exact signals is taken to be this, for a signal of 1: the fine grid is no more exact than that.</summary>
    public const double NoiseFloor = 1e-5;

    /// <summary>Signals may scatter this many times more than the stated noise before it is doubted.</summary>
    public const double Leeway = 2.5;

    /// <summary>
    /// This many steps after the model last changed, the variances stand still. They then only drift where the evidence is flat.
    /// </summary>
    private const int StepsToFreeze = 40;

    /// <summary>A <see cref="Change"/> below this shows that the optimum is near.</summary>
    private const double Near = 2;

    /// <summary>The factor by which each step lowers the least variance of the noise.</summary>
    private const double Cooling = 0.4;

    /// <summary>
    /// The noise's variance is at least this share of the residuals' mean square. Far from the optimum the linear model promises a
    /// close fit that no step delivers, and a noise as low as it suggests would drive the distribution into spikes.
    /// </summary>
    private const double LeastShareOfMisfit = 0.25;

    /// <summary>See <see cref="ScoresAreSharp"/>. Designs with readouts have this many, and 50 shots without have not.</summary>
    private const double SpareForSharpScores = 200;

    private Variances variances;
    private EffectSlopes slopes;
    private RowBasis basis;
    private double heat;
    private bool overshot;
    private int frozenFrom = StepsToFreeze;

    public GaussNewton(Observations observations, Complex gain)
    {
        Hypothesis = Hypothesis.Flat(observations, gain);
        (slopes, basis) = (new EffectSlopes(Hypothesis, []), RowBasis.For(Measurement));

        // The first step takes half of the signals' size for noise.
        heat = Math.Max(Measurement.Rms * Measurement.Rms / 4, 1e-8);
        variances = Variances.Initial with { Noise = heat };
    }

    public Hypothesis Hypothesis { get; private set; }

    public Measurement Measurement => Hypothesis.Observations.Measurement;

    /// <summary>The model as the last step saw it, with the variances that it chose.</summary>
    public Evidence Evidence { get; private set; } = null!;

    /// <summary>
    /// As <see cref="Evidence.Deviance"/>, but of the hypothesis as it stands, so that unfinished descents compare fairly.
    /// </summary>
    public double Deviance { get; private set; }

    public int Steps { get; private set; }

    /// <summary>
    /// By how much the last step lowered the cost, or moved the noise. A change of 1 is a move by one standard deviation.
    /// </summary>
    public double Change { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the noise is held at the stated level. Until then that level is only its lower limit.</summary>
    public bool TrustsNoise { get; private set; }

    public double Noise => Math.Sqrt(variances.Noise);

    /// <summary>The root mean square of the residuals.</summary>
    public double Misfit => Vectors.Norm(Hypothesis.Residuals) / Math.Sqrt(Measurement.Count);

    /// <summary>The values that the fit leaves over to judge it by.</summary>
    public double Spare => Measurement.Count - Evidence.Taken;

    /// <summary>
    /// Whether those are so many that a score test finds whatever a new fit would. With fewer, a misfit passes for noise.
    /// </summary>
    public bool ScoresAreSharp => Spare > SpareForSharpScores;

    /// <summary>The effects that are being fitted.</summary>
    public Effect[] Effects => slopes.Effects;

    public void Step()
    {
        double noiseBefore = variances.Noise;
        Linearize();
        ChooseVariances();
        double fall = Move();
        Change = ++Steps <= Opening ? double.PositiveInfinity : Math.Max(fall, Math.Abs(Math.Log(variances.Noise / noiseBefore)));
        heat *= Cooling;
    }

    /// <summary>A copy that goes on with other readings of the same experiment.</summary>
    public GaussNewton On(Measurement measurement)
    {
        Observations observations = Hypothesis.Observations.With([.. Hypothesis.Coefficients.Terms], measurement);
        GaussNewton copy = Restarted(new Hypothesis(observations, Hypothesis.Coefficients), Effects);
        copy.basis = RowBasis.For(measurement);
        return copy;
    }

    /// <summary>A copy that goes on with these effects free, and with the others absent.</summary>
    public GaussNewton Fitting(Effect[] effects)
    {
        Coefficients coefficients = Hypothesis.Coefficients.Copy();
        foreach (int place in Measurement.Instrument.Effects.Except(effects).SelectMany(Measurement.Instrument.PlacesOf))
            coefficients.Terms[place] = 0;
        Observations observations = Hypothesis.Observations;
        if (!coefficients.Terms.SequenceEqual(observations.Terms))
            observations = observations.With([.. coefficients.Terms]);
        return Restarted(new Hypothesis(observations, coefficients), effects);
    }

    /// <summary>Holds the noise at the stated level from now on, unless the data speak very strongly for a higher one.</summary>
    public void WeighStatedNoise()
    {
        const double VeryStrong = 15;
        var (least, most) = Bounds(trustNoise: true);
        Evidence held = new Evidence(Evidence.Model, variances.Clamp(least, most)).Improve(least, most, steps: 8);
        if (variances.Noise < Leeway * Leeway * held.Variances.Noise || held.Deviance < Evidence.Deviance + VeryStrong)
            (TrustsNoise, Change, frozenFrom) = (true, double.PositiveInfinity, Math.Max(frozenFrom, Steps + StepsToFreeze / 2));
    }

    /// <summary>Lets the data choose the noise again.</summary>
    public void DoubtStatedNoise() => (TrustsNoise, Change, frozenFrom) = (false, double.PositiveInfinity, Steps + StepsToFreeze / 2);

    private GaussNewton Restarted(Hypothesis hypothesis, Effect[] effects)
    {
        var copy = (GaussNewton)MemberwiseClone();
        (copy.Hypothesis, copy.slopes) = (hypothesis, new EffectSlopes(hypothesis, effects));
        (copy.Change, copy.overshot, copy.frozenFrom) = (double.PositiveInfinity, false, Steps + StepsToFreeze);
        return copy;
    }

    private void Linearize()
    {
        var (least, most) = Bounds(TrustsNoise);
        variances = variances.Clamp(least, most);
        slopes = slopes.At(Hypothesis);
        double pull = GainPull();
        var jacobian = new Jacobian(Hypothesis, slopes, Graininess(), GainSteps(pull));
        basis = basis.Spanning(jacobian, variances, new SeededRandom(Steps, RandomStream.Sketch));
        Evidence = new Evidence(new Linearization(jacobian, basis, variances, pull), variances);
    }

    /// <summary>A count of N·p spins has a relative variance of 1/(N·p). It is held below 1 where less than one spin is expected.</summary>
    private double[] Graininess() =>
        Array.ConvertAll(Hypothesis.Exponential([.. Hypothesis.SmoothField]), mass => 1 / (mass + variances.Speckle));

    private void ChooseVariances()
    {
        var (least, most) = Bounds(TrustsNoise);
        Evidence = Evidence.Improve(least, most, steps: Steps < frozenFrom ? 2 : 0);
        variances = Evidence.Variances;
    }

    /// <summary>
    /// Takes the step, and returns by how much it lowered the cost. Full steps and the variances can chase each other back and forth
    /// around the optimum, so a step after one that raised the deviance is halved.
    /// </summary>
    private double Move()
    {
        (Hypothesis, double fall) = new LineSearch(Evidence).Run(firstLength: overshot ? 0.5 : 1);
        double before = Deviance;
        Deviance = Evidence.Model.Jacobian.Cost(Hypothesis, variances) + Evidence.LogDeterminant;
        overshot = Deviance > before && Change < Near;
        return fall;
    }

    /// <summary>
    /// A flatter distribution at a higher gain gives much the same signals for a smaller penalty, so the most probable fit alone
    /// would raise the gain. The evidence does not: its log det S grows by 2·log(gain) for each degree of freedom that the
    /// distribution takes.
    /// </summary>
    private double GainPull() => !Measurement.Options.Calibrate || Steps < Opening ? 0
        : Math.Max(0, Evidence.Taken - Coefficients.GainCount - Effects.Sum(effect => Measurement.Instrument.PlacesOf(effect).Length));

    /// <summary>
    /// Through the opening, while the fit is far from the signals, the gain's size stays where it began. A real part alone may show
    /// only size·cos(phase), and the pull on the size would then throw the phase past its best value unless it were damped as much.
    /// </summary>
    private (double Size, double Phase) GainSteps(double pull) => !Measurement.Options.Calibrate ? (0, 0)
        : (Steps < Opening ? 0 : 1, Measurement.Signals.RealOnly ? 1 / Math.Sqrt(1 + pull) : 1);

    private (Variances Least, Variances Most) Bounds(bool trustNoise)
    {
        var (least, most) = Steps < Opening ? (Variances.Initial, Variances.Initial) : (Variances.Least, Variances.Most);
        if (Measurement.Options.PenaltyWeight is double weight && Steps >= Opening)
            (least, most) = (least with { Ripple = 1 / weight }, most with { Ripple = 1 / weight });
        double floor = Math.Max(Measurement.StatedNoise ?? 0, NoiseFloor * Hypothesis.Gain.Magnitude);
        double noise = Math.Max(floor * floor, trustNoise ? 0 : Math.Max(heat, LeastShareOfMisfit * Misfit * Misfit));
        return (least with { Noise = noise }, most with { Noise = trustNoise ? noise : Variances.Most.Noise });
    }
}
