using Spired.Reduction;

namespace Spired;

/// <summary>Turns FIDs into a design's readings, whichever instrument recorded them.</summary>
public static class FidReducer
{
    /// <summary>For a grid of one offset: wider than a line in a shimmed magnet, and narrower than most gaps between lines.</summary>
    internal const double SingleOffsetBandHz = 100;

    /// <summary>
    /// Combines the coils, takes off a receiver's constant, and keeps the band of offsets that the grid covers at each readout time.
    /// </summary>
    /// <exception cref="InputException">The FIDs do not match the design, or an option is out of range.</exception>
    public static FidReadings Reduce(Fids fids, Design design, FidOptions? options = null) => fids.Naming(() =>
    {
        options ??= new FidOptions();
        Band band = BandOf(design.Problem, 1 / fids.DwellS, options);
        double earliestS = design.Shots.Min(shot => shot.ReadoutS.Min());
        return Reduce(new CleanFids(fids, FirstPoint(fids, band, earliestS)), design, options);
    });

    internal static FidReadings Reduce(CleanFids clean, Design design, FidOptions options)
    {
        Fids fids = clean.Raw;
        List<Warning> warnings = [.. fids.Warnings, .. PlayedShots.CheckCount(fids, design), .. clean.Warnings];
        design = PlayedShots.Of(fids, design, warnings);
        double[] timesS = [.. design.Shots.SelectMany(shot => shot.ReadoutS).Distinct().Order()];
        double endS = fids.DeadTimeS + (fids.Points - 1 - fids.FilterDelayPoints) * fids.DwellS;
        InputException.ThrowIf(timesS[^1] > endS + 1e-6 * fids.DwellS,
            $"The signals do not match the design: it reads until {timesS[^1]} s after the pulse, and the FIDs end at {endS:G4} s.");

        var signal = new BandSignal(clean, BandOf(design.Problem, 1 / fids.DwellS, options));
        Func<double, Estimates> read = design.Problem.Grid.OffsetHz.Length == 1 && timesS.Length == 1 ? signal.OfOneShapeAt : signal.At;
        var atTime = timesS.ToDictionary(timeS => timeS, timeS => read(PlaceOf(fids, timeS) - clean.First));
        warnings.AddRange(new BandChecks(signal, fids, options).Warnings(timesS[0]));
        double noiseDensity = clean.Spectra.Noise * Math.Sqrt(fids.DwellS);
        var readings = fids.Rows.SelectMany((fid, row) => Readings(design.Shots[fid.Shot], fid.Shot, row, atTime, noiseDensity));
        return new FidReadings(design, new Signals(readings), clean.Constant.Value, warnings);
    }

    private static double PlaceOf(Fids fids, double timeS) =>
        fids.FilterDelayPoints + (timeS - InputException.Finite(fids.DeadTimeS, "The dead time")) / fids.DwellS;

    /// <summary>Points that may not have settled are left out, as far as the first reading can be inferred without them.</summary>
    private static int FirstPoint(Fids fids, Band band, double earliestS)
    {
        double reach = PlaceOf(fids, earliestS) + Band.LongestGapTurns / 2 / band.Spread;
        return (int)Math.Clamp(reach + 1e-6, fids.FirstPoint, fids.FirstPoint + fids.SettlingPoints);
    }

    private static IEnumerable<Reading> Readings(Shot shot, int index, int row, Dictionary<double, Estimates> atTime, double noiseDensity)
    {
        // Readings closer together than the filter's response share their noise, where the solvers take it for independent.
        // Together they can tell no more than if each were the mean of the FID between it and the next.
        double spanS = shot.ReadoutS.Max() - shot.ReadoutS.Min();
        double least = spanS > 0 ? noiseDensity * Math.Sqrt((shot.ReadoutS.Length - 1) / spanS) : 0;
        return shot.ReadoutS.Select(
            (timeS, place) => new Reading(index, place, atTime[timeS].Values[row], Math.Max(atTime[timeS].Sigma, least)));
    }

    private static Band BandOf(Problem problem, double rateHz, FidOptions options)
    {
        var offsets = problem.Grid.OffsetHz;
        InputException.ThrowIf(Math.Max(-offsets[0], offsets[^1]) > rateHz / 2,
            $"The grid's offsets, {offsets[0]:G6} to {offsets[^1]:G6} Hz, lie outside the recorded ±{rateHz / 2:G6} Hz.");
        double[] edges = Grid.Edges(offsets);
        double widthHz = InputException.Positive(
            options.BandHz ?? (offsets.Length > 1 ? edges[^1] - edges[0] : Math.Min(SingleOffsetBandHz, rateHz / 8)), "The band's width");
        InputException.ThrowIf(widthHz < offsets[^1] - offsets[0],
            $"A band of {widthHz} Hz is narrower than the grid's offsets, which span {offsets[^1] - offsets[0]:G6} Hz.");
        InputException.ThrowIf(widthHz > 0.8 * rateHz,
            $"A band of {widthHz:G6} Hz needs a sampling rate of at least {widthHz / 0.8:G6} Hz, and the experiment has {rateHz:G6} Hz.");
        double decay = 1 / problem.Relaxation?.T2S / rateHz ?? 0;
        InputException.ThrowIf(decay > 1, $"The design's T2 is shorter than the time between two points of the FIDs.");
        return new Band((options.MirroredSpectrum ? -1 : 1) * (edges[0] + edges[^1]) / 2 / rateHz, widthHz / rateHz, decay);
    }
}
