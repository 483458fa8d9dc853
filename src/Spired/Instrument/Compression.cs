namespace Spired;

/// <summary>
/// The amplifier gives u·(1 − c·x − b·x·(1 − x)) for u, where x = (|u|/u_top)² and u_top is the design's strongest field.
/// The size c is the loss at u_top. The bend b allows for the next order, which for a tanh amplifier is 1.2·c².
/// </summary>
internal sealed class Compression() : Effect("compression", "compression", "Share of the strongest field lost to compression")
{
    private const double SizeScale = 0.04, BendScale = 0.002;

    /// <summary>Pulses whose amplitudes all lie within this ratio are compressed alike, and that only shifts α.</summary>
    private const double SameAmplitude = 0.9;

    internal override string Cause => "an amplifier that compresses the strong pulses";

    internal override double[] Scales(Design design)
    {
        double weakHz = SameAmplitude * Playback.StrongestHz(design);
        return design.Shots.SelectMany(shot => shot.Segments).Any(segment => segment.FieldHz > 0 && segment.FieldHz < weakHz)
            ? [SizeScale, BendScale]
            : [];
    }

    internal override Playback Apply(Playback playback, double[] terms)
    {
        double topHz = Playback.StrongestHz(playback.Design), size = terms[0], bend = terms.ElementAtOrDefault(1);
        return playback.WithPulses(segments => segments.Select(segment =>
        {
            double x = topHz > 0 ? Math.Pow(segment.FieldHz / topHz, 2) : 0, factor = 1 - size * x - bend * x * (1 - x);
            return segment with { UxHz = factor * segment.UxHz, UyHz = factor * segment.UyHz };
        }));
    }

    internal override Playback Impose(Playback playback, double size)
    {
        InputException.ThrowIf(!(Math.Abs(size) < 1), $"The compression is a share between -1 and 1, such as 0.03 for 3%, not {size}.");
        return base.Impose(playback, size);
    }
}
