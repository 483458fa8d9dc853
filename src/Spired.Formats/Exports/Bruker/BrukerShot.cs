namespace Spired.Formats;

/// <summary>A shot as a console plays it.</summary>
/// <param name="Number">Its place in the design, from 1.</param>
/// <param name="DurationS">The length of its pulse.</param>
/// <param name="Pulse">The pulse, in the fewest points that the raster allows.</param>
internal sealed record BrukerShot(int Number, double DurationS, SampledPulse Pulse)
{
    public string Name => FormattableString.Invariant($"shot_{Number:D4}");

    public bool IsShaped => Pulse.Runs.Length > 1;

    /// <summary>Whether it is one constant field. A shot without any field is neither this nor shaped.</summary>
    public bool IsRectangular => Pulse.Runs is [{ FieldHz: > 0 }];

    public static BrukerShot[] All(Design pulses, double rasterS) =>
    [
        .. pulses.Shots.Select(shot => SampledPulse.Of(shot, rasterS))
            .Select((pulse, place) => new BrukerShot(place + 1, Raster.Seconds(pulse.Points, rasterS), pulse.Shortest())),
    ];
}
