using System.Numerics;

namespace Spired.Formats;

/// <summary>A block with one ADC event.</summary>
/// <param name="BlockUs">The block's duration.</param>
/// <param name="DelayUs">From the block's start to the ADC's.</param>
/// <param name="Samples">The readings that it takes.</param>
/// <param name="DwellNs">The length of each sample, whose time is its middle.</param>
internal readonly record struct AdcBlock(long BlockUs, long DelayUs, int Samples, long DwellNs);

/// <summary>Lays a shot out on Pulseq's rasters, with the pauses that hardware needs around RF and ADC events.</summary>
internal sealed class PulseqTiming
{
    public const long AdcRasterNs = 100;

    private const long GradientRasterUs = 10;

    // The dead times of a typical scanner: before RF, and on both sides of an ADC event.
    private const long RfLeadUs = 100, AdcGuardUs = 10;

    private readonly long guardUs, deadUs, dwellNs;

    public PulseqTiming(double rasterS, double deadTimeS, double dwellS)
    {
        RasterUs = Raster.Steps(rasterS, 1e-6);
        InputException.ThrowIf(Math.Abs(rasterS * 1e6 - RasterUs) > 1e-9 * RasterUs || RasterUs < 1,
            $"Pulseq counts delays in whole microseconds, so the raster must be a multiple of 1e-6 s, not {rasterS}.");
        BlockRasterUs = RasterUs * GradientRasterUs / (long)BigInteger.GreatestCommonDivisor(RasterUs, GradientRasterUs);
        guardUs = Up(AdcGuardUs, RasterUs);
        RingdownUs = Up(Math.Max(0, Raster.Steps(deadTimeS, 1e-6) - guardUs), BlockRasterUs);
        deadUs = RingdownUs + guardUs;
        dwellNs = Nanoseconds(dwellS);
    }

    public long RasterUs { get; }

    public long BlockRasterUs { get; }

    /// <summary>From the end of the pulse to the end of its block.</summary>
    public long RingdownUs { get; }

    /// <summary>The delay that makes a pulse end on the block raster, so that every shot is read at the same times.</summary>
    public long RfDelayUs(long pulseUs) => Up(RfLeadUs + pulseUs, BlockRasterUs) - pulseUs;

    /// <summary>
    /// The blocks that follow the pulse's. A receiver passes only offsets below half its sampling rate, so readings far apart
    /// get a short ADC event each. Those too close for that share one. All move later if the first falls in the dead time.
    /// </summary>
    public AdcBlock[] Readout(IReadOnlyList<double> timesS, int shot)
    {
        if (Blocks(timesS, samples: 1, dwellNs) is { } apart)
            return apart;
        double spacingS = (timesS[^1] - timesS[0]) / (timesS.Count - 1);
        bool even = spacingS >= AdcRasterNs * 1e-9
            && timesS.Select((time, i) => Math.Abs(time - timesS[0] - i * spacingS)).Max() <= RasterUs * 1e-6;
        InputException.ThrowIf(!even,
            $"Shot {shot + 1} cannot be written as Pulseq: its readout times must increase, and be evenly spaced or far enough apart for an ADC event each.");
        return Blocks([timesS[0]], timesS.Count, Nanoseconds(spacingS))!;
    }

    /// <summary>The times that these blocks sample, from the end of the pulse.</summary>
    public IEnumerable<double> SampleTimesS(AdcBlock[] blocks)
    {
        long startUs = RingdownUs;
        foreach (AdcBlock block in blocks)
        {
            for (int sample = 0; sample < block.Samples; sample++)
                yield return Raster.Seconds(1000 * (startUs + block.DelayUs) + sample * block.DwellNs + block.DwellNs / 2, 1e-9);
            startUs += block.BlockUs;
        }
    }

    public static long Up(long value, long raster) => (value + raster - 1) / raster * raster;

    private static long Nanoseconds(double dwellS) => AdcRasterNs * Math.Max(1, Raster.Steps(dwellS, AdcRasterNs * 1e-9));

    private AdcBlock[]? Blocks(IReadOnlyList<double> firstSamplesS, int samples, long eachNs)
    {
        double halfS = eachNs * 0.5e-9, shiftS = Math.Max(0, deadUs * 1e-6 + halfS - firstSamplesS[0]);
        var blocks = new AdcBlock[firstSamplesS.Count];
        long endUs = RingdownUs;
        for (int i = 0; i < blocks.Length; i++)
        {
            long delayUs = RasterUs * Raster.Steps(firstSamplesS[i] + shiftS - halfS, RasterUs * 1e-6) - endUs;
            if (delayUs < guardUs)
                return null;
            blocks[i] = new AdcBlock(Up(delayUs + Up(samples * eachNs, 1000) / 1000 + guardUs, BlockRasterUs), delayUs, samples, eachNs);
            endUs += blocks[i].BlockUs;
        }
        return blocks;
    }
}
