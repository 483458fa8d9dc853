using Spired.Kernels;

namespace Spired;

/// <summary>
/// Orthonormal directions among the measured values, beyond which the model can change nothing that the noise would not hide.
/// Readouts repeat much of what they say, and a sample fills only part of its grid, so these are far fewer than the values.
/// A step of the fit costs the square and the cube of their number.
/// </summary>
/// <param name="Directions">A row for each, or null for the values themselves.</param>
internal readonly record struct RowBasis(Matrix? Directions)
{
    /// <summary>Up to this many values, finding a basis costs more than it saves.</summary>
    public const int Few = 256;

    /// <summary>The model's variance that may be left out over all directions, in units of one value's noise.</summary>
    private const double Negligible = 8;

    private const int FirstBlock = 8, Block = 32;

    /// <summary>No direction yet, or all where they are few.</summary>
    public static RowBasis For(Measurement measurement) =>
        new(measurement.Values.Length <= Few ? null : new Matrix(0, measurement.Values.Length));

    public Matrix Reduce(Matrix values, Workers workers) => Directions is { } rows ? Columns.Product(rows, values, workers) : values.Copy();

    public Matrix Expand(Matrix coordinates, Workers workers) =>
        Directions is { } rows ? Columns.Product(rows.Transposed, coordinates, workers) : coordinates.Copy();

    /// <summary>This basis, extended by the signals of random draws from the prior until those hold nothing new.</summary>
    public RowBasis Spanning(Jacobian jacobian, Variances variances, SeededRandom random)
    {
        Measurement measurement = jacobian.Hypothesis.Observations.Measurement;

        // Without readouts, turning the response into the basis costs about as much as the rest of a step, so it must save more.
        int size = measurement.Values.Length, most = size >= 6 * measurement.ShotIndexes.Length ? size * 3 / 4 : size / 2;
        double negligible = Negligible * variances.Noise;
        Matrix? directions = Directions;
        for (int count = FirstBlock; directions is { } known; count = Block)
        {
            Coefficients drawn = jacobian.DrawPrior(variances, count, random);
            Matrix left = jacobian.Times(drawn, jacobian.MassChange(drawn)).Transposed.Copy();
            RemoveSpan(known, left, measurement.Workers);

            // The first look is lenient, so that chance does not extend a basis that has settled.
            if (!(Products.Inner(left, left) / count > (count == FirstBlock ? 2 : 1) * negligible) && known.Rows > 0)
                break;
            RemoveSpan(known, left, measurement.Workers);
            Matrix added = Orthonormalize(left, known.Rows > 0 ? negligible / 2 : 0);
            if (added.Rows == 0)
                return known.Rows > 0 ? new(known) : new(null);
            directions = known.Rows + added.Rows > most ? null : Stacked(known, added);
        }
        return new(directions);
    }

    private static void RemoveSpan(Matrix known, Matrix vectors, Workers workers) =>
        Products.Add(-1, Products.Of(known, vectors.Transposed, workers).Transposed, known, vectors, workers);

    /// <summary>Gram–Schmidt in place, twice over, dropping each row whose remainder is negligible or mere rounding.</summary>
    private static Matrix Orthonormalize(Matrix vectors, double negligible)
    {
        const double Rounding = 1e-14;
        int count = 0;
        for (int i = 0; i < vectors.Rows; i++)
        {
            Span<double> row = vectors.Row(count);
            vectors.Row(i).CopyTo(row);
            double least = Math.Max(negligible, Rounding * Vectors.Dot(row, row));
            for (int j = 0; j < 2 * count; j++)
                Vectors.AddScaled(row, -Vectors.Dot(vectors.Row(j % count), row), vectors.Row(j % count));
            if (Vectors.Dot(row, row) > least)
                Vectors.Scale(vectors.Row(count++), 1 / Vectors.Norm(row));
        }
        return vectors.RowRange(0, count);
    }

    private static Matrix Stacked(Matrix upper, Matrix lower)
    {
        var both = new Matrix(upper.Rows + lower.Rows, upper.Columns);
        upper.CopyTo(both.RowRange(0, upper.Rows));
        lower.CopyTo(both.RowRange(upper.Rows, lower.Rows));
        return both;
    }
}
