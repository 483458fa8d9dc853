using System.Numerics;
using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// The response A of a measurement on a grid, held as its two factors. Reading j of shot i is m_i(α, Δ)·e^{iΔτ_j}, so a product
/// sums over α once for each shot, and then applies one small matrix in Δ. That costs the same for any number of readings a shot.
/// </summary>
internal sealed class GridResponse
{
    private readonly Measurement measurement;
    private readonly int alphas, offsets;

    /// <summary>Rows x and y of each shot as its pulse ends. Its columns run through α first, so that each offset has a block.</summary>
    private readonly Matrix pulses;

    /// <summary>For each value, the weights of its shot's x at every offset, and then those of its y.</summary>
    private readonly Matrix precession;

    private Matrix? transposed;

    public GridResponse(Measurement measurement, Grid grid, Playback playback)
    {
        (this.measurement, alphas, offsets) = (measurement, grid.Alpha.Length, grid.OffsetHz.Length);
        pulses = Pulses(measurement, grid, playback, [.. Enumerable.Range(0, grid.Count).Select(k => k % alphas * offsets + k / alphas)]);
        precession = Precession(measurement, grid, playback);
    }

    private int Shots => pulses.Rows / 2;

    /// <summary>Aᵀ in full, with a row per point.</summary>
    public Matrix Transposed => transposed ??= Multiplied();

    /// <summary>
    /// The signals of the mass at some of the points, without forming the response of the others. The scatter is the variance of a
    /// single spin's signal about them, for each reading.
    /// </summary>
    public static (double[] Signals, double[] Scatter) SignalsOf(
        Measurement measurement, Grid grid, Playback playback, int[] points, double[] mass)
    {
        int offsets = grid.OffsetHz.Length;
        Matrix pulses = Pulses(measurement, grid, playback, points), precession = Precession(measurement, grid, playback);
        Matrix spectra = new(pulses.Rows, offsets);
        int[] offsetOf = Array.ConvertAll(points, point => point % offsets);
        double[] weights = Array.ConvertAll(points, point => mass[point]);
        double[] powers = [.. Enumerable.Range(0, pulses.Rows)
            .Select(row => SumByOffset(pulses.Row(row), weights, offsetOf, spectra.Row(row)))];
        double[] signals = [.. Columns.Entries(Read(measurement, precession, spectra.Reshaped(pulses.Rows * offsets, 1)))];
        double total = weights.Sum();
        double Squares(double x, double y) => x * x + y * y;
        return (signals, [.. ShotOfReading(measurement).Select((shot, i) =>
            Squares(precession[2 * i, 0], precession[2 * i + 1, 0]) * (powers[2 * shot] + powers[2 * shot + 1])
            - Squares(signals[2 * i], signals[2 * i + 1]) / total)]);
    }

    /// <summary>A·masses, for a column of masses or several.</summary>
    public Matrix Times(Matrix masses)
    {
        int count = masses.Columns;
        Matrix byAlpha = masses.Reshaped(alphas, offsets * count), spectra = new(pulses.Rows, offsets * count);
        measurement.Workers.For(offsets, Flops(count), offset => Columns.AddProduct(
            pulses.ColumnRange(offset * alphas, alphas), byAlpha.ColumnRange(offset * count, count),
                spectra.ColumnRange(offset * count, count)));
        return Read(measurement, precession, spectra.Reshaped(pulses.Rows * offsets, count));
    }

    /// <summary>Overwrites a row for each point with Aᵀ·values.</summary>
    public void TransposedTimes(Matrix values, Matrix product)
    {
        int count = values.Columns;
        var spectra = new Matrix(pulses.Rows * offsets, count);
        measurement.Workers.For(Shots, 4.0 * values.Rows * offsets * count, shot => Columns.AddProduct(
            measurement.RowsOf(shot, precession).Transposed, measurement.RowsOf(shot, values),
                spectra.RowRange(2 * shot * offsets, 2 * offsets)));
        Columns.Entries(product).Clear();
        Matrix byRow = spectra.Reshaped(pulses.Rows, offsets * count), byAlpha = product.Reshaped(alphas, offsets * count);
        measurement.Workers.For(offsets, Flops(count), offset => Columns.AddProduct(pulses.ColumnRange(offset * alphas, alphas).Transposed,
            byRow.ColumnRange(offset * count, count), byAlpha.ColumnRange(offset * count, count)));
    }

