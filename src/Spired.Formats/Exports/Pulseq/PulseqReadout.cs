namespace Spired.Formats;

/// <summary>The one continuous ADC that follows every pulse, placed so that each reading is the middle of one of its samples.</summary>
internal sealed class PulseqReadout
{
    /// <summary>The longest ADC event that Siemens scanners take in one piece.</summary>
    public const int UsualMostSamples = 8192;

    /// <summary>A receiver's filter is flat for offsets that turn less than this from sample to sample; at 0.5 they alias.</summary>
    public const double PassedTurns = 0.25;

    /// <summary>Even a sample that is a plain average costs an offset that turns this much in it only 7e-4 of its signal.</summary>
    private const double UsualTurns = 0.02;

    /// <summary>With a dwell of this share of T2, waiting through the spare samples costs under 1% of the signal.</summary>
    private const double UsualT2s = 0.002;

    /// <summary>To keep a long readout within one ADC event, the dwell may grow until the farthest offset turns this much.</summary>
    private const double MostTurns = 0.1;

    /// <summary>The dwell for offsets near zero: a sampling rate of 10 kHz, which every scanner offers.</summary>
    private const double UsualLongestDwellS = 1e-4, UsualShortestDwellS = 2e-6;

    /// <summary>The samples after the last reading, and the fewest in all: enough to filter the signal and to measure its noise.</summary>
    private const int TrailingSamples = 16, LeastSamples = 64;

    /// <summary>The reference toolbox, like Siemens scanners, takes only multiples of this.</summary>
    private const int SamplesDivisor = 4;

    private const long MostSamples = 1 << 24;

    private readonly double firstReadingS;

    public PulseqReadout(Design design, long earliestStartUs, double? dwellS)
    {
        double[] timesS = [.. design.Shots.SelectMany(shot => shot.ReadoutS).Distinct().Order()];
        firstReadingS = timesS[0];
        double spanS = timesS[^1] - firstReadingS, spacingS = design.Shots.Min(Spacing);
        DwellNs = dwellS is { } statedS && !(spacingS < statedS)
            ? Nanoseconds(InputException.Positive(statedS, "The ADC's dwell"))
            : DividingDwellNs(spacingS, dwellS ?? UsualDwellS(design.Problem, spanS));
        double leadS = (AdcTiming.SpareSamples + 0.5) * DwellNs * 1e-9;
        StartUs = Math.Max(earliestStartUs, Raster.Steps(firstReadingS - leadS, 1e-6));
        Samples = PulseqTiming.Up(Math.Max(LeastSamples, SampleOf(timesS[^1]) + 1 + TrailingSamples), SamplesDivisor);
        InputException.ThrowIf(Samples > MostSamples,
            $"With a sample every {DwellNs * 1e-9:G3} s the readout would take {Samples:N0} samples, and the limit is {MostSamples:N0}.",
            "adc_too_long");
    }

    /// <summary>From the end of the pulse to the start of the ADC.</summary>
    public long StartUs { get; }

    public long DwellNs { get; }

    public long Samples { get; }

    public AdcTiming Adc => new((int)Samples, Raster.Seconds(DwellNs, 1e-9), TimeOfS(0));

    /// <summary>
    /// The time at which a reading is taken. All move later together where the first would come before the ADC has settled.
    /// </summary>
    public double PlayedTimeS(double designedS) => TimeOfS(SampleOf(designedS));

    /// <summary>The time between a shot's closest readings, or infinity where it has only one.</summary>
    private static double Spacing(Shot shot)
    {
        double[] timesS = [.. shot.ReadoutS.Distinct().Order()];
        return timesS.Skip(1).Zip(timesS, (later, earlier) => later - earlier).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    private static double UsualDwellS(Problem problem, double spanS)
    {
        double turnS = 1 / problem.Grid.OffsetHz.Max(Math.Abs), t2S = problem.Relaxation?.T2S ?? double.PositiveInfinity;
        double wantedS = Math.Clamp(Math.Min(UsualTurns * turnS, UsualT2s * t2S), UsualShortestDwellS, UsualLongestDwellS);
        double usualS = UsualShortestDwellS * Math.Floor(wantedS / UsualShortestDwellS + 1e-9);
        // Half the usual limit, since a dwell that divides the readings' spacing may be only half as long.
        return Math.Max(usualS, Math.Min(spanS / (UsualMostSamples / 2 - LeastSamples), MostTurns * turnS));
    }

    /// <summary>
    /// Of the dwells from the longest down to half of it, the one whose whole multiple comes nearest the readings' spacing.
    /// </summary>
    private static long DividingDwellNs(double spacingS, double longestS)
    {
        long longest = Nanoseconds(Math.Min(spacingS, longestS)), spacingNs = double.IsFinite(spacingS) ? Raster.Steps(spacingS, 1e-9) : 0;
        long Miss(long dwellNs) => Math.Min(spacingNs % dwellNs, dwellNs - spacingNs % dwellNs);
        long best = longest;
        for (long dwellNs = longest; 2 * dwellNs >= longest && Miss(best) > 0; dwellNs -= PulseqTiming.AdcRasterNs)
            best = Miss(dwellNs) < Miss(best) ? dwellNs : best;
        return best;
    }

    private static long Nanoseconds(double dwellS) =>
        PulseqTiming.AdcRasterNs * Math.Max(1, Raster.Steps(dwellS, PulseqTiming.AdcRasterNs * 1e-9));

    private long SampleOf(double designedS) => AdcTiming.SpareSamples + Raster.Steps(designedS - firstReadingS, DwellNs * 1e-9);

    private double TimeOfS(long sample) => Raster.Seconds(1000 * StartUs + sample * DwellNs + DwellNs / 2, 1e-9);
}
