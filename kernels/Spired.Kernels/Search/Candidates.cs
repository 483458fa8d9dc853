using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>A constant pulse along x. Its phase would only turn the signal, so searches leave it out.</summary>
internal readonly record struct Pulse(double FieldHz, double DurationS);

/// <summary>A pulse with its value of the discriminatory objective.</summary>
internal readonly record struct Scored(Pulse Pulse, double Value);

/// <summary>Pulses spread evenly within a limit. Each follows from its number, so that no list of them crosses to a device.</summary>
/// <param name="Count">How many; a multiple of <see cref="Granule"/>.</param>
/// <param name="Limit">The strongest field and the longest duration.</param>
/// <param name="FieldShift">A number in [0, 1) that picks one of many such sets.</param>
/// <param name="DurationShift">Another.</param>
internal readonly record struct Candidates(int Count, Pulse Limit, double FieldShift, double DurationShift)
{
    public const int Granule = 256;

    /// <summary>1/ρ and 1/ρ² for the plastic number ρ: steps that fill a square as evenly as the golden ratio fills a line.</summary>
    private const double FieldStep = 0.7548776662466927, DurationStep = 0.5698402909980532;

    /// <summary>Local maxima crowd together in proportion to the duration, and the square root makes candidates do the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void At<T>(T number, out T fieldHz, out T durationS) where T : struct, ILane<T>
    {
        fieldHz = T.Of(Limit.FieldHz) * Spread(number, FieldStep, FieldShift);
        durationS = T.Of(Limit.DurationS) * T.Sqrt(Spread(number, DurationStep, DurationShift));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Spread<T>(T number, double step, double shift) where T : struct, ILane<T> =>
        Turns.Fraction(T.Fma(number, T.Of(step), T.Of(shift))) + T.Of(0.5);
}
