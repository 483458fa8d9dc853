using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Formats;

/// <summary>A value from each FID, and the standard deviation of the noise on their real and imaginary parts.</summary>
internal sealed record Estimates(Complex[] Values, double Sigma);

/// <summary>Takes the band's signal from each FID of an experiment. Places count in points from the start of the FIDs.</summary>
internal sealed class FidReducer
{
    private const int MostSamples = 256;

    private readonly Complex[][] fids;
    private readonly Band band;
    private readonly int first, length;
    private readonly BandFilter filter;

    /// <summary>Uses the points from <paramref name="first"/> on, through a filter of <paramref name="length"/> points.</summary>
    public FidReducer(Complex[][] fids, Band band, int first, int length)
    {
        (this.fids, this.band, this.first, this.length) = (fids, band, first, length);
        Survey = new Survey(fids, first);
        filter = new BandFilter(band, length, Survey, Survey.Outside(band, length));
    }

    public Survey Survey { get; }

    public Estimates At(double place)
    {
        var (start, weights) = Weights(place);
        return Apply(start, weights);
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

    private static double Energy(IEnumerable<Complex> values) => values.Sum(value => value.MagnitudeSquared());

    private static Complex Dot(Complex[] weights, ReadOnlySpan<Complex> points)
    {
        Complex sum = 0;
        for (int n = 0; n < weights.Length; n++)
            sum += weights[n] * points[n];
        return sum;
    }

    /// <summary>The shape is the leading singular vector of the band's signal, sampled along each FID and scaled to equal noise.</summary>
    private Complex[] MatchedWeights()
    {
        double step = Math.Max(1, 0.5 / band.Width);
        double[] places = [.. Enumerable.Range(0, MostSamples).Select(k => first + k * step).TakeWhile(place => place < fids[0].Length)];
        Estimates[] samples = Array.ConvertAll(places, At);
        var whitened = Matrix<Complex>.Build.Dense(fids.Length, places.Length, (row, k) => samples[k].Values[row] / samples[k].Sigma);
        var shape = whitened.Row(whitened.RowNorms(2).MaximumIndex()).Conjugate();
        for (int iteration = 0; iteration < 30; iteration++)
            shape = whitened.ConjugateTransposeThisAndMultiply(whitened * shape).Normalize(2);
        var matched = new Complex[fids[0].Length];
        for (int k = 0; k < places.Length; k++)
        {
            var (start, weights) = Weights(places[k]);
            for (int n = 0; n < length; n++)
                matched[start + n] += shape[k] / samples[k].Sigma * weights[n];
        }
        return matched;
    }

    private (int Start, Complex[] Weights) Weights(double place)
    {
        int start = Math.Clamp((int)place - length / 2, first, fids[0].Length - length);
        return (start, filter.Weights(place - start));
    }

    private Estimates Apply(int start, Complex[] weights) =>
        new(Array.ConvertAll(fids, fid => Dot(weights, fid.AsSpan(start))), Survey.Noise * Math.Sqrt(Energy(weights)));
}
