using System.Collections.Immutable;

namespace Spired;

/// <summary>What stands between a sample and its signals. By default nothing does, and they are exact.</summary>
public sealed record SimulationOptions
{
    /// <summary>The noise on each of x and y, for a signal of at most 1. <see cref="Gain"/> amplifies it with the signal.</summary>
    public double Noise { get; init; }

    /// <summary>The same seed gives the same noise and the same finite sample.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>A finite number of spins to draw from the sample, or null to weigh each by its exact probability.</summary>
    public int? Spins { get; init; }

    /// <summary>The receiver's gain.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>The receiver's phase in degrees, by which it turns x towards y.</summary>
    public double PhaseDeg { get; init; }

    /// <summary>The effects of the instrument, each with its size in the unit of its key.</summary>
    public IReadOnlyDictionary<Effect, double> Effects { get; init; } = ImmutableDictionary<Effect, double>.Empty;

    /// <summary>How the receiving coil weighs the spins. The whole sample still gives a signal of at most 1.</summary>
    public Reception Receive { get; init; }

    /// <summary>Whether the receiver records x − iy.</summary>
    public bool Conjugate { get; init; }

    /// <summary>
    /// Whether spins turn the other way about every field, so that one at Δ gives minus the model's signal for −Δ.
    /// Together with <see cref="Conjugate"/>, this is a transmitter whose phase runs the other way.
    /// </summary>
    public bool MirrorOffsets { get; init; }

    internal void Validate()
    {
        InputException.ThrowIf(!Enum.IsDefined(Receive), $"The reception must be uniform or reciprocal, not {Receive}.");
        InputException.NotNegative(Noise, "The noise");
        InputException.Positive(Gain, "The gain");
        InputException.Finite(PhaseDeg, "The phase");
        InputException.ThrowIf(Spins < 1, $"The number of spins must be at least 1, not {Spins}.");
    }
}
