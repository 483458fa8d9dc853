using System.Numerics;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// A measurement and its response on one grid, in as few rows as hold them. Readouts repeat much of what they say, and
/// a fit's cost grows with the cube of the rows, so many rows are replaced by coordinates in the space that they span.
/// </summary>
internal sealed class Observations
{
    private const int Few = 256, Block = 64;

    private readonly Matrix? basis;

    public Observations(Measurement measurement, Grid grid, CancellationToken cancellation)
    {
        (Measurement, Grid, FullResponse) = (measurement, grid, measurement.ResponseOn(grid));
        Shapes = new Shapes(measurement.Design.Problem.Grid, grid);
        basis = FullResponse.Rows > Few ? Span(cancellation) : null;
        Response = basis is Matrix rows ? Products.Of(rows, FullResponse, measurement.Workers) : FullResponse;
    }

    public Measurement Measurement { get; }

    public Grid Grid { get; }

    public Shapes Shapes { get; }

    public Matrix FullResponse { get; }

    public Matrix Response { get; }

    /// <summary>The directions left out, in which both the model and the data are zero. They still count for the noise.</summary>
    public int Hidden => FullResponse.Rows - Response.Rows;

    /// <summary>The coordinates of values y and of i·y, which between them give y at any phase.</summary>
    public (double[] InPhase, double[] Quadrature) Project(double[] values)
    {
        double[] turned = Measurement.Times(Complex.ImaginaryOne, values);
        return basis is Matrix rows ? (Products.Of(rows, values), Products.Of(rows, turned)) : (values, turned);
    }

    /// <summary>
    /// Orthonormal rows that span the data, conjugated or not, and random mixtures of the response's columns, taken until
    /// a mixture holds nothing new. Null where that would save little.
    /// </summary>
    private Matrix? Span(CancellationToken cancellation)
    {
        const double Tolerance = 1e-5;
        Workers workers = Measurement.Workers;
        int size = FullResponse.Rows, limit = Math.Min(size * 3 / 4, Grid.Count + 4 + Block), count = 0;
        var rows = new Matrix(limit + Block, size);
        double[] values = Measurement.Values, mirrored = Measurement.Conjugated(values);
        foreach (double[] data in (double[][])[values, Measurement.Times(Complex.ImaginaryOne, values), mirrored,
            Measurement.Times(Complex.ImaginaryOne, mirrored)])
            count += Append(rows, 0, count, data, 1e-12 * Vectors.Norm(values));

        var random = new SeededRandom(seed: 1, RandomStream.Sketch);
        var mixing = new double[Block * Grid.Count];
        while (count <= limit)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (ref double weight in mixing.AsSpan())
                weight = random.Uniform(-1, 1);
            Matrix mixtures = Products.Of(new Matrix(mixing, Block, Grid.Count), FullResponse.Transposed, workers),
                known = rows.RowRange(0, count);
            double negligible = Tolerance * Vectors.Norm(mixtures.Row(0));
            for (int pass = 0; pass < 2; pass++)
                Products.Add(-1, Products.Of(mixtures, known.Transposed, workers), known, mixtures, workers);
            for (int i = 0; i < Block; i++)
                count += Append(rows, known.Rows, count, mixtures.Row(i), negligible);
            if (count - known.Rows < Block - 8)
                return rows.RowRange(0, count);
        }
        return null;
    }

    /// <summary>
    /// Makes row <paramref name="count"/> of what rows from <paramref name="first"/> on leave of a
    /// vector. Returns 1, or 0 if nothing is left.
    /// </summary>
    private static int Append(Matrix rows, int first, int count, ReadOnlySpan<double> vector, double negligible)
    {
        Span<double> row = rows.Row(count);
        vector.CopyTo(row);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = first; i < count; i++)
                Vectors.AddScaled(row, -Vectors.Dot(rows.Row(i), row), rows.Row(i));
        }
        double length = Vectors.Norm(row);
        if (!(length > negligible))
            return 0;
        Vectors.Scale(row, 1 / length);
        return 1;
    }
}
