using System.Buffers;
using System.Collections.Immutable;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// The shapes that a log-density is made of. The trend is a quadratic, which alone gives any tilted Gaussian. The ripples
/// are cosines, scaled so that independent unit coefficients give a Matérn field of smoothness 1 and unit variance.
/// </summary>
internal sealed class Shapes
{
    public const int TrendCount = 5;

    private readonly Matrix alphaModes, offsetModes;
    private readonly double[] amplitudes;

    /// <summary>The shapes on a grid that splits these cells, or is theirs.</summary>
    public Shapes(Grid cells, Grid grid)
    {
        (alphaModes, offsetModes) = (Cosines(grid.Alpha.Length), Cosines(grid.OffsetHz.Length));
        amplitudes = Spectrum(alphaModes.Columns, offsetModes.Columns);
        var (alpha, offset) = (Parts(cells.Alpha, grid.Alpha.Length), Parts(cells.OffsetHz, grid.OffsetHz.Length));
        (Trend, LogArea) = (new Matrix(TrendCount, grid.Count), new double[grid.Count]);
        for (int point = 0; point < grid.Count; point++)
        {
            var (i, j) = Math.DivRem(point, grid.OffsetHz.Length);
            double u = alpha[i].Middle, v = offset[j].Middle;
            (Trend[0, point], Trend[1, point], Trend[2, point], Trend[3, point], Trend[4, point]) = (u, v, u * u, v * v, u * v);
            LogArea[point] = Math.Log(alpha[i].Width * offset[j].Width);
        }
    }

    /// <summary>A row per term, with both axes running from −1 to 1.</summary>
    public Matrix Trend { get; }

    /// <summary>What turns a density into a mass, on a grid that may be uneven.</summary>
    public double[] LogArea { get; }

    public int RippleCount => amplitudes.Length;

    /// <summary>The sum of the ripples at every point, for each column of coefficients.</summary>
    public Matrix Ripples(Matrix coefficients)
    {
        var (count, modes, offsets) = (coefficients.Columns, offsetModes.Columns, offsetModes.Rows);
        Matrix scaled = new(RippleCount, count), half = new(alphaModes.Columns * offsets, count), field = new(LogArea.Length, count);
        Columns.ScaleRows(coefficients, amplitudes, scaled);
        for (int mode = 0; mode < alphaModes.Columns; mode++)
            Columns.AddProduct(offsetModes, scaled.RowRange(mode * modes, modes), half.RowRange(mode * offsets, offsets));
        Columns.AddProduct(alphaModes, half.Reshaped(alphaModes.Columns, offsets * count),
            field.Reshaped(alphaModes.Rows, offsets * count));
        return field;
    }

    /// <summary>
    /// The transpose of <see cref="Ripples"/>: overwrites a row for each ripple with its products with columns of fields.
    /// </summary>
    public void Overlaps(Matrix fields, Matrix overlaps, Workers workers)
    {
        var (count, modes, offsets) = (fields.Columns, offsetModes.Columns, offsetModes.Rows);
        double[] buffer = ArrayPool<double>.Shared.Rent(alphaModes.Columns * offsets * count);
        Matrix half = new(buffer, alphaModes.Columns, offsets * count), byMode = half.Reshaped(alphaModes.Columns * offsets, count);
        Columns.Entries(half).Clear();
        Columns.Entries(overlaps).Clear();
        Products.Add(1, alphaModes.Transposed, fields.Reshaped(alphaModes.Rows, offsets * count), half, workers);
        workers.For(alphaModes.Columns, 2.0 * RippleCount * offsets * count, mode =>
            Columns.AddProduct(offsetModes.Transposed, byMode.RowRange(mode * offsets, offsets), overlaps.RowRange(mode * modes, modes)));
        ArrayPool<double>.Shared.Return(buffer);
        Columns.ScaleRows(overlaps, amplitudes, overlaps);
    }

    /// <summary>A column per cosine. The fastest are left out: they carry next to no variance, and speckle stands in for them.</summary>
    private static Matrix Cosines(int points)
    {
        var modes = new Matrix(points, Math.Min(points, Math.Clamp(points * 3 / 5, 32, 256)));
        for (int i = 0; i < points; i++)
        {
            for (int k = 0; k < modes.Columns; k++)
                modes[i, k] = k == 0 ? 1 : Math.Sqrt(2) * double.CosPi((i + 0.5) * k / points);
        }
        return modes;
    }

    private static double[] Spectrum(int alphaCount, int offsetCount)
    {
        const double Smoothness = 1, Corner = 2;
        double exponent = Smoothness + (alphaCount > 1 && offsetCount > 1 ? 1 : 0.5);
        var spectrum = new double[alphaCount * offsetCount];

        // The constant is left at zero, since normalizing the mass undoes it.
        for (int k = 1; k < spectrum.Length; k++)
        {
            var (i, j) = Math.DivRem(k, offsetCount);
            spectrum[k] = Math.Pow(1 + (i * i + j * j) / (Corner * Corner), -exponent / 2);
        }
        Vectors.Scale(spectrum.AsSpan(1), 1 / Vectors.Norm(spectrum));
        return spectrum;
    }

    /// <summary>The equal parts of an axis's cells, this many in all, on a scale from −1 to 1.</summary>
    private static (double Middle, double Width)[] Parts(ImmutableArray<double> axis, int count)
    {
        double[] borders = Grid.Edges(axis);
        double[] edges = axis.Length == 1
            ? [-1, 1]
            : Array.ConvertAll(borders, edge => 2 * (edge - borders[0]) / (borders[^1] - borders[0]) - 1);
        int parts = count / axis.Length;
        return [.. from cell in Enumerable.Range(0, axis.Length)
                   let width = (edges[cell + 1] - edges[cell]) / parts
                   from part in Enumerable.Range(0, parts)
                   select (edges[cell] + (part + 0.5) * width, width)];
    }
}
