using static Spired.Kernels.ProductMode;

namespace Spired.Kernels;

/// <summary>Every dense operation of an optimal design, in a chain that starts from a response. It stays well conditioned.</summary>
internal static class AlgebraProbe
{
    /// <summary>The factorized matrix has this many tiles along a side, and is a little larger than one block of the factor.</summary>
    private const int Tiles = 3, TileEdge = 11, Size = Tiles * TileEdge, Shots = 2;

    public static Probe<IDevice> On(Ensemble spins) => new("dense algebra", 4.0 * Size * Size * Size, "flops", device =>
    {
        using IEngine engine = device.Load(spins);
        using IAlgebra algebra = engine.OpenAlgebra(doubles: 0, largest: 0, Workers.Single);
        return Run(algebra, spins.Points);
    });

    private static double[] Run(IAlgebra algebra, int points)
    {
        ShotBatch shots = ShotBatch.Uniform([150, 40, 0.011, -90, 120, 0.007], segments: 1, readoutS: [0]);
        IResident response = algebra.Allocate(2 * Shots, points), rows = algebra.Allocate(2 * Shots, Size);
        IResident slow = algebra.Upload(Scatter(1, Tiles, 1)), fast = algebra.Upload(Scatter(points, TileEdge, 1 / Math.Sqrt(points)));
        algebra.Respond(shots, response);
        algebra.MultiplyKronecker(response, slow, fast, rows, Replace);

        IResident w = algebra.Upload(Matrix.Identity(Size, diagonal: 4)), root = algebra.Allocate(Size, Size);
        algebra.Multiply(rows.Transposed, rows, w, AddUpper);
        algebra.Factor(w);
        algebra.Invert(w, root);
        IResident inverse = algebra.Allocate(Size, Size);
        algebra.MultiplyTriangleByTranspose(root, inverse);
        algebra.SolveTransposed(w, inverse);
        algebra.MultiplyByTile(inverse, algebra.Upload(Scatter(TileEdge, TileEdge, 1)), root, Subtract | Upper);
        algebra.MirrorUpper(root);
        algebra.Copy(root, inverse);
        return [.. Products.Of(algebra.Download(inverse), Scatter(1, Size, 1).Row(0)), algebra.SquaredNorm(inverse) / Size];
    }

    /// <summary>Numbers spread over ±size without a pattern.</summary>
    private static Matrix Scatter(int rows, int columns, double size) =>
        new([.. Enumerable.Range(1, rows * columns).Select(i => size * Math.Sin((double)i * i))], rows, columns);
}
