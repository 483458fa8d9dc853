using System.Numerics;

namespace Spired.Formats;

/// <summary>How FIDs are reduced to readings.</summary>
/// <param name="BandHz">The full width to keep around the middle of the grid's offsets, or null for the grid's own.</param>
/// <param name="DeadTimeS">The time from the end of each pulse to the start of its acquisition.</param>
/// <param name="Conjugate">
/// Whether the receiver has the opposite sense of rotation, which mirrors the band. The readings stay as recorded.
/// </param>
internal sealed record FidOptions(double? BandHz = null, double DeadTimeS = 0, bool Conjugate = false);

/// <summary>A TopSpin experiment with one FID per shot, reduced to a design's readings.</summary>
/// <param name="Signals">In the receiver's units, each with the noise that the FIDs show.</param>
/// <param name="Warnings">What the user should know about the data.</param>
internal sealed record BrukerExperiment(Signals Signals, IReadOnlyList<string> Warnings)
{
    /// <summary>For a grid of one offset: wider than a line in a shimmed magnet, and narrower than most gaps between lines.</summary>
    private const double SingleOffsetBandHz = 100;

    private const int FewestPoints = 16;

    /// <summary>Whether the path is a folder, or names one of an experiment's files.</summary>
    public static bool IsAt(string path) => Directory.Exists(path) || Path.GetFileName(path) is "ser" or "fid" or "acqus";

    public static BrukerExperiment Read(string path, Design design, FidOptions? options = null)
    {
        options ??= new FidOptions();
        InputException.Positive(options.BandHz ?? 1, "The band's width");
        InputException.NotNegative(options.DeadTimeS, "The dead time");
        string folder = Directory.Exists(path) ? path : Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        return InputFile.Reading(folder, () => Reduce(folder, design, options));
    }

    private static BrukerExperiment Reduce(string folder, Design design, FidOptions options)
    {
        string acqus = Path.Combine(folder, "acqus");
        InputException.ThrowIf(!File.Exists(acqus),
            $"This is not a Bruker experiment: it has no file acqus. Give the numbered folder that holds acqus and ser or fid.");
        var acquisition = Acquisition.Read(acqus);
        Band band = BandOf(design.Problem, acquisition.RateHz, options);
        double PlaceOf(double timeS) => acquisition.DelayPoints + (timeS - options.DeadTimeS) * acquisition.RateHz;

        // The points up to the filter delay, and the one after it, are still on the rising edge.
        InputException.ThrowIf(acquisition.Points < acquisition.DelayPoints + 2 + FewestPoints,
            $"The FIDs are too short: they have {acquisition.Points} points, and the filter delay takes {acquisition.DelayPoints}.");
        int first = (int)Math.Ceiling(acquisition.DelayPoints) + 1, length = Math.Min(band.FilterPoints, (acquisition.Points - first) / 2);
        double latestS = design.Shots.Max(shot => shot.ReadoutS.Max()), earliestS = design.Shots.Min(shot => shot.ReadoutS.Min());
        InputException.ThrowIf(PlaceOf(latestS) > acquisition.Points - 1 + 1e-6,
            $"The signals do not match the design: it reads until {latestS} s after the pulse, and the FIDs end at {(acquisition.Points - 1 - PlaceOf(0)) / acquisition.RateHz:G4} s.");
        InputException.ThrowIf((options.DeadTimeS - earliestS) * (band.Width + band.Decay) * acquisition.RateHz > 0.25,
            $"The dead time of {options.DeadTimeS} s is too long to infer a reading at {earliestS} s in a band of {band.Width * acquisition.RateHz:G4} Hz.");

        List<string> warnings = [];
        int needed = (int)Math.Min(acquisition.Points, Math.Max(first, PlaceOf(latestS)) + Math.Max(2 * length, Survey.NoisePoints) + 1);
        Complex[]?[] fids = RawData.Read(folder, acquisition, design.Shots.Length, needed, warnings);
        var reducer = new FidReducer([.. fids.OfType<Complex[]>()], band, first, length);
        if (reducer.Survey.PowerIn(band with { Center = -band.Center }, length) > 10 * reducer.Survey.PowerIn(band, length))
        {
            warnings.Add(
                "The FIDs hold far more signal at minus the grid's offsets than at the offsets, so the sense of rotation seems to be "
                + $"the opposite one. Try {(options.Conjugate ? "without " : "")}--conjugate.");
        }
        int[] recorded = [.. Enumerable.Range(0, fids.Length).Where(shot => fids[shot] is not null)];
        Func<double, Estimates> read = design.Problem.Grid.OffsetHz.Length == 1 && latestS == earliestS ? reducer.OfOneShapeAt : reducer.At;
        var signals =
            new Signals(Readings(design, recorded, timeS => read(PlaceOf(timeS)), reducer.Survey.Noise / Math.Sqrt(acquisition.RateHz)));
        return new BrukerExperiment(signals, warnings);
    }

    private static IEnumerable<Reading> Readings(Design design, int[] recorded, Func<double, Estimates> read, double noiseDensity)
    {
        var atTime = design.Shots.SelectMany(shot => shot.ReadoutS).Distinct().ToDictionary(timeS => timeS, read);
        return recorded.SelectMany((shot, row) =>
        {
            // Readings closer together than the filter's response share their noise, where the solvers take it for independent.
            // Together they can tell no more than if each were the mean of the FID between it and the next.
            var timesS = design.Shots[shot].ReadoutS;
            double spanS = timesS.Max() - timesS.Min(), least = spanS > 0 ? noiseDensity * Math.Sqrt((timesS.Length - 1) / spanS) : 0;
            return timesS.Select(
                (timeS, place) => new Reading(shot, place, atTime[timeS].Values[row], Math.Max(atTime[timeS].Sigma, least)));
        });
    }

    private static Band BandOf(Problem problem, double rateHz, FidOptions options)
    {
        var offsets = problem.Grid.OffsetHz;
        InputException.ThrowIf(Math.Max(-offsets[0], offsets[^1]) > rateHz / 2,
            $"The grid's offsets, {offsets[0]:G6} to {offsets[^1]:G6} Hz, lie outside the recorded ±{rateHz / 2:G6} Hz (SW_h/2).");
        double[] edges = Grid.Edges(offsets);
        double widthHz = options.BandHz ?? (offsets.Length > 1 ? edges[^1] - edges[0] : Math.Min(SingleOffsetBandHz, rateHz / 8));
        InputException.ThrowIf(widthHz < offsets[^1] - offsets[0],
            $"A band of {widthHz} Hz is narrower than the grid's offsets, which span {offsets[^1] - offsets[0]:G6} Hz.");
        InputException.ThrowIf(widthHz > 0.8 * rateHz,
            $"A band of {widthHz:G6} Hz needs a sampling rate (SW_h) of at least {widthHz / 0.8:G6} Hz, and the experiment has {rateHz:G6} Hz.");
        double decay = 1 / problem.Relaxation?.T2S / rateHz ?? 0;
        InputException.ThrowIf(decay > 1, $"The design's T2 is shorter than the time between two points of the FIDs.");
        return new Band((options.Conjugate ? -1 : 1) * (edges[0] + edges[^1]) / 2 / rateHz, widthHz / rateHz, decay);
    }
}
