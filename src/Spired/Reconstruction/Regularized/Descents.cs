using System.Numerics;

namespace Spired;

/// <summary>Starts descents and runs them through their stages, within the cap on their steps.</summary>
internal sealed class Descents(ReconstructionOptions options, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
{
    /// <summary>The fall in deviance that counts as a much better fit.</summary>
    public const double Decisive = 20;

    /// <summary>A <see cref="GaussNewton.Change"/> below this ends a descent.</summary>
    private const double Settled = 0.03;

    /// <summary>A rise in the deviance by this much, over steps that are all small, ends it too.</summary>
    private const double PastPeak = 2;

    /// <summary>Below this change, or after this many steps, a descent is good enough to compare with others.</summary>
    private const double Rough = 0.3;
    private const int RoughSteps = 25;

    /// <summary>After this many steps, only so many of the best starts finish the opening.</summary>
    private const int HeatSteps = 4, Finalists = 3;

    /// <summary>The fewest readings to choose a model on. A grid of more points gets one for each.</summary>
    private const int FewestReadings = 100;

    /// <summary>The gains to start from, in units of the largest signal. Pulses that dephase a sample leave even that one small.</summary>
    private static readonly double[] GainSizes = [1.2, 4];

    private const int UsualCap = 300;

    private int stepsTaken;

    public int MaxSteps { get; } = options.MaxIterations ?? UsualCap;

    /// <summary>The opening steps from each gain that is worth trying, on an ideal instrument.</summary>
    public GaussNewton Open(Measurement measurement, FineGrid fine)
    {
        var observations = new Observations(measurement, fine, new double[measurement.Instrument.Count]);
        GaussNewton[] leaders = [.. StartingGains(observations)
            .Select(gain => Run(new GaussNewton(observations, gain), descent => descent.Steps >= HeatSteps))
            .OrderBy(descent => descent.Deviance).Take(Finalists)];
        return leaders.Select(FinishOpening).MinBy(descent => descent.Deviance)!;
    }

    /// <summary>A rough fit on another grid, starting from the gain and the instrument of this one.</summary>
    public GaussNewton Regrid(GaussNewton known, FineGrid fine)
    {
        Measurement measurement = known.Measurement;
        var observations = new Observations(PartOf(measurement), fine, [.. known.Hypothesis.Coefficients.Terms]);
        GaussNewton fit = Roughly(FinishOpening(new GaussNewton(observations, known.Hypothesis.Gain)).Fitting(known.Effects));
        return fit.Measurement == measurement ? fit : Roughly(fit.On(measurement));
    }

    /// <summary>Enough of the readings to choose a model on. Under a tight cap, steps are not spent on a part.</summary>
    public Measurement PartOf(Measurement measurement) => options.MaxIterations < UsualCap
        ? measurement
        : measurement.Thinned(Math.Max(FewestReadings, measurement.Design.Problem.Grid.Count));

    public GaussNewton Roughly(GaussNewton descent)
    {
        int last = descent.Steps + RoughSteps;
        return Run(descent, _ => descent.Change < Rough || descent.Steps >= last);
    }

    /// <summary>Returns whether the fit settles within the cap. A stated noise is kept only if the residuals bear it out.</summary>
    public bool Finish(GaussNewton descent)
    {
        if (descent.Measurement.StatedNoise is not null)
            descent.WeighStatedNoise();
        bool settled = Settle(descent);
        if (!descent.TrustsNoise || descent.Misfit < GaussNewton.Leeway * descent.Noise)
            return settled;
        descent.DoubtStatedNoise();
        return Settle(descent);
    }

    /// <summary>
    /// An unknown phase is tried in each quadrant, counted from the phase of the signals' squares so that the same descents are
    /// made whatever the receiver's phase. A real part alone has no phase, so there it counts from that of the model's squares.
    /// </summary>
    private static Complex[] StartingGains(Observations observations)
    {
        Measurement measurement = observations.Measurement;
        if (!measurement.Options.Calibrate)
            return measurement.KnownGains;
        double phase = measurement.Signals.RealOnly
            ? -Measurement.AxisOf(Hypothesis.Flat(observations, 1).Mean)
            : Measurement.AxisOf(measurement.Values);
        return [.. from size in GainSizes
                   from quadrant in Enumerable.Range(0, 4)
                   select Complex.FromPolarCoordinates(size, phase + quadrant * Math.PI / 2)];
    }

    /// <summary>
    /// Steps until nothing changes, or until the evidence has passed its peak. From there the most probable distribution only creeps
    /// on into spikes, which fit no better.
    /// </summary>
    private bool Settle(GaussNewton descent)
    {
        double lowest = double.PositiveInfinity;
        bool IsSettled(GaussNewton _)
        {
            lowest = descent.Change < Rough ? Math.Min(lowest, descent.Deviance) : double.PositiveInfinity;
            return descent.Change < Settled || descent.Deviance > lowest + PastPeak;
        }
        return IsSettled(Run(descent, IsSettled));
    }

    private GaussNewton FinishOpening(GaussNewton descent) => Run(descent, _ => descent.Steps >= GaussNewton.Opening);

    private GaussNewton Run(GaussNewton descent, Func<GaussNewton, bool> done)
    {
        // How many descents a reconstruction needs is not known beforehand. This many steps is usual.
        const int UsualSteps = 200;
        while (descent.Steps < MaxSteps && !done(descent))
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(new ProgressUpdate("Reconstructing", stepsTaken, Math.Max(UsualSteps, ++stepsTaken * 9 / 8)));
            descent.Step();
        }
        return descent;
    }
}
