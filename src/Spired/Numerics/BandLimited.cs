using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>Functions with no frequency beyond ±band. Over a range they have about 2·band·range degrees of freedom.</summary>
internal static class BandLimited
{
    /// <summary>A smaller error has a variance that the rounding of a covariance near 1 would hide.</summary>
    private const double LeastError = 3e-7;

    /// <summary>
    /// The numbers of as few points as fix such a function at all of them, in ascending order, and each one's weight at every point
    /// as a row. The error is the RMS over the band's frequencies. A flat spectrum has the covariance sinc(2·band·distance), and
    /// its pivoted Cholesky factorization takes, again and again, the point that those taken predict worst.
    /// </summary>
    public static (int[] Nodes, Matrix Weights) Interpolation(ReadOnlySpan<double> points, double band, double error)
    {
        int count = points.Length;
        if (error < LeastError)
            return ([.. Enumerable.Range(0, count)], Matrix.Identity(count));
        var factor = new Matrix(count, count);
        double[] unexplained = [.. Enumerable.Repeat(1.0, count)];
        List<int> nodes = [];
        for (int node = 0; nodes.Count == 0 || unexplained[node] > error * error; node = Array.IndexOf(unexplained, unexplained.Max()))
        {
            Span<double> row = factor.Row(nodes.Count);
            for (int i = 0; i < count; i++)
                row[i] = Sinc(2 * band * (points[i] - points[node]));
            for (int earlier = 0; earlier < nodes.Count; earlier++)
                Vectors.AddScaled(row, -factor[earlier, node], factor.Row(earlier));
            Vectors.Scale(row, 1 / Math.Sqrt(unexplained[node]));
            for (int i = 0; i < count; i++)
                unexplained[i] -= row[i] * row[i];
            nodes.Add(node);
        }
        return ([.. nodes.Order()], Weights(factor.RowRange(0, nodes.Count), nodes));
    }

    /// <summary>The factor's columns at the nodes form a triangle, and dividing by it leaves each node's weights.</summary>
    private static Matrix Weights(Matrix factor, List<int> nodes)
    {
        Matrix triangle = new(nodes.Count, nodes.Count), weights = new(nodes.Count, factor.Columns);
        foreach (var (place, node) in nodes.Index())
            factor.ColumnRange(node, 1).CopyTo(triangle.ColumnRange(place, 1));
        Triangular.Solve(triangle, factor, Workers.Single);
        foreach (var (row, node) in nodes.Order().Index())
            factor.Row(nodes.IndexOf(node)).CopyTo(weights.Row(row));
        return weights;
    }

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
}
