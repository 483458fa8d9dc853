using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Spired.Formats;

/// <summary>What an experiment's FIDs show: their size, their noise and the lines outside the band.</summary>
internal sealed class Survey
{
    /// <summary>The points at the end of each FID that tell its noise.</summary>
    public const int NoisePoints = 4096;

    /// <summary>Every FID has the same lines and the same noise, so a few of them are enough.</summary>
    private const int MostFids = 24;

    private readonly Complex[][] fids;

    /// <summary>Looks at the FIDs from their point <paramref name="first"/> on.</summary>
    public Survey(Complex[][] all, int first)
    {
        int count = Math.Min(all.Length, MostFids);
        fids = [.. Enumerable.Range(0, count).Select(i => all[(int)((long)i * all.Length / count)][first..])];
        Peak = all.Max(fid => fid.Max(Complex.Abs));
        // Lines fill few bins, so the median bin is noise, whose power is exponentially distributed. The receiver's filter damps the edges.
        double[] bins = [.. fids.SelectMany(fid => Spectrum(fid[^Math.Min(fid.Length, NoisePoints)..]))
            .Where(bin => Math.Abs(bin.Frequency) < 0.4).Select(bin => bin.Power).Order()];
        Noise = Math.Max(Math.Sqrt(bins[bins.Length / 2] / Math.Log(2) / 2), 1e-7 * Peak);
    }

    /// <summary>The largest magnitude of any point.</summary>
    public double Peak { get; }

    /// <summary>The standard deviation of each point's real and imaginary part, but no less than a filter's own error.</summary>
    public double Noise { get; }

    /// <summary>The height of the strongest line in a band, over the first points of the FIDs.</summary>
    public double PowerIn(Band band, int points) =>
        fids.SelectMany(fid => Spectrum(fid[..points])).Where(bin => band.DistanceTo(bin.Frequency) <= 1.0 / points).Max(bin => bin.Power);

    /// <summary>
    /// Stretches of the FIDs, which must be twice as long, without the band's signal. Each point less the band's signal there,
    /// as inferred from the points after it, is a filter that leaves every other line its frequency, its decay and about its size.
    /// </summary>
    public List<ArraySegment<Complex>> Outside(Band band, int points)
    {
        // Lines right beside the band could be told from it only at a great cost in noise.
        Complex[] weights = new BandFilter(band with { Width = Math.Min(2 * band.Width, 0.9) }, points / 2, this, []).Weights(0);
        Complex[] response = Transform(weights, 2 * points);
        List<ArraySegment<Complex>> stretches = [];
        foreach (Complex[] fid in fids)
        {
            Complex[] rest = Transform(fid.AsSpan(0, 2 * points), 2 * points);
            for (int bin = 0; bin < rest.Length; bin++)
                rest[bin] *= 1 - response[(rest.Length - bin) % rest.Length];
            Fourier.Inverse(rest, FourierOptions.AsymmetricScaling);
            // Stretches that start at many times tell the lines apart, and the early ones hold those that die quickly.
            for (int start = 0; start <= points / 2; start += 1 + start / 3)
                stretches.Add(new ArraySegment<Complex>(rest, start, points));
        }
        return stretches;
    }

    /// <summary>Scaled so that white noise has the same power in each bin as in each point.</summary>
    private static IEnumerable<Line> Spectrum(Complex[] points)
    {
        double[] window = Window.BlackmanHarris(points.Length);
        double energy = window.Sum(weight => weight * weight);
        Complex[] bins = Transform([.. points.Zip(window, (point, weight) => point * weight)], points.Length);
        return bins.Select((bin, i) => new Line(Math.IEEERemainder((double)i / bins.Length, 1), 0, bin.MagnitudeSquared() / energy));
    }

    private static Complex[] Transform(ReadOnlySpan<Complex> points, int leastBins)
    {
        var bins = new Complex[BitOperations.RoundUpToPowerOf2((uint)leastBins)];
        points.CopyTo(bins);
        Fourier.Forward(bins, FourierOptions.AsymmetricScaling);
        return bins;
    }
}
