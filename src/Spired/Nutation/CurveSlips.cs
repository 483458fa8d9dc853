using static System.FormattableString;

namespace Spired;

/// <summary>Signs that a nutation curve is not what its user takes it for. Such a curve may fit well, and give a wrong field.</summary>
internal static class CurveSlips
{
    /// <summary>No spin nutates for longer than this, whereas micro- or milliseconds that were typed as seconds mostly exceed it.</summary>
    private const double LongestPlausibleS = 1;

    /// <summary>
    /// Fields that are spread evenly down to zero give (1 − cos θ)/θ, which never turns negative either. But its second lobe has only
    /// 0.3 of the first one's height, whereas that of a probe's magnitudes has well over this share.
    /// </summary>
    private const double HighLobe = 0.5;

    public static IEnumerable<Warning> In(IReadOnlyList<Segment> pulses, Signals signals)
    {
        double longestS = pulses.Max(pulse => pulse.DurationS);
        if (longestS > LongestPlausibleS)
        {
            yield return new Warning("pulses_last_seconds", Invariant($"The longest pulse lasts {longestS:G4} s. Lengths are read as ")
                + "seconds, so if yours are in micro- or milliseconds, convert them.", ("longest_s", longestS));
        }
        var byAngle = signals.Readings.OrderBy(reading => pulses[reading.ShotIndex].FieldHz * pulses[reading.ShotIndex].DurationS);
        if (signals.Readings.All(reading => reading.Value is { Real: >= 0, Imaginary: 0 })
            && HasSecondHighLobe([.. byAngle.Select(reading => reading.Value.Real)]))
        {
            yield return new Warning("magnitude_curve", "The curve rises again where it should turn negative, as magnitudes do. Phase "
                + "every spectrum alike, so that the integrals keep their sign, or give the raw data.");
        }
    }

    /// <summary>The trough between must be clearly lower, so that noise on a slow flank does not count as a lobe.</summary>
    private static bool HasSecondHighLobe(double[] curve)
    {
        double high = HighLobe * curve.Max(), low = high * 2 / 3;
        return curve.SkipWhile(value => value < high).SkipWhile(value => value > low).Any(value => value > high);
    }
}