    private static int[] ShotOfReading(Measurement measurement) =>
        [.. measurement.Measured.Shots.SelectMany((shot, index) => Enumerable.Repeat(index, shot.ReadoutS.Length))];

    private static Matrix Pulses(Measurement measurement, Grid grid, Playback playback, int[] points)
    {
        var pulses = new Matrix(2 * measurement.ShotIndexes.Length, points.Length);
        playback.PulsesOf(measurement.ShotIndexes)
            .Respond(Array.ConvertAll(points, grid.AlphaAt), Array.ConvertAll(points, grid.OffsetHzAt), measurement.Engine, pulses);
        return pulses;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Precession(Measurement measurement, Grid grid, Playback playback)
    {
        int offsets = grid.OffsetHz.Length;
        var precession = new Matrix(measurement.Values.Length, 2 * offsets);
        Dictionary<double, Complex[]> turnsAfter = [];
        for (int i = 0; i < measurement.Weights.Length; i++)
        {
            var (shot, reading, _, _) = measurement.Signals.Readings[i];
            double timeS = measurement.Design.Shots[shot].ReadoutS[reading], radiansPerHz = playback.Sense * Math.Tau * timeS;
            if (!turnsAfter.TryGetValue(timeS, out Complex[]? turns))
                turns = turnsAfter[timeS] = [.. grid.OffsetHz.Select(offsetHz => Complex.FromPolarCoordinates(1, radiansPerHz * offsetHz))];
            Complex common = Complex.FromPolarCoordinates(
                measurement.Weights[i] * Math.Exp(-playback.Rate2 * timeS), radiansPerHz * playback.ShiftHz[shot]);
            Span<double> x = precession.Row(2 * i), y = precession.Row(2 * i + 1);
            for (int j = 0; j < offsets; j++)
            {
                Complex factor = common * turns[j];
                (x[j], x[offsets + j], y[j], y[offsets + j]) = (factor.Real, -factor.Imaginary, factor.Imaginary, factor.Real);
            }
        }
        return precession;
    }

    /// <summary>The readings, from each shot's x and y at every offset.</summary>
    private static Matrix Read(Measurement measurement, Matrix precession, Matrix spectra)
    {
        var values = new Matrix(precession.Rows, spectra.Columns);
        measurement.Workers.For(measurement.ShotIndexes.Length, 2.0 * precession.Rows * precession.Columns * spectra.Columns,
            shot => Columns.AddProduct(measurement.RowsOf(shot, precession),
                spectra.RowRange(shot * precession.Columns, precession.Columns), measurement.RowsOf(shot, values)));
        return values;
    }

    /// <summary>Adds each weighted response to its offset's entry, and returns the weighted sum of their squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumByOffset(ReadOnlySpan<double> response, double[] weights, int[] offsetOf, Span<double> spectrum)
    {
        double squares = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            spectrum[offsetOf[k]] += weights[k] * response[k];
            squares += weights[k] * response[k] * response[k];
        }
        return squares;
    }

    private double Flops(int count) => 2.0 * pulses.Rows * pulses.Columns * count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix Multiplied()
    {
        var full = new Matrix(pulses.Columns, precession.Rows);
        int[] shotOf = ShotOfReading(measurement);
        Matrix byPoint = pulses.Transposed.Copy(), byOffset = precession.Transposed.Copy();
        for (int k = 0; k < full.Rows; k++)
        {
            var (offset, alpha) = Math.DivRem(k, alphas);
            Span<double> m = byPoint.Row(k), ofX = byOffset.Row(offset), ofY = byOffset.Row(offsets + offset);
            Span<double> target = full.Row(alpha * offsets + offset);
            for (int row = 0; row < target.Length; row++)
                target[row] = ofX[row] * m[2 * shotOf[row / 2]] + ofY[row] * m[2 * shotOf[row / 2] + 1];
        }
        return full;
    }
}
