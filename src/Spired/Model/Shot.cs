using System.Collections.Immutable;

namespace Spired;

/// <summary>A stretch of constant RF field. +ux turns z towards −y.</summary>
/// <param name="UxHz">The nominal field along x, in Hz.</param>
/// <param name="UyHz">The nominal field along y, in Hz.</param>
/// <param name="DurationS">How long it lasts, in seconds.</param>
public readonly record struct Segment(double UxHz, double UyHz, double DurationS)
{
    /// <summary>The strength of the field, whatever its phase.</summary>
    public double FieldHz => double.Hypot(UxHz, UyHz);
}

/// <summary>One experiment from equilibrium: a pulse of one or more segments, then one or more readings.</summary>
public sealed class Shot
{
    /// <summary>A shot from its segments and its readout times. Without readout times it is read once, as the pulse ends.</summary>
    /// <exception cref="InputException">It has no segment or no reading, or a value is not finite, or a time is negative.</exception>
    public Shot(IEnumerable<Segment> segments, IEnumerable<double>? readoutS = null)
    {
        Segments = [.. segments];
        ReadoutS = readoutS is null ? [0.0] : [.. readoutS];
        InputException.ThrowIf(Segments.IsEmpty, $"A shot needs at least one segment.");
        InputException.ThrowIf(ReadoutS.IsEmpty, $"A shot needs at least one readout time.");
        foreach (var segment in Segments)
        {
            InputException.Finite(segment.UxHz, "ux_hz");
            InputException.Finite(segment.UyHz, "uy_hz");
            DurationS += InputException.NotNegative(segment.DurationS, "duration_s");
        }
        foreach (double time in ReadoutS)
            InputException.NotNegative(time, "readout_s");
    }

    /// <summary>The pulse, in the order played.</summary>
    public ImmutableArray<Segment> Segments { get; }

    /// <summary>The times of the readings, in seconds from the end of the pulse.</summary>
    public ImmutableArray<double> ReadoutS { get; }

    /// <summary>The length of the pulse, in seconds, without the readout.</summary>
    public double DurationS { get; }
}
