using static Spired.Cli.PulseFormats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>The flags that mend what the library says of exports.</summary>
internal static class ExportAdvice
{
    public static string? For(Warning warning) => warning.Code switch
    {
        "power_uncalibrated" => $"Give p1 and plw1 with {Pulse90S.Flag} and {Pulse90W.Flag}, to get each shot's watts and a true valist.",
        "power_above_calibration" => $"Check that {Pulse90S.Flag} is in seconds, as in 11.2e-6, or design with a lower --max-amplitude-hz.",
        "pulse_vanishes" or "rounding_harms" => warning.Figures.TryGetValue("working_raster_s", out double rasterS)
            ? $"Use {RasterS.Flag} {Figure(rasterS)}."
            : $"spired design takes {RasterS.Flag} too.",
        "readings_delayed" =>
            $"Shorten {AdcDwellS.Flag}, and as far as the scanner allows {RfRingdownS.Flag}, {AdcDeadTimeS.Flag} and {DeadTimeS.Flag}.",
        "recovery_short" => $"Raise {RecoveryS.Flag}.",
        "shape_too_long" => $"A coarser {RasterS.Flag} gives fewer.",
        "adc_too_long" => $"A longer {AdcDwellS.Flag} gives fewer.",
        "adc_too_slow" => $"Give a shorter {AdcDwellS.Flag}.",
        "distribution_unweighted" => "Reconstruct with --receive uniform for that.",
        _ => null,
    };
}
