namespace Spired;

/// <summary>T1 during the pulses. Its term is added to the design's own rate 1/T1.</summary>
internal sealed class LongitudinalRelaxation() : Effect("relaxation", "t1_s", "Longitudinal relaxation time T1 (s)")
{
    internal override string Cause => T2.Cause;

    /// <summary>T1 is usually the longer time, so a decay that either could explain is put down to T2.</summary>
    internal override double[] Scales(Design design) => [TransverseRelaxation.RateScale(design) / 2];

    internal override Playback Apply(Playback playback, double[] terms) => playback with { Rate1 = playback.Rate1 + terms[0] };

    /// <summary>No sample has a T2 of more than twice its T1.</summary>
    internal override Effect? Needs(Design design) => design.Problem.Relaxation is null ? T2 : null;

    internal override Playback Impose(Playback playback, double size)
    {
        var times = new Relaxation(size, playback.Rate2 > 0 ? 1 / playback.Rate2 : 2 * size);
        return playback with { Rate1 = 1 / times.T1S, Rate2 = 1 / times.T2S };
    }

    internal override Estimate? SizeOf(Design design, double term, double reach) =>
        TransverseRelaxation.TimeOf(design.Problem.Relaxation?.T1S, term, reach);
}
