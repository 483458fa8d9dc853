using System.Collections.Immutable;

namespace Spired;

/// <summary>A design, how good it is, and how it came about.</summary>
public sealed class DesignResult
{
    internal DesignResult(Design design, DesignOptions options, DesignQuality quality, string stopReason, string backend)
    {
        (Design, Options, Quality, StopReason, Backend) = (design, options, quality, stopReason, backend);
    }

    /// <summary>The shots.</summary>
    public Design Design { get; }

    /// <summary>The options that produced them.</summary>
    public DesignOptions Options { get; }

    /// <summary>What they can resolve.</summary>
    public DesignQuality Quality { get; }

    /// <summary>Why the algorithm stopped, in words.</summary>
    public string StopReason { get; }

    /// <summary>The back end that did the work.</summary>
    public string Backend { get; }

    /// <summary>What the user should know before relying on the design.</summary>
    public ImmutableArray<string> Warnings => [.. WarningDetails.Select(warning => warning.Message)];

    /// <summary>The same warnings, each with its stable code and its figures.</summary>
    public ImmutableArray<Warning> WarningDetails { get; internal init; } = [];
}
