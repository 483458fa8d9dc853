namespace Spired;

/// <summary>T2. Its term is added to the design's own rate 1/T2, so a stated time is corrected and an unstated one is found.</summary>
internal sealed class TransverseRelaxation() : Effect("relaxation", "t2_s", "Transverse relaxation time T2 (s)")
{
    internal override string Cause => "relaxation that the design does not state, or states wrongly";

    /// <summary>A signal that decays by much more than e² within a shot is seldom overlooked.</summary>
    public static double RateScale(Design design) => 2 / Playback.LongestS(design);

    /// <summary>A rate below zero is no relaxation. It counts only as evidence that a stated time is too short.</summary>
    public static Estimate? TimeOf(double? statedS, double term, double reach)
    {
        double stated = 1 / statedS ?? 0, rate = stated + term;
        static double Time(double rate) => rate > 0 ? 1 / rate : double.PositiveInfinity;
        return rate <= 0 && stated == 0 ? null : new(Time(rate), Time(rate + reach), rate > reach ? Time(rate - reach) : null);
    }

    internal override double[] Scales(Design design) => [RateScale(design)];

    internal override Playback Apply(Playback playback, double[] terms) => playback with { Rate2 = playback.Rate2 + terms[0] };

    internal override Playback Impose(Playback playback, double size) => playback with { Rate2 = 1 / InputException.Positive(size, "T2") };

    internal override Estimate? SizeOf(Design design, double term, double reach) => TimeOf(design.Problem.Relaxation?.T2S, term, reach);
}
