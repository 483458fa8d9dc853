using System.Collections.Immutable;
using System.Numerics;

namespace Spired;

/// <summary>The readings that an experiment's FIDs hold.</summary>
public sealed class FidReadings
{
    internal FidReadings(Design design, Signals signals, Complex receiverConstant, IEnumerable<Warning> warnings) =>
        (Design, Signals, ReceiverConstant, Warnings) = (design, signals, receiverConstant, [.. warnings]);

    /// <summary>The design to reconstruct with: the one given, with the pulse lengths and powers that the experiment recorded.</summary>
    public Design Design { get; }

    /// <summary>The readings in the receiver's units, each with its noise.</summary>
    public Signals Signals { get; }

    /// <summary>The constant that the receiver added to every point, and that was taken off. Zero where there was none.</summary>
    public Complex ReceiverConstant { get; }

    /// <summary>What the user should know about the data. Empty for sound ones.</summary>
    public ImmutableArray<Warning> Warnings { get; }
}
