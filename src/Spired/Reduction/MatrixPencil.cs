using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Reduction;

/// <summary>
/// Finds the lines in and around a band, even those that a spectrum does not resolve. A sum of lines z^n has a Hankel matrix whose
/// columns span the vectors (1, z, z², …). Shifting that span by one row multiplies each by its z, so the z are the eigenvalues of
/// the shift (Hua and Sarkar's matrix pencil).
/// </summary>
internal static class MatrixPencil
{
    /// <summary>The FIDs are thinned to a rate of this many band widths, and to at most so many samples.</summary>
    private const int Oversampling = 8, MostSamples = 192, FewestSamples = 48, MostRows = 64;

    /// <summary>
    /// Lines far away get through the thinning filter at 2.5e-5 of their size, so weaker ones than this may be their aliases.
    /// </summary>
    private const double Weakest = 5e-5;

    /// <summary>The lines within two band widths of the band's middle, with their mean power at the first point.</summary>
    public static IEnumerable<Line> LinesAround(Band band, FidSpectra spectra)
    {
        int points = spectra.Fids[0].Length;
        int step = (int)Math.Max(1, Math.Min(1 / (Oversampling * band.Spread), points / (FewestSamples + Oversampling)));
        // The window's main lobe ends at half the new rate. Filtering changes a line's size, but neither its frequency nor its decay.
        double[] window = step == 1 ? [1] : Window.BlackmanHarris(Oversampling * step);
        double area = window.Sum();
        Complex[] taps = [.. new Line(-band.Center, 0, 1 / (area * area)).Points(window.Length).Zip(window, (turn, tap) => turn * tap)];
        Complex Filtered(ReadOnlySpan<Complex> stretch) => BandSignal.Dot(taps, stretch);
        var samples = Matrix<Complex>.Build.Dense(Math.Min(MostSamples, (points - taps.Length) / step + 1), spectra.Fids.Length,
            (sample, fid) => Filtered(spectra.Fids[fid].AsSpan(sample * step)) / spectra.Peak);

        Complex[] poles = Poles(samples, Math.Pow(spectra.Noise / spectra.Peak, 2) * 2 / step);
        if (poles.Length == 0)
            return [];
        var sizes = Matrix<Complex>.Build.Dense(samples.RowCount, poles.Length, (n, pole) => n == 0 ? 1 : Complex.Pow(poles[pole], n))
            .QR().Solve(samples).RowNorms(2);
        Line AtFullRate(Complex pole, int index)
        {
            double frequency = band.Center + Math.IEEERemainder(pole.Phase / Math.Tau - band.Center * step, 1) / step;
            var line = new Line(frequency, -Math.Log(pole.Magnitude) / step, 1);
            double size = spectra.Peak * sizes[index] / Filtered(line.Points(taps.Length)).Magnitude;
            return line with { Power = size * size / samples.ColumnCount };
        }
        return poles.Select(AtFullRate).Where(line => double.IsFinite(line.Power) && band.DistanceTo(line.Frequency) < 1.5 * band.Spread);
    }

    private static Complex[] Poles(Matrix<Complex> samples, double noisePower)
    {
        int rows = Math.Min(MostRows, samples.RowCount / 2), shifts = samples.RowCount - rows + 1, columns = shifts * samples.ColumnCount;
        var hankel = Matrix<Complex>.Build.Dense(rows, columns, (row, column) => samples[row + column % shifts, column / shifts]);
        var axes = PrincipalAxes.Of(hankel.ConjugateTransposeAndMultiply(hankel));
        // Noise gives eigenvalues up to its power times (√rows + √columns)², and some more since the entries repeat.
        double least = Math.Max(3 * noisePower * Math.Pow(Math.Sqrt(rows) + Math.Sqrt(columns), 2), Weakest * Weakest * rows * columns);
        int count = Math.Min(rows - 2, axes.Powers.Count(power => power > least));
        if (count == 0)
            return [];
        Matrix<Complex> Span(int firstRow) => axes.Directions.SubMatrix(firstRow, rows - 1, rows - count, count);
        Matrix<Complex> shift = Span(0).QR().Solve(Span(1));
        return !shift.ForAll(Complex.IsFinite) ? []
            : [.. shift.Evd(Symmetricity.Asymmetric).EigenValues.Select(pole => pole / Math.Max(1, pole.Magnitude))];
    }
}
