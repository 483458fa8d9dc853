namespace Spired;

/// <summary>What a nutation experiment may not say itself. None of it is needed for one that records its pulse lengths.</summary>
public sealed record NutationOptions
{
    /// <summary>The lengths of the first and the last pulse, in seconds. The others are evenly spaced between them.</summary>
    public (double First, double Last)? DurationsS { get; init; }

    /// <summary>The pulses, of one segment each and with their nominal fields. They may differ in amplitude as well as in length.</summary>
    public IReadOnlyList<Shot>? Pulses { get; init; }

    /// <summary>
    /// Where the line is, in Hz from the carrier. In FIDs the strongest line near there is taken, or without this the strongest of all.
    /// A curve is otherwise taken to be on resonance.
    /// </summary>
    public double? LineHz { get; init; }

    /// <summary>The full width to keep of each FID around the line, in Hz, or null for one that suits the line's width.</summary>
    public double? BandHz { get; init; }

    /// <summary>What is known of the instrument and the noise. The solver is always the regularized one, and always calibrates.</summary>
    public ReconstructionOptions Reconstruction { get; init; } = new();
}
