using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Reduction;

/// <summary>
/// A constant that the receiver adds to every point. A line on the carrier looks much like one, but changes from shot to shot. So the
/// constant is what the mean FID holds beyond the shapes in which the FIDs differ, provided that nothing else is left.
/// </summary>
/// <param name="Value">Zero where the FIDs show none.</param>
/// <param name="Sigma">The error of its real and imaginary part.</param>
internal readonly record struct ReceiverConstant(Complex Value, double Sigma)
{
    private const int Blocks = 16, FewestFids = 3;

    /// <summary>A few shots of a rich sample cannot span all its shapes, but those have died away later in the FIDs.</summary>
    private static readonly double[] Tails = [1, 0.5, 0.25];

    public static ReceiverConstant Find(Complex[][] fids, double noise) => fids.Length < FewestFids ? default
        : Tails.Select(share => (int)(share * fids[0].Length) / Blocks).Where(block => block > 0)
            .Select(block => Fit(fids, block, noise / Math.Sqrt(block))).FirstOrDefault(found => found is not null) ?? default;

    /// <summary>From the means of the last blocks of this length, whose noise is given. Null where something else is left.</summary>
    private static ReceiverConstant? Fit(Complex[][] fids, int block, double noise)
    {
        // In units of the noise, a column for each FID.
        var means = Matrix<Complex>.Build.Dense(Blocks, fids.Length,
            (k, fid) => new ArraySegment<Complex>(fids[fid], fids[fid].Length - (Blocks - k) * block, block).Aggregate(Complex.Add)
                / (block * noise));
        var mean = means.RowSums() / fids.Length;
        var ones = CreateVector.Dense(Blocks, Complex.One);
        var differences = means.MapIndexed((k, _, value) => value - mean[k], Zeros.Include);
        var shapes = PrincipalAxes.Of(differences.ConjugateTransposeAndMultiply(differences));
        double visible = 3 * Math.Pow(Math.Sqrt(Blocks) + Math.Sqrt(fids.Length), 2);

        // Each shape is itself noisy, by the inverse of its power, and leaves that much of whatever is taken away along it.
        double meanVariance = 1.0 / fids.Length, onesVariance = 0;
        int freedom = Blocks - 1;
        foreach (int k in Enumerable.Range(0, Blocks).Where(k => shapes.Powers[k] > visible))
        {
            var shape = shapes.Directions.Column(k);
            (Complex inMean, Complex inOnes) = (shape.ConjugateDotProduct(mean), shape.ConjugateDotProduct(ones));
            (mean, ones) = (mean - inMean * shape, ones - inOnes * shape);
            meanVariance += Math.Pow(inMean.Magnitude, 2) / shapes.Powers[k];
            onesVariance += Math.Pow(inOnes.Magnitude, 2) / shapes.Powers[k];
            freedom--;
        }
        double distinct = Math.Pow(ones.L2Norm(), 2);
        if (freedom < 3 || distinct < 10 * 2 * Blocks * onesVariance)
            return null;
        Complex value = ones.ConjugateDotProduct(mean) / distinct;
        if (Math.Pow((mean - value * ones).L2Norm(), 2) > 3 * 2 * freedom * meanVariance + 20 * meanVariance)
            return null;
        // A line too weak for its changes to be visible must not count as a constant.
        bool significant = fids.Length * distinct * Math.Pow(value.Magnitude, 2) > 2 * visible;
        return significant ? new ReceiverConstant(noise * value, noise * Math.Sqrt(meanVariance / distinct)) : default(ReceiverConstant);
    }
}
