using System.Collections.Immutable;

namespace Spired;

/// <summary>A nutation experiment whose FIDs were already integrated: one reading for each pulse.</summary>
/// <param name="signals">The readings.</param>
/// <param name="durationsS">The length of each shot's pulse in seconds, where the data hold them.</param>
public sealed class NutationCurve(Signals signals, IEnumerable<double>? durationsS = null)
{
    /// <summary>The readings.</summary>
    public Signals Signals { get; } = signals;

    /// <summary>The length of each shot's pulse, in seconds. Empty where the data do not hold them.</summary>
    public ImmutableArray<double> DurationsS { get; } = [.. durationsS ?? []];
}
