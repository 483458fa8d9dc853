using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>The host's side of one design by GRA or OGRA: its cell, its progress and journal, and its result.</summary>
internal sealed class GreedyDesign(DesignJob job, bool isOrdered)
{
    private readonly List<Pulse> pulses = [];
    private StepOutcome? ending;

    public DesignJob Job => job;

    public GreedyCell Cell { get; } = GreedyCells.For(job, isOrdered);

    public bool HasStopped => ending is not null;

    /// <summary>Whether the fit has ended with a factor of the whole of W.</summary>
    public bool HasWholeFactor => ending == StepOutcome.EveryElementChosen && Cell.Shape.IsCanonical;

    /// <inheritdoc cref="IGreedyBatch.InverseFactor"/>
    public Func<Matrix?>? InverseFactor { get; set; }

    public string? Backend { get; set; }

    public void Observe(int k, GreedyStep step, bool tellsListener)
    {
        if (step.HasStopped)
        {
            ending ??= step.Outcome;
            return;
        }
        if (step.HasPulse)
            pulses.Add(step.Pulse);
        job.Record(k, step.Numbers());
        if (!tellsListener)
            return;
        if (isOrdered)
        {
            job.Report("GRA", k + 1, Cell.Rules.Iterations,
                $"pulse {k + 1}: {step.FieldHz:F2} Hz for {step.DurationS:G4} s, squared signal {step.Value:G3}");
        }
        else
        {
            job.Report("OGRA", k + 1, Cell.Rules.Iterations, $"element {k + 1}: {step.Shots} pulses, squared signal {step.Value:G3}");
        }
    }

    public ChosenShots Result()
    {
        InputException.ThrowIf(pulses.Count == 0, $"OGRA found no pulse with a squared signal above tol1 = {job.Options.Greedy.Tol1}.");
        IReadOnlyList<Shot> shots = pulses.ConvertAll(ShotOf);

        // The durations are whole steps already, but for the rounding of their last digit.
        if (job.Options.RasterS is double rasterS)
            shots = Raster.Round(new Design(job.Problem, shots), rasterS).Shots;
        return new ChosenShots(shots, StopReason()) { Figures = Figures, Backend = Backend };
    }

    private Conditioning? Figures(Workers workers) =>
        InverseFactor?.Invoke() is Matrix factor ? DampedFigures.Of(factor, Cell.Rules.TolSvd, workers) : null;

    /// <summary>Phase only turns the signal, so a box is used along its diagonal, where it allows the strongest field.</summary>
    private Shot ShotOf(Pulse pulse)
    {
        PulseLimits limits = job.Problem.Limits;
        double uxHz = limits.MaxAmplitudeHz * (pulse.FieldHz / limits.MaxFieldHz);
        return new Shot([new Segment(uxHz, limits.Bound == AmplitudeBound.Box ? uxHz : 0, pulse.DurationS)]);
    }

    private string StopReason() => ending switch
    {
        StepOutcome.EveryElementChosen => isOrdered ? "every basis element has its pulse" : "every independent basis element was chosen",
        StepOutcome.IterationLimit => isOrdered ? "the limit on shots or iterations was reached" : "the limit on iterations was reached",
        StepOutcome.ShotLimit => "the limit on shots was reached",
        StepOutcome.NoPulseHelps => "no pulse tells a remaining element from the chosen ones by more than tol1",
        _ => throw new InvalidOperationException("The design has not ended."),
    };
}
