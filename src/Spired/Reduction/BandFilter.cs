using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Reduction;

/// <summary>
/// Weights w over a stretch of an FID, such that Σ w[n]·fid[n] is the band's signal at a chosen time.
/// <para>
/// Cutting the band out of the spectrum would halve the signal at the start of the FID, where most readings lie, for it
/// spreads the step there over both sides. This is the Wiener filter of the points after the step instead. It minimizes
/// Σ power·|Σ w[n]·line(n) − wanted|² + 2σ²Σ|w[n]|² over a set of lines, where wanted is line(time) for a line in the band
/// and zero for any other. The band's lines are taken to be as strong as the FID's peak, so the filter's bias stays below its noise.
/// </para>
/// </summary>
internal sealed class BandFilter
{
    private readonly Line[] kept;
    private readonly int[] knots;
    private readonly Complex[] carrier;
    private readonly Matrix<Complex> keptResponses, knotWeights;

    /// <summary>A filter of so many points that keeps the band.</summary>
    /// <param name="band">The frequencies to keep.</param>
    /// <param name="points">Its length.</param>
    /// <param name="spectra">The size of the FIDs and of their noise.</param>
    /// <param name="alsoKept">Lines outside the band that pass as they are.</param>
    /// <param name="unwanted">Stretches of that length, whose content it removes. Their powers add up.</param>
    public BandFilter(Band band, int points, FidSpectra spectra, IEnumerable<Line> alsoKept, IEnumerable<Complex[]> unwanted)
    {
        // The weights are the band's carrier times a broken line, which leaves about a hundred unknowns at any sampling rate.
        knots = Knots(points);
        carrier = new Line(-band.Center, 0, 1).Points(points);
        double power = spectra.Peak * spectra.Peak;
        kept = [.. band.Lines(points, power), .. alsoKept];
        Complex[] Noise(int k) =>
            [.. knots[1..].Select((next, i) => i == k ? spectra.Noise * Complex.Sqrt(next - (k == 0 ? -1 : knots[k - 1])) : 0)];
        var responses = Matrix<Complex>.Build.DenseOfRowArrays(
        [
            .. kept.Concat(Ringing(band, power)).Select(line => line.Points(points)).Concat(unwanted).Select(Responses),
            .. Enumerable.Range(0, knots.Length - 1).Select(Noise),
        ]);
        var factors = responses.QR();
        keptResponses = responses.SubMatrix(0, kept.Length, 0, knots.Length - 1);
        knotWeights = factors.R.Solve(factors.Q.SubMatrix(0, kept.Length, 0, knots.Length - 1).ConjugateTranspose());
    }

    /// <summary>The weights for a time that counts in points from the first weight. It may lie a little before that.</summary>
    public Complex[] Weights(double time)
    {
        Complex[] atKnots = [.. knotWeights * Wanted(time), 0];
        var weights = new Complex[carrier.Length];
        for (int k = 0; k + 1 < knots.Length; k++)
        {
            for (int n = knots[k]; n < knots[k + 1]; n++)
                weights[n] = carrier[n] * (atKnots[k] + (atKnots[k + 1] - atKnots[k]) * Along(k, n));
        }
        return weights;
    }

    /// <summary>The error to expect on x and on y from the kept lines themselves. It exceeds the noise only across a long gap.</summary>
    public double Bias(double time) => (keptResponses * (knotWeights * Wanted(time)) - Wanted(time)).L2Norm() / Math.Sqrt(2);

    /// <summary>The receiver's filter rings after the step at the start of the FID, near half the sampling rate and dying as 1/n.</summary>
    /// <remarks>The power is a token one: taking the ringing at full strength would cost more in noise than it leaves in bias.</remarks>
    private static IEnumerable<Line> Ringing(Band band, double power) =>
        from step in Enumerable.Range(-4, 9)
        let frequency = 0.5 + step / 40.0
        where band.DistanceTo(frequency) > 0.1
        from decay in (double[])[1 / 64.0, 1 / 16.0, 1 / 4.0, 1]
        select new Line(frequency, decay, power * Math.Pow(decay / 500, 2));

    // Dense at the start, where the weights for an early time change fastest. The last weight is zero.
    private static int[] Knots(int points)
    {
        List<int> knots = [0];
        while (knots[^1] < points)
            knots.Add(Math.Min(points, knots[^1] + Math.Clamp(knots[^1] / 8, 1, (points + 63) / 64)));
        return [.. knots];
    }

    /// <summary>What each knot's weight makes of these points.</summary>
    private Complex[] Responses(Complex[] points)
    {
        var sums = new Complex[knots.Length];
        for (int k = 0; k + 1 < knots.Length; k++)
        {
            for (int n = knots[k]; n < knots[k + 1]; n++)
            {
                Complex value = carrier[n] * points[n];
                sums[k] += value * (1 - Along(k, n));
                sums[k + 1] += value * Along(k, n);
            }
        }
        return sums[..^1];
    }

    private MathNet.Numerics.LinearAlgebra.Vector<Complex> Wanted(double time) =>
        CreateVector.DenseOfEnumerable(kept.Select(line => line.At(time)));

    private double Along(int k, int n) => (double)(n - knots[k]) / (knots[k + 1] - knots[k]);
}
