namespace Spired;

/// <summary>How FIDs are reduced to readings.</summary>
public sealed record FidOptions
{
    /// <summary>The full width to keep around the middle of the grid's offsets, in Hz, or null for that of the grid's cells.</summary>
    public double? BandHz { get; init; }

    /// <summary>
    /// Whether a spin's line shows at minus its offset, as on an instrument with the opposite sense of rotation. The band is then
    /// mirrored, and the readings stay as recorded.
    /// </summary>
    public bool MirroredSpectrum { get; init; }
}
