namespace Spired.Formats;

/// <summary>Lays a shot's blocks out on the scanner's rasters, with the pauses that hardware needs around RF and ADC events.</summary>
internal sealed class PulseqTiming
{
    // These rasters belong to the scanner, which may play noise if a file declares others.
    public const double RfRasterS = 1e-6;
    public const long AdcRasterNs = 100, BlockRasterUs = 10;

    private readonly long rfDeadUs, adcDeadUs;

    public PulseqTiming(PulseqExport settings, double rasterS, double recoveryS)
    {
        PulseStepUs = Raster.Steps(rasterS, 1e-6);
        InputException.ThrowIf(Math.Abs(rasterS * 1e6 - PulseStepUs) > 1e-9 * PulseStepUs || PulseStepUs < 1,
            $"Pulseq counts delays in whole microseconds, so the raster must be a multiple of 1e-6 s, not {rasterS}.");
        rfDeadUs = PauseUs(settings.RfDeadTimeS, "The RF dead time");
        adcDeadUs = PauseUs(settings.AdcDeadTimeS, "The ADC dead time");
        RingdownUs = Up(PauseUs(settings.RfRingdownS, "The RF ring-down time"), BlockRasterUs);
        EarliestAdcUs = Math.Max(RingdownUs + adcDeadUs, PauseUs(settings.DeadTimeS, "The dead time"));
        RecoveryUs = Up(Math.Max(1, Raster.Steps(recoveryS, 1e-6)), BlockRasterUs);
    }

    /// <summary>The raster that the pulses lie on.</summary>
    public long PulseStepUs { get; }

    /// <summary>From the end of the pulse to the end of its block.</summary>
    public long RingdownUs { get; }

    /// <summary>From the end of the pulse to the first moment at which the ADC may start.</summary>
    public long EarliestAdcUs { get; }

    public long RecoveryUs { get; }

    public static long Up(long value, long raster) => (value + raster - 1) / raster * raster;

    /// <summary>The delay that makes a pulse end on the block raster, so that every shot is read at the same times.</summary>
    public long RfDelayUs(long pulseUs) => Up(rfDeadUs + pulseUs, BlockRasterUs) - pulseUs;

    /// <summary>
    /// It lasts at least a microsecond longer than it must, since the toolbox's check allows nothing for its own rounding.
    /// </summary>
    public long AdcBlockUs(PulseqReadout readout) =>
        Up(readout.StartUs - RingdownUs + Up(readout.Samples * readout.DwellNs, 1000) / 1000 + adcDeadUs + 1, BlockRasterUs);

    /// <summary>Rounded up, but only once it is in whole nanoseconds, so that 4e-5 s is 40 µs and not 41.</summary>
    private static long PauseUs(double seconds, string name) =>
        Up(Raster.Steps(InputException.NotNegative(seconds, name), 1e-9), 1000) / 1000;
}
