using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>A constant pulse along x. Its phase would only turn the signal, so searches leave it out.</summary>
internal readonly record struct Pulse(double FieldHz, double DurationS);

/// <summary>A pulse with its value of the discriminatory objective.</summary>
internal readonly record struct Scored(Pulse Pulse, double Value);

/// <summary>
/// Pulses within a limit, on lines of equal field and evenly spaced durations. Each follows from its number, which is
/// duration·Lines + line, so that no list of them crosses to a device. A row of signals holds x for all of them, and then y.
/// </summary>
/// <param name="Lines">How many lines; a multiple of <see cref="Simd.Group"/>.</param>
/// <param name="Limit">The strongest field and the longest duration.</param>
/// <param name="FieldShift">A number in [0, 1) that picks one of many such sets.</param>
/// <param name="DurationShift">Another.</param>
internal readonly record struct Candidates(int Lines, Pulse Limit, double FieldShift, double DurationShift)
{
    /// <summary>The pulses on a line. Starting a line costs as much as some twenty of them.</summary>
    public const int Durations = 64;

    /// <summary>Candidates are dealt to the climbs this many at a time, which is what a GPU reads at once.</summary>
    private const int Hand = 4;

    /// <summary>The golden and silver ratios, whose multiples fill an interval most evenly, and independently of each other.</summary>
    private const double FieldStep = 0.6180339887498949, StartStep = 0.41421356237309515;

    /// <summary>
    /// Local maxima crowd together in proportion to the duration. Lines start anywhere in this leading share of the longest
    /// duration, and all run to its end, which makes candidates do about the same.
    /// </summary>
    private const double LatestStart = 0.75;

    public int Count => Lines * Durations;

    /// <summary>The number of the candidate at this place among those dealt to one of several climbs. It may be past the last.</summary>
    public static int Dealt(int place, int climb, int climbs) => (place / Hand * climbs + climb) * Hand + place % Hand;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Line<T>(T line, out T fieldHz, out T firstS, out T stepS) where T : struct, ILane<T>
    {
        fieldHz = T.Of(Limit.FieldHz) * Spread(line, FieldStep, FieldShift);
        firstS = T.Of(LatestStart * Limit.DurationS) * Spread(line, StartStep, DurationShift);
        stepS = (T.Of(Limit.DurationS) - firstS) * T.Of(1 / (Durations - 0.5));
    }

    public Pulse At(int number)
    {
        Line(new Scalar(number % Lines), out Scalar fieldHz, out Scalar firstS, out Scalar stepS);
        return new Pulse(fieldHz.Value, firstS.Value + number / Lines * stepS.Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Spread<T>(T number, double step, double shift) where T : struct, ILane<T> =>
        Turns.Fraction(T.Fma(number, T.Of(step), T.Of(shift))) + T.Of(0.5);
}
