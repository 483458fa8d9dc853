using System.Numerics;

namespace Spired.Formats;

/// <summary>Gathers a scanner's scans as its file is read: the shots in the order played, and a few noise scans.</summary>
internal sealed class Scans
{
    private const int MostNoiseScans = 32, FewestNoiseSamples = 32;

    private readonly List<Fid> shots = [];
    private readonly List<(Complex[][] Coils, double? DwellS)> noise = [];
    private double points;

    /// <summary>The size is checked before <paramref name="read"/> takes the memory.</summary>
    public void AddShot(int coils, int samples, Func<Complex[][]> read)
    {
        InputException.ThrowIf(coils == 0 || samples == 0, $"Scan {shots.Count + 1} is empty, so the file is damaged.");
        Limits.Check(coils, Limits.Coils, "coils in a scan");
        Limits.Check(shots.Count + 1, Limits.Fids, "or more FIDs in the file");
        Limits.Check(points += (double)coils * samples, Limits.ExperimentPoints, "or more points in the FIDs");
        shots.Add(new Fid(shots.Count, read()));
    }

    /// <summary>A noise scan, with its dwell time where that may differ from the shots'.</summary>
    public void AddNoise(int coils, int samples, double? dwellS, Func<Complex[][]> read)
    {
        if (noise.Count < MostNoiseScans && samples >= FewestNoiseSamples && coils is > 0 and <= Limits.Coils)
            noise.Add((read(), dwellS));
    }

    public Fids ToFids(string format, double? ownDwellS, RawDataOptions options)
    {
        Fids fids = ExportedTiming.Apply([.. shots], ownDwellS, options);
        // The noise of a sample falls as the square root of its length. Scans that state the shots' dwell time were sampled as they were,
        // even where that time is not the one that was used.
        double Scale(double? dwellS) => dwellS == ownDwellS ? 1 : Math.Sqrt(dwellS / fids.DwellS ?? 1);
        Complex[][] AsInShots(Complex[][] coils, double scale) =>
            Array.ConvertAll(coils, coil => Array.ConvertAll(coil, point => scale * point));
        var scans = noise.Where(scan => scan.Coils.Length == fids.Coils)
            .Select(scan => AsInShots(scan.Coils, Scale(scan.DwellS)))
            .Where(scan => scan.All(coil => coil.All(point => point.Magnitude < 1e100)));
        return fids with { Format = format, NoiseScans = [.. scans] };
    }
}
