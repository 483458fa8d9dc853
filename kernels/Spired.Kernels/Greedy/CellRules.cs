namespace Spired.Kernels;

/// <summary>One cell's limits and tolerances, with the decisions of GRA and OGRA that go by them. Every back end runs this code.</summary>
internal record struct CellRules
{
    /// <summary>Gram–Schmidt leaves about 1e-9 of an element that lies inside the span of the chosen ones. This is its square.</summary>
    private const double Dependent = 1e-18;

    public Pulse Limit;
    public Damping Damping;

    /// <summary>The hardware's time step, or 0, and the longest duration on it.</summary>
    public double RasterS, LongestOnRasterS;

    public double Tol1, Tol2, TolSvd;
    public int Iterations, MostShots;

    /// <summary>The steps before this one are replayed from an earlier run.</summary>
    public int FirstLiveStep;

    /// <summary>1 or 0, since devices disagree on the size of a bool.</summary>
    public int Orthonormalizes;

    /// <summary>GRA gives every element a pulse, in order.</summary>
    public readonly GreedyStep GraStep(int k, int elements) => new()
    {
        Outcome = k < Iterations ? StepOutcome.NewPulse
            : Iterations == elements ? StepOutcome.EveryElementChosen
            : StepOutcome.IterationLimit,
        Position = k,
        EarlierShots = k,
    };

    /// <summary>OGRA takes the worst fitted element without a new pulse, as long as its squared signal is above tol2.</summary>
    public readonly GreedyStep OgraStep(int k, GreedyStep last, Ranked worstFitted, int refreshPeriod)
    {
        if (last.HasStopped)
            return last;
        var step = new GreedyStep { Position = worstFitted.Number, Value = worstFitted.Score, EarlierShots = last.Shots };

        // A screen that is refreshed in this step has nothing left to take in.
        if (k % refreshPeriod != 0)
        {
            step.UnseenPulses = last.HasPulse ? 1 : last.UpdatesScreen ? 0 : last.UnseenPulses;
            step.UnseenChoices = last.ChoiceSlot + 1;
        }
        step.Outcome = worstFitted.Score < 0 ? StepOutcome.EveryElementChosen
            : k == Iterations ? StepOutcome.IterationLimit
            : worstFitted.Score > Tol2 ? StepOutcome.NoPulseNeeded
            : last.Shots == MostShots ? StepOutcome.ShotLimit
            : StepOutcome.NewPulse;
        return step;
    }

    /// <summary>The step with the local maximum that its search has picked. One that is not above tol1 ends the design.</summary>
    public readonly GreedyStep Found(GreedyStep step, GreedyStep maximum, double screened)
    {
        step.Outcome = maximum.Value <= Tol1 ? StepOutcome.NoPulseHelps : StepOutcome.NewPulse;
        step.Position = maximum.Position;
        step.Value = maximum.Value;
        step.Screened = screened;
        step.FieldHz = maximum.FieldHz;
        step.DurationS = maximum.DurationS;

        // Rounding to the raster at once lets the later pulses make up for it. A pulse of no length would waste its shot.
        if (RasterS > 0)
        {
            double ticks = maximum.DurationS / RasterS;
            double wholeTicks = Math.Max(ticks - Turns.Fraction(new Scalar(ticks)).Value, 1);
            step.DurationS = Math.Min(wholeTicks * RasterS, LongestOnRasterS);
        }
        return step;
    }

    /// <summary>
    /// What an element's squared signals are multiplied by, from the squared lengths of its part outside the span of the chosen
    /// elements and of the whole. A defect does not change when chosen elements are added to its element, so orthonormalizing only
    /// scales it. A dependent element gets 0, and is never chosen.
    /// </summary>
    public readonly double Emphasis(double outside, double whole) =>
        outside <= Dependent * whole ? 0 : Orthonormalizes != 0 ? 1 / outside : 1;

    /// <summary>An element as a contender, by a squared signal of its defect. A dependent one ranks below all others.</summary>
    public static Ranked Contender(int position, double squaredSignal, double emphasis) =>
        new(emphasis > 0 ? Math.Max(squaredSignal, 0) * emphasis : -1, position);
}
