namespace Spired.Formats;

/// <summary>What raw data may not say themselves, and what they are checked against.</summary>
public sealed record RawDataOptions
{
    /// <summary>The time from one point to the next, in seconds. It says that an array holds FIDs, and overrides a file's own.</summary>
    public double? DwellS { get; init; }

    /// <summary>The time from the end of each pulse to the start of its acquisition, in seconds. It overrides the data's own.</summary>
    public double? DeadTimeS { get; init; }

    /// <summary>The design that the data should belong to. A fingerprint in them is compared with its own.</summary>
    public Design? Design { get; init; }

    /// <summary>The record of that design's export. A scanner's data take their timing from it, and are checked by its signature.</summary>
    public ExportRecord? Export { get; init; }

    /// <summary>The variable to take from a .mat file, or null for "fids", "signals" or the only one.</summary>
    public string? Variable { get; init; }
}
