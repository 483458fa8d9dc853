using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Reduction;

/// <summary>
/// The sum of the coils with the best ratio of signal to noise. Once their noise is made white, that is the direction which holds the
/// most power. Coils that act as one receiver have signal in no other direction.
/// </summary>
internal sealed class CoilCombination
{
    /// <summary>A receive phase that spreads by ±30° across the sample triples the error, and leaves about 9% of the power over.</summary>
    private const double MostLeftOver = 0.02;

    /// <summary>The start of each FID, which holds most of its signal.</summary>
    private const int SignalPoints = 1024;

    private readonly Complex[] weights = [1];

    public CoilCombination(Fids fids, int first)
    {
        if (fids.Coils == 1)
            return;
        Complex[][][] few = [.. FidSpectra.Few(fids.Rows).Select(fid => fid.Coils)];
        int points = Math.Min(fids.Points - first, SignalPoints), count = few.Length * points;
        Matrix<Complex> power = Covariance(
            [.. few.SelectMany(coils => Enumerable.Range(first, points).Select(n => Array.ConvertAll(coils, coil => coil[n])))]);
        Complex[][] quiet = QuietBins(fids.NoiseScans.Length > 0 ? FidSpectra.Few(fids.NoiseScans) : few);
        Matrix<Complex> noise = Covariance(quiet);
        // Too few bins cannot tell how the coils' noise is correlated, and a dead coil or a simulation has none.
        double shrink = Math.Min(1, 2.0 * fids.Coils / quiet.Length), floor = 1e-12 * power.Trace().Real + 1e-6 * noise.Trace().Real;
        noise.MapIndexedInplace((i, j, value) => i == j ? value.Real + floor : (1 - shrink) * value, Zeros.Include);

        Matrix<Complex> colour = noise.Cholesky().Factor, whiten = colour.Inverse();
        var axes = PrincipalAxes.Of((whiten * power).ConjugateTransposeAndMultiply(whiten));
        var best = axes.Directions.Column(fids.Coils - 1);
        // The sum has the phase of the strongest coil, and the size of the coils' root sum of squares.
        var sensitivity = colour * best;
        Complex unit = Complex.FromPolarCoordinates(sensitivity.L2Norm(), sensitivity.MaxBy(Complex.Abs).Phase);
        weights = [.. best.Conjugate() * whiten * unit];

        // White noise alone gives eigenvalues up to this, by Marchenko and Pastur, as both covariances are estimates.
        double edge = 1.5 * Math.Pow(1 + Math.Sqrt((double)fids.Coils / count) + Math.Sqrt((double)fids.Coils / quiet.Length), 2);
        double[] signal = [.. axes.Powers.Select(value => value > edge ? value - 1 : 0)];
        double leftOver = 1 - signal[^1] / signal.Sum();
        if (leftOver > MostLeftOver)
        {
            Warning = new Warning("coils_differ", FormattableString.Invariant(
                $"The {fids.Coils} coils do not act as one receiver: {100 * leftOver:F0}% of the signal's power is not common to them. ")
                + "They see different parts of the sample, and the model has one receive phase for all of it. Use a volume coil or a "
                + "smaller sample.", ("share", leftOver));
        }
    }

    public Warning? Warning { get; }

    public Complex[] Combine(Complex[][] coils, int first)
    {
        var sum = new Complex[coils[0].Length - first];
        for (int coil = 0; coil < coils.Length; coil++)
        {
            for (int n = 0; n < sum.Length; n++)
                sum[n] += weights[coil] * coils[coil][first + n];
        }
        return sum;
    }

    /// <summary>The coils' values in each bin of the spectra that holds no line.</summary>
    private static Complex[][] QuietBins(Complex[][][] scans)
    {
        Complex[][] bins = [.. scans.SelectMany(coils =>
        {
            var spectra = Array.ConvertAll(coils, coil => FidSpectra.Spectrum(coil.AsSpan(^Math.Min(coil.Length, SignalPoints)..)));
            return Enumerable.Range(0, spectra[0].Length).Where(bin => Math.Abs(spectra[0][bin].Frequency) < FidSpectra.Flat)
                .Select(bin => Array.ConvertAll(spectra, spectrum => spectrum[bin].Value));
        })];
        static double Power(Complex[] values) => values.Sum(value => value.MagnitudeSquared());
        double median = bins.Select(Power).Order().ElementAt(bins.Length / 2);
        return Array.FindAll(bins, values => Power(values) <= 6 * median);
    }

    private static Matrix<Complex> Covariance(Complex[][] snapshots)
    {
        var columns = Matrix<Complex>.Build.DenseOfColumnArrays(snapshots);
        return columns.ConjugateTransposeAndMultiply(columns) / snapshots.Length;
    }
}
