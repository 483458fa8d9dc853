namespace Spired;

/// <summary>Evenly spaced readings of the free precession, the first as the pulse ends. <see cref="At"/> takes any times.</summary>
/// <param name="Count">The readings per shot.</param>
/// <param name="DwellS">The time between them, in seconds.</param>
public sealed record Readout(int Count, double DwellS)
{
    private double[]? givenS;

    /// <summary>
    /// Readings at these times from the end of the pulse, in seconds, such as those at which an instrument can take them.
    /// </summary>
    /// <exception cref="InputException">There are none, or one is negative.</exception>
    public static Readout At(IEnumerable<double> timesS)
    {
        double[] times = [.. timesS.Select(time => InputException.NotNegative(time, "A readout time"))];
        InputException.ThrowIf(times.Length == 0, $"The readout needs at least one reading, not 0.");
        return new Readout(times.Length, (times.Max() - times.Min()) / Math.Max(1, times.Length - 1)) { givenS = times };
    }

    internal double[] Times() =>
        givenS?.Length == Count ? [.. givenS] : [.. Enumerable.Range(0, Count).Select(reading => reading * DwellS)];

    /// <summary>The count, the dwell and any times that were given. A checkpoint knows its options by this text.</summary>
    public override string ToString() => FormattableString.Invariant($"Readout {{ Count = {Count}, DwellS = {DwellS}")
        + string.Concat((givenS ?? []).Select(time => FormattableString.Invariant($", {time}"))) + " }";
}
