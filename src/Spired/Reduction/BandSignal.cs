using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Reduction;

/// <summary>A value from each FID, and the standard deviation of the noise on their real and imaginary parts.</summary>
internal sealed record Estimates(Complex[] Values, double Sigma)
{
    public double Rms => Math.Sqrt(Values.Average(value => value.MagnitudeSquared()));
}

/// <summary>The signal that each FID holds in a band. Places count in points from the start of the clean FIDs.</summary>
internal sealed class BandSignal
{
    private const int MostSamples = 256;

    /// <summary>A line that adds less than this share to the readings counts as noise. Every real line has wings of that size.</summary>
    private const double Slight = 0.02;

    private readonly Complex[][] fids;
    private readonly ReceiverConstant constant;
    private readonly BandFilter filter;
    private readonly Line[] slight;

    public BandSignal(CleanFids clean, Band band)
    {
        (fids, constant, Spectra, Band) = (clean.Points, clean.Constant, clean.Spectra, band);
        Length = Math.Min(band.FilterPoints, fids[0].Length / 2);
        var neighbours = new Neighbours(Spectra, band);
        filter = new BandFilter(band, Length, Spectra, neighbours.Kept,
            Spectra.FarFrom(band, Length).Concat(neighbours.Unwanted(Length).Select(line => line.Points(Length))));
        Complex[] weights = filter.Weights(0);
        Estimates first = Apply(0, weights);
        var leaks = neighbours.Kept.Concat(neighbours.Removed).Select(line => (Line: line, Size: Leak(line, 0, weights)))
            .Where(leak => leak.Size > first.Sigma).ToLookup(leak => leak.Size > Math.Max(2 * first.Sigma, Slight * first.Rms));
        slight = [.. leaks[false].Select(leak => leak.Line)];
        Intruder = leaks[true].Any()
            ? leaks[true].Select(leak => (leak.Line, Share: leak.Size / first.Rms)).MaxBy(leak => leak.Share)
            : null;
    }

    public Band Band { get; }

    /// <summary>The points that the filter spans.</summary>
    public int Length { get; }

    public FidSpectra Spectra { get; }

    /// <summary>
    /// The line outside the band that adds the most to the first readings, and its share of them. Null if none adds much.
    /// </summary>
    public (Line Line, double Share)? Intruder { get; }

    public Estimates At(double place)
    {
        var (start, weights) = Weights(place);
        Estimates estimates = Apply(start, weights);
        double sigma = Math.Max(estimates.Sigma, filter.Bias(place - start));
        return estimates with { Sigma = slight.Select(line => Leak(line, start, weights)).Aggregate(sigma, double.Hypot) };
    }

    /// <summary>
    /// The same where all spins have one offset. Every FID is then a multiple of one shape, so matching the whole of it with
    /// that shape gives its size with a fraction of the noise. Where the FIDs plainly differ in shape, it is <see cref="At"/>.
    /// </summary>
    public Estimates OfOneShapeAt(double place)
    {
        Estimates plain = At(place), sizes = Apply(0, MatchedWeights());
        Complex scale = Dot(Array.ConvertAll(sizes.Values, Complex.Conjugate), plain.Values) / Energy(sizes.Values);
        Complex[] scaled = Array.ConvertAll(sizes.Values, size => scale * size);
        // A weak, broad background, as from the probe, shows in the first points alone, and is
        // better left out than taken for a second shape.
        const double MostMisfit = 5;
        double misfit = Math.Sqrt(Energy(plain.Values.Zip(scaled, Complex.Subtract)) / (2 * (fids.Length - 1))),
            sigma = scale.Magnitude * sizes.Sigma;
        return misfit < MostMisfit * plain.Sigma && sigma > 0 && sigma < plain.Sigma ? new Estimates(scaled, sigma) : plain;
    }

    /// <summary>The magnitude that a line leaves in a reading.</summary>
    private static double Leak(Line line, int start, Complex[] weights) =>
        Math.Exp(-line.Decay * start) * Dot(weights, line.Points(weights.Length)).Magnitude;

    private static double Energy(IEnumerable<Complex> values) => values.Sum(value => value.MagnitudeSquared());

    public static Complex Dot(Complex[] weights, ReadOnlySpan<Complex> points)
    {
        Complex sum = 0;
        for (int n = 0; n < weights.Length; n++)
            sum += weights[n] * points[n];
        return sum;
    }

    /// <summary>The shape is the leading singular vector of the band's signal, sampled along each FID and scaled to equal noise.</summary>
    private Complex[] MatchedWeights()
    {
        double step = Math.Max(1, 0.5 / Band.Width);
        double[] places = [.. Enumerable.Range(0, MostSamples).Select(k => k * step).TakeWhile(place => place < fids[0].Length)];
        Estimates[] samples = Array.ConvertAll(places, At);
        var whitened = Matrix<Complex>.Build.Dense(fids.Length, places.Length, (row, k) => samples[k].Values[row] / samples[k].Sigma);
        var shape = whitened.Row(whitened.RowNorms(2).MaximumIndex()).Conjugate();
        for (int iteration = 0; iteration < 30; iteration++)
            shape = whitened.ConjugateTransposeThisAndMultiply(whitened * shape).Normalize(2);
        var matched = new Complex[fids[0].Length];
        for (int k = 0; k < places.Length; k++)
        {
            var (start, weights) = Weights(places[k]);
            for (int n = 0; n < Length; n++)
                matched[start + n] += shape[k] / samples[k].Sigma * weights[n];
        }
        return matched;
    }

    private (int Start, Complex[] Weights) Weights(double place)
    {
        int start = Math.Clamp((int)place - Length / 2, 0, fids[0].Length - Length);
        return (start, filter.Weights(place - start));
    }

    private Estimates Apply(int start, Complex[] weights) => new(
        Array.ConvertAll(fids, fid => Dot(weights, fid.AsSpan(start))),
        double.Hypot(Spectra.Noise * Math.Sqrt(Energy(weights)), constant.Sigma * weights.Aggregate(Complex.Add).Magnitude));
}
