using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Spired.Reduction;

/// <summary>What the spectra of an experiment's FIDs show: their noise, their strongest line, and the lines far from a band.</summary>
internal sealed class FidSpectra(Complex[][] all, double noise)
{
    /// <summary>The points at the end of each FID that tell its noise.</summary>
    public const int NoisePoints = 4096;

    /// <summary>The receiver's filter damps the noise beyond this frequency, in turns per point.</summary>
    public const double Flat = 0.4;

    /// <summary>Every FID has the same lines and the same noise, so a few of them are enough.</summary>
    private const int MostFids = 24;

    /// <summary>The FIDs that stand for all.</summary>
    public Complex[][] Fids { get; } = Few(all);

    /// <summary>The largest magnitude of any point.</summary>
    public double Peak { get; } = PeakOf(all);

    /// <summary>The standard deviation of each point's real and imaginary part.</summary>
    public double Noise { get; } = AtLeastRounding(noise, all);

    /// <summary>Evenly spaced through the experiment.</summary>
    public static T[] Few<T>(T[] all)
    {
        int count = Math.Min(all.Length, MostFids);
        return [.. Enumerable.Range(0, count).Select(i => all[(int)((long)i * all.Length / count)])];
    }

    /// <summary>Lines fill few bins, so the median bin is noise, whose power is exponentially distributed.</summary>
    public static double NoiseOf(Complex[][] fids)
    {
        double[] powers = [.. Few(fids).SelectMany(fid => Spectrum(fid.AsSpan(^Math.Min(fid.Length, NoisePoints)..)))
            .Where(bin => Math.Abs(bin.Frequency) < Flat).Select(bin => bin.Value.MagnitudeSquared()).Order()];
        return Math.Sqrt(powers[powers.Length / 2] / Math.Log(2) / 2);
    }

    /// <summary>A filter's own error is the least noise that can be claimed.</summary>
    public static double AtLeastRounding(double noise, Complex[][] fids) => Math.Max(noise, 1e-7 * PeakOf(fids));

    /// <summary>
    /// Under a window that hides the start, so that lines have no tails. White noise has the same power in a bin as in a point.
    /// </summary>
    public static (double Frequency, Complex Value)[] Spectrum(ReadOnlySpan<Complex> points)
    {
        double[] window = Window.BlackmanHarris(points.Length);
        double scale = 1 / Math.Sqrt(window.Sum(weight => weight * weight));
        Complex[] bins = Transform(Windowed(points, window), points.Length);
        return [.. bins.Select((bin, i) => (Math.IEEERemainder((double)i / bins.Length, 1), scale * bin))];
    }

    /// <summary>The height of the strongest line in a band, over the first points of the FIDs.</summary>
    public double PowerIn(Band band, int points) => Fids.SelectMany(fid => Spectrum(fid.AsSpan(0, points)))
        .Where(bin => band.DistanceTo(bin.Frequency) <= 1.0 / points).Max(bin => bin.Value.MagnitudeSquared());

    /// <summary>
    /// The line that stands highest above the noise, or null where none does. Each of a series of ever shorter windows, which fall
    /// as FIDs do, is the matched filter of an ever broader line. The best one tells its decay to within a factor of two.
    /// </summary>
    public Line? StrongestLine(Band? within = null)
    {
        const int LongestWindow = 1 << 14, ShortestWindow = 8, Padding = 4;
        const double DecaysInWindow = 2.5;
        // Noise averaged over these FIDs exceeds this in hardly one bin of a hundred million.
        (Line? best, double height) = (null, 2 * Noise * Noise * Math.Pow(1 + 4.5 / Math.Sqrt(Fids.Length), 2));
        for (int points = Math.Min(Fids[0].Length, LongestWindow); points >= ShortestWindow; points /= 3)
        {
            double[] window = [.. Enumerable.Range(0, points).Select(n => Math.Pow(double.CosPi(n / (2.0 * points)), 2))];
            double energy = window.Sum(weight => weight * weight), area = window.Sum();
            double[] power = MeanPower(window, Padding * points);
            for (int bin = 0; bin < power.Length; bin++)
            {
                if (power[bin] / energy <= height || within?.DistanceTo((double)bin / power.Length) > 0)
                    continue;
                // The top of a parabola through the bin and its neighbours.
                double before = power[(bin + power.Length - 1) % power.Length], after = power[(bin + 1) % power.Length];
                double bend = 2 * power[bin] - before - after, shift = bend > 0 ? Math.Clamp((after - before) / (2 * bend), -0.5, 0.5) : 0;
                best = new Line(Math.IEEERemainder((bin + shift) / power.Length, 1), DecaysInWindow / points, power[bin] / (area * area));
                height = power[bin] / energy;
            }
        }
        return best;
    }

    /// <summary>
    /// Stretches of the FIDs, which must be twice as long, without the signal in and near the band. Each point less that signal, as
    /// inferred from the points after it, is a filter that leaves every other line its frequency, its decay and about its size.
    /// </summary>
    public IEnumerable<Complex[]> FarFrom(Band band, int points)
    {
        // The lines right beside the band are the business of Neighbours.
        Complex[] weights = new BandFilter(band with { Width = Math.Min(2 * band.Width, 0.9) }, points / 2, this, [], []).Weights(0);
        Complex[] response = Transform(weights, 2 * points);
        List<ArraySegment<Complex>> stretches = [];
        foreach (Complex[] fid in Fids)
        {
            Complex[] rest = Transform(fid.AsSpan(0, 2 * points), 2 * points);
            for (int bin = 0; bin < rest.Length; bin++)
                rest[bin] *= 1 - response[(rest.Length - bin) % rest.Length];
            Fourier.Inverse(rest, FourierOptions.AsymmetricScaling);
            // Stretches that start at many times tell the lines apart, and the early ones hold those that die quickly.
            for (int start = 0; start <= points / 2; start += 1 + start / 3)
                stretches.Add(new ArraySegment<Complex>(rest, start, points));
        }
        double[] share = [.. Enumerable.Repeat(1 / Math.Sqrt(stretches.Count), points)];
        return stretches.Select(stretch => Windowed(stretch, share));
    }

    private double[] MeanPower(double[] window, int leastBins)
    {
        var power = new double[BitOperations.RoundUpToPowerOf2((uint)leastBins)];
        foreach (Complex[] spectrum in Fids.Select(fid => Transform(Windowed(fid, window), leastBins)))
        {
            for (int bin = 0; bin < power.Length; bin++)
                power[bin] += spectrum[bin].MagnitudeSquared() / Fids.Length;
        }
        return power;
    }

    private static double PeakOf(Complex[][] fids) => Math.Sqrt(fids.Max(fid => fid.Max(point => point.MagnitudeSquared())));

    private static Complex[] Windowed(ReadOnlySpan<Complex> points, double[] window)
    {
        var product = new Complex[window.Length];
        for (int n = 0; n < product.Length; n++)
            product[n] = points[n] * window[n];
        return product;
    }

    private static Complex[] Transform(ReadOnlySpan<Complex> points, int leastBins)
    {
        var bins = new Complex[BitOperations.RoundUpToPowerOf2((uint)leastBins)];
        points.CopyTo(bins);
        Fourier.Forward(bins, FourierOptions.AsymmetricScaling);
        return bins;
    }
}
