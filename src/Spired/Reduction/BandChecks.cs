using static System.FormattableString;

namespace Spired.Reduction;

/// <summary>
/// Whether the band holds the signal, and nothing else gets into its readings. Frequencies are given as the grid's offsets.
/// </summary>
internal sealed class BandChecks(BandSignal signal, Fids fids, FidOptions options)
{
    private readonly Band band = signal.Band;

    private string Range => Invariant($"{Hz(band.Center) - WidthHz / 2:0.#} to {Hz(band.Center) + WidthHz / 2:0.#} Hz");

    private double WidthHz => band.Width / fids.DwellS;

    public IEnumerable<Warning> Warnings(double earliestS)
    {
        // A little way into the FIDs the filter has far less noise than at their start.
        Estimates early = signal.At(Math.Min(0.5 / band.Spread, signal.Length / 2));
        return new[] { Mirrored() ?? Empty(early) ?? Neighbour(), LongDeadTime(earliestS) }.OfType<Warning>();
    }

    private double Hz(double frequency) => (options.MirroredSpectrum ? -1 : 1) * Math.IEEERemainder(frequency, 1) / fids.DwellS + 0.0;

    private double PowerIn(Band range) => signal.Spectra.PowerIn(range, signal.Length);

    private Warning? Mirrored() =>
        PowerIn(band with { Center = -band.Center }) <= 10 * PowerIn(band) ? null
        : new Warning("spectrum_mirrored",
            "The FIDs hold far more signal at minus the grid's offsets than at the offsets, so the sense of rotation seems to be "
            + "the opposite one.", ("mirrored", options.MirroredSpectrum ? 1 : 0));

    private Warning? Empty(Estimates readings)
    {
        const double LeastShare = 0.01;
        // Noise alone gives a mean square of 2σ², which scatters less the more FIDs there are.
        double rms = readings.Rms, noiseAlone = Math.Sqrt(2) * readings.Sigma * (1 + 3 / Math.Sqrt(readings.Values.Length));
        if (rms > noiseAlone && rms > LeastShare * signal.Spectra.Peak)
            return null;
        if (signal.Spectra.StrongestLine() is not { } line)
            return new Warning("no_signal", "The FIDs show no line above their noise, so what is fitted is noise.");
        if (band.DistanceTo(line.Frequency) <= 0 || (rms > noiseAlone && rms > LeastShare * Math.Sqrt(line.Power)))
            return null;
        return new Warning("band_empty", Invariant($"The band, {Range}, holds almost none of the signal. ")
            + Invariant($"The strongest line is at {Hz(line.Frequency):+0;-0} Hz. Put the grid's offsets there."),
            ("line_hz", Hz(line.Frequency)));
    }

    private Warning? Neighbour() => signal.Intruder is not var (line, share) ? null : new Warning("neighbour_line",
        Invariant($"A line at {Hz(line.Frequency):+0.#;-0.#} Hz lies too close to the band, {Range}, to be removed. It makes up about ")
        + Invariant($"{100 * Math.Min(1, share):F0}% of the readings. Widen the grid's offsets so that they hold it."),
        ("line_hz", Hz(line.Frequency)), ("share", share));

    private Warning? LongDeadTime(double earliestS) =>
        (fids.DeadTimeS - earliestS) / fids.DwellS * band.Spread <= Band.LongestGapTurns ? null
        : new Warning("long_dead_time",
            Invariant($"The dead time of {fids.DeadTimeS:G4} s is too long to infer a reading at {earliestS:G4} s well, in a band of ")
            + Invariant($"{WidthHz:G4} Hz. Its sigma allows for that. Move the design's readout past the dead time."),
            ("dead_time_s", fids.DeadTimeS));
}
