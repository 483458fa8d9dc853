namespace Spired;

/// <summary>Which RF fields (ux, uy) the amplitude limit admits.</summary>
public enum AmplitudeBound
{
    /// <summary>|ux| and |uy| each within the limit, as in the paper.</summary>
    Box,

    /// <summary>√(ux² + uy²) within the limit.</summary>
    Disc,

    /// <summary>|ux| within the limit, and uy = 0.</summary>
    X,
}

/// <summary>The pulses that the hardware and the sample allow.</summary>
public sealed record PulseLimits
{
    /// <summary>Limits from the largest RF amplitude and the longest total duration of one shot's pulse.</summary>
    /// <exception cref="InputException">A limit is not positive and finite.</exception>
    public PulseLimits(double maxAmplitudeHz, double maxDurationS, AmplitudeBound bound = AmplitudeBound.Box)
    {
        MaxAmplitudeHz = InputException.Positive(maxAmplitudeHz, "The maximum amplitude (um)");
        MaxDurationS = InputException.Positive(maxDurationS, "The maximum duration (tf)");
        InputException.ThrowIf(!Enum.IsDefined(bound), $"The bound must be box, disc or x, not {bound}.");
        Bound = bound;
    }

    /// <summary>The paper's u_m, in Hz.</summary>
    public double MaxAmplitudeHz { get; }

    /// <summary>The paper's t_f, in seconds. Readout time comes on top.</summary>
    public double MaxDurationS { get; }

    /// <summary>How the amplitude limit applies to ux and uy.</summary>
    public AmplitudeBound Bound { get; }

    /// <summary>The strongest admissible field: the box's corner, or the limit itself.</summary>
    internal double MaxFieldHz => Bound == AmplitudeBound.Box ? Math.Sqrt(2) * MaxAmplitudeHz : MaxAmplitudeHz;
}
