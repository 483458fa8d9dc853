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

    internal void Validate()
    {
        InputException.NotNegative(Noise, "The noise");
        InputException.Positive(Gain, "The gain");
        InputException.Finite(PhaseDeg, "The phase");
        InputException.ThrowIf(Spins < 1, $"The number of spins must be at least 1, not {Spins}.");
    }
}
