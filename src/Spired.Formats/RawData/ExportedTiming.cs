namespace Spired.Formats;

/// <summary>
/// A scanner's files do not say when the samples were taken, and after a Pulseq sequence not even how fast. The export's record does.
/// </summary>
internal static class ExportedTiming
{
    /// <summary>The user's dwell time comes first, then that of an export whose ADC has so many samples, then the file's own.</summary>
    public static Fids Apply(Fid[] rows, double? ownDwellS, RawDataOptions options)
    {
        InputException.ThrowIf(rows.Length == 0, $"The file holds no FIDs, once its noise and adjustment scans are left out.");
        AdcTiming? adc = options.Export?.Adc;
        int samples = rows[0].Coils[0].Length;
        InputException.ThrowIf(adc is not null && adc.Samples != samples && options.DwellS is null,
            $"The design's export has {adc?.Samples} samples a shot, and these FIDs have {samples}. If resampled, they need a dwell time.",
            "dwell_needed");
        double dwellS = options.DwellS ?? adc?.DwellS ?? ownDwellS ?? throw new InputException(
            "The file does not hold its dwell time, as is usual after a Pulseq sequence. Use the played design of the export, or give "
            + "the dwell time of the sequence's ADC.")
        { Code = "dwell_needed" };
        // Samples of another length cover the same stretch of time, so the middle of the first one moves.
        return new Fids(rows, dwellS) { DeadTimeS = adc is null ? 0 : adc.FirstSampleS + (dwellS - adc.DwellS) / 2 };
    }
}
