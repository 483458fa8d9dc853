namespace Spired.Formats;

/// <summary>How the FIDs of a Bruker experiment were sampled and stored, as its acqus says.</summary>
/// <param name="Points">The complex points of each FID.</param>
/// <param name="Numbers">How each real and imaginary part is stored.</param>
/// <param name="RateHz">The complex points per second.</param>
/// <param name="DelayPoints">The digital filter's delay: the place in each FID, from 0, at which the acquisition began.</param>
/// <param name="DeadTimeS">The time from the end of the pulse to that place.</param>
internal sealed record Acquisition(int Points, BinaryNumbers Numbers, double RateHz, double DelayPoints, double DeadTimeS)
{
    private static readonly int[] Decimations = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048];

    /// <summary>
    /// The filter delays of the firmware versions (DSPFVS) 10 to 13, which record none. They were measured by W. M. Westler
    /// and F. Abildgaard, and are given here in half periods of the digitizer: the delay in points times 2·DECIM.
    /// </summary>
    private static readonly int[][] OldDelays =
    [
        [179, 201, 533, 709, 1097, 1449, 2225, 2929, 4481, 5889, 8993, 11809, 18017, 23649, 36065, 47329, 72161, 94689,
            144353, 189409, 288737],
        [184, 219, 384, 602, 852, 1668, 2312, 3368, 4656, 6768, 9344, 13568, 18560, 27392, 36992, 55040, 73856, 110336,
            147584, 220928, 295040],
        [184, 219, 384, 602, 852, 1668, 2292, 3368, 4616, 6768, 9264, 13568, 18560, 27392, 36992, 55040, 73856, 110336,
            147584, 220928, 295040],
        [11, 17, 23, 35, 47, 71, 95, 143, 191, 287, 383, 575],
    ];

    public static Acquisition Read(ParameterFile acqus)
    {
        double numbers = acqus.Number("TD", td => td >= 2 && td % 2 == 0, "an even count of real and imaginary parts");
        InputException.ThrowIf(numbers / 2 > Limits.FidPoints,
            $"{acqus.Path}: TD is {numbers:N0}, and the limit is {2 * Limits.FidPoints:N0}.");
        acqus.Find("AQ_mod", mode => mode is 1 or 3, "1 (qsim) or 3 (DQD), the modes that record complex points");
        bool bigEndian = acqus.Number("BYTORDA", order => order is 0 or 1, "0 (little-endian) or 1 (big-endian)") == 1;
        bool floats = acqus.Find("DTYPA", type => type is 0 or 2, "0 (int32) or 2 (float64)") == 2;
        double rateHz = acqus.Number("SW_h", rate => rate is >= 1e-3 and <= 1e10, "a sampling rate in Hz");
        return new Acquisition((int)(numbers / 2), floats ? new('f', 8, bigEndian) : new('i', 4, bigEndian), rateHz,
            FilterDelay(acqus), DeadTime(acqus));
    }

    /// <summary>
    /// The pre-scan delay DE passes before the first point. The mode baseopt (DIGMOD 3) makes up for it: the FID then starts at the end
    /// of the pulse, or as many microseconds from there as the pulse program has set in ACQT0.
    /// </summary>
    private static double DeadTime(ParameterFile acqus)
    {
        const double Baseopt = 3, Unset = 1e6;
        if (acqus.Find("DIGMOD", double.IsInteger, "a whole number") != Baseopt)
            return acqus.Find("DE", delay => delay is >= 0 and < Unset, "a delay in microseconds") / 1e6 ?? 0;
        return acqus.Find("ACQT0", _ => true, "a time in microseconds") is { } start && Math.Abs(start) < Unset ? start / 1e6 : 0;
    }

    private static double FilterDelay(ParameterFile acqus)
    {
        double? Whole(string name) => acqus.Find(name, double.IsInteger, "a whole number");
        double? stated = acqus.Find("GRPDLY", delay => delay < Limits.FidPoints, "a number of points");
        if (stated > 0)
            return stated.Value;
        var (firmware, decimation) = (Whole("DSPFVS"), Whole("DECIM"));
        bool analog = Whole("DIGMOD") == 0 || decimation is null or <= 1;
        if (analog || (stated == 0 && firmware is not (>= 10 and <= 13)))
            return 0;
        int[] delays = firmware is >= 10 and <= 13 ? OldDelays[(int)firmware - 10] : [];
        int place = Array.FindIndex(Decimations, known => known == decimation);
        string unknown = FormattableString.Invariant($"GRPDLY states none, and no table has DSPFVS {firmware} with DECIM {decimation}");
        InputException.ThrowIf(place < 0 || place >= delays.Length,
            $"{acqus.Path}: The filter delay is unknown: {unknown}. Set GRPDLY to the delay in points.");
        return delays[place] / (2.0 * Decimations[place]);
    }
}
