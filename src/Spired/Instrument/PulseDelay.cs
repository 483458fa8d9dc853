namespace Spired;

/// <summary>The field comes on late, so every pulse loses a fixed time at its start. A negative delay lengthens the pulses.</summary>
internal sealed class PulseDelay() : Effect("delay", "pulse_delay_s", "Time by which every pulse is short (s)")
{
    private const double ScaleTurns = 0.2;

    internal override string Cause => "pulses that rise late, and so are all shorter than programmed";

    internal override double[] Scales(Design design) => [ScaleTurns / Playback.StrongestHz(design)];

    internal override Playback Apply(Playback playback, double[] terms) => playback.WithPulses(segments => Shortened(segments, terms[0]));

    private static IEnumerable<Segment> Shortened(IEnumerable<Segment> segments, double delayS)
    {
        bool started = false;
        foreach (Segment segment in segments)
        {
            started |= segment.FieldHz > 0 && segment.DurationS > 0;
            double lostS = started ? Math.Min(delayS, segment.DurationS) : 0;
            delayS -= lostS;
            yield return segment with { DurationS = segment.DurationS - lostS };
        }
    }
}
