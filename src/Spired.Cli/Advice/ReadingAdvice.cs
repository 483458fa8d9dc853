namespace Spired.Cli;

/// <summary>The flags that mend what the library says of the reading of signals.</summary>
internal static class ReadingAdvice
{
    public static string? For(Warning warning) => warning.Code switch
    {
        "dwell_needed" => "The flag for that is --dwell-s.",
        "may_be_fids" => "If it holds FIDs, give their dwell time with --dwell-s.",
        "variable_needed" => "Choose one with --variable.",
        "raw_counts" => "Unless they have been scaled, add --calibrate.",
        "spectrum_mirrored" => warning.Figures["mirrored"] == 0 ? "Try --conjugate." : "Try without --conjugate or --mirror-offsets.",
        "band_empty" => $"For this line alone, design with --offset-hz {warning.Figures["line_hz"]:0}:{warning.Figures["line_hz"]:0}.",
        "neighbour_line" => "The design takes them as --offset-hz.",
        "durations_needed" => "Give them with --durations-s FIRST:LAST, or with --pulses.",
        _ => null,
    };
}
