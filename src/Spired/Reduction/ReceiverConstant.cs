using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Column = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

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
        var differences = means.MapIndexed((k, _, value) => value - mean[k], Zeros.Include);
        var axes = PrincipalAxes.Of(differences.ConjugateTransposeAndMultiply(differences));
        double visible = 3 * Math.Pow(Math.Sqrt(Blocks) + Math.Sqrt(fids.Length), 2);
        Shape[] shapes = [.. axes.Powers.Select((power, k) => new Shape(axes.Directions.Column(k), power))
            .Where(shape => shape.Power > visible)];
        // Where every FID adds a shape of its own, the mean has one too. And too many shapes can imitate anything.
        if (shapes.Length >= Math.Min(fids.Length - 1, Blocks / 2))
            return null;

        Column Beyond(Column values) =>
            shapes.Aggregate(values, (rest, shape) => rest - shape.Direction.ConjugateDotProduct(rest) * shape.Direction);
        // Each shape is itself noisy, by the inverse of its power, and leaves that much of whatever is taken away along it.
        double Doubt(Column values) =>
            shapes.Sum(shape => Math.Pow(shape.Direction.ConjugateDotProduct(values).Magnitude, 2) / shape.Power);
        Column ones = CreateVector.Dense(Blocks, Complex.One), distinct = Beyond(ones);
        double weight = Math.Pow(distinct.L2Norm(), 2);
        if (weight < 10 * 2 * Blocks * Doubt(ones) + 1e-6)
            return null;
        Complex value = distinct.ConjugateDotProduct(mean) / weight;
        Column signal = mean - value * ones, left = Beyond(signal);
        double variance = 1.0 / fids.Length + Doubt(signal);
        // The signal's mean is not many times its changes, and a line that decays slowly shows first as a slope.
        Column slope = Beyond(CreateVector.Dense(Blocks, k => (Complex)k));
        slope = (slope - distinct.ConjugateDotProduct(slope) / weight * distinct).Normalize(2);
        bool fits = fids.Length * Doubt(signal) < 25 * (1 + shapes.Length)
            && Math.Pow(left.L2Norm(), 2) < 3 * 2 * Blocks * variance
            && slope.ConjugateDotProduct(left).Magnitude < 4 * Math.Sqrt(variance);
        // A line too weak for its changes to be visible must not count as a constant.
        bool significant = fids.Length * weight * Math.Pow(value.Magnitude, 2) > 2 * visible;
        if (!fits)
            return null;
        return significant ? new ReceiverConstant(noise * value, noise * Math.Sqrt(variance / weight)) : default(ReceiverConstant);
    }

    private sealed record Shape(Column Direction, double Power);
}
