namespace Spired.Kernels;

/// <summary>What a step came to. Those after <see cref="NewPulse"/> end the design, and every later step repeats them.</summary>
internal enum StepOutcome
{
    /// <summary>The pulses so far tell the step's element from the chosen ones.</summary>
    NoPulseNeeded,
    NewPulse,
    EveryElementChosen,
    IterationLimit,
    ShotLimit,
    NoPulseHelps,
}

/// <summary>One step of one cell. These records are all the state that steers a design, and all that the host sees of it.</summary>
internal record struct GreedyStep
{
    /// <summary>OGRA's screen takes in a pulse's two rows and this many choices of an element in one pass.</summary>
    public const int MostUnseenChoices = 2;

    public double FieldHz, DurationS;

    /// <summary>The squared signal of the element's defect: under the new pulse, or else under those before.</summary>
    public double Value;

    /// <summary>The largest squared signal under any candidate, before the polish.</summary>
    public double Screened;

    public StepOutcome Outcome;

    /// <summary>Where the step's element stood. It changes places with the one at the step's own number.</summary>
    public int Position;

    /// <summary>The pulses taken in earlier steps.</summary>
    public int EarlierShots;

    /// <summary>What OGRA's screen has yet to take in as the step begins: a pulse or none, and the choices since.</summary>
    public int UnseenPulses, UnseenChoices;

    public readonly Pulse Pulse => new(FieldHz, DurationS);

    public readonly bool HasPulse => Outcome == StepOutcome.NewPulse;

    public readonly bool HasStopped => Outcome > StepOutcome.NewPulse;

    public readonly int Shots => HasPulse ? EarlierShots + 1 : EarlierShots;

    public readonly bool UpdatesScreen => HasPulse || UnseenChoices == MostUnseenChoices;

    /// <summary>How many choices before this step's own the screen has yet to take in as the step ends.</summary>
    public readonly int ChoiceSlot => UpdatesScreen ? 0 : UnseenChoices;

    /// <summary>A local maximum for the element at this position, as the step would be if it were taken.</summary>
    public static GreedyStep Maximum(Scored top, Ranked start, int position, double emphasis) => new()
    {
        FieldHz = top.Pulse.FieldHz,
        DurationS = top.Pulse.DurationS,
        Value = emphasis * top.Value,
        Screened = emphasis * start.Score,
        Position = position,
    };

    public static GreedyStep Of(double[] numbers) => new()
    {
        FieldHz = numbers[0],
        DurationS = numbers[1],
        Value = numbers[2],
        Screened = numbers[3],
        Outcome = (StepOutcome)numbers[4],
        Position = (int)numbers[5],
        EarlierShots = (int)numbers[6],
        UnseenPulses = (int)numbers[7],
        UnseenChoices = (int)numbers[8],
    };

    public readonly double[] Numbers() =>
        [FieldHz, DurationS, Value, Screened, (int)Outcome, Position, EarlierShots, UnseenPulses, UnseenChoices];
}
