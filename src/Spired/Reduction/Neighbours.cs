namespace Spired.Reduction;

/// <summary>
/// The lines just outside a band. A filter that knew nothing of them would amplify them, as it extrapolates to the start of the FID.
/// Those at some distance are removed. Closer ones could be removed only at a great cost in noise, and pass as they are.
/// </summary>
internal sealed class Neighbours
{
    /// <summary>In band widths: how far outside a line must be to count as outside, and to be removed.</summary>
    private const double OnTheEdge = 0.0075, Separable = 0.25;

    /// <summary>
    /// A continuum of offsets is found as a row of like lines, several within this many band widths. The last may overshoot its end.
    /// </summary>
    private const double Crowded = 0.35, Overshoot = 0.02;

    private readonly double noise;

    public Neighbours(FidSpectra spectra, Band band)
    {
        noise = spectra.Noise;
        // What is broader than the band is no line, but a background that the first points alone hold.
        Line[] lines = [.. MatrixPencil.LinesAround(band, spectra).Where(line => line.HalfWidth < band.Spread)];
        bool EndsARow(Line line) => Array.FindAll(lines, other => band.DistanceTo(other.Frequency) < 0
            && Math.Abs(other.Frequency - line.Frequency) < Crowded * band.Spread) is { Length: >= 2 } row
            && line.Power < 4 * row.Max(other => other.Power);
        var outside = lines.Where(line => band.DistanceTo(line.Frequency) > (EndsARow(line) ? Overshoot : OnTheEdge) * band.Spread)
            .ToLookup(line => band.DistanceTo(line.Frequency) > Math.Max(Separable * band.Width, line.HalfWidth));
        (Removed, Kept) = ([.. outside[true]], [.. outside[false]]);
    }

    public Line[] Kept { get; }

    public Line[] Removed { get; }

    /// <summary>
    /// Each removed line, flanked by two that cover the error of its frequency. From N points that is at least √12·σ/(A·N^1.5) radians
    /// a point (Cramér and Rao), and the lines in the band make it a few times larger.
    /// </summary>
    public IEnumerable<Line> Unwanted(int points) =>
        from line in Removed
        let alive = Math.Min(points, 1 / line.Decay)
        let error = Math.Min(0.1 / alive, 3 * Math.Sqrt(12 / line.Power) * noise / Math.Pow(alive, 1.5) / Math.Tau)
        from side in (int[])[-1, 0, 1]
        select line with { Frequency = line.Frequency + side * error };
}
