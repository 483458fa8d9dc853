using Spired.Kernels;
using Spired.Numerics;

namespace Spired.Bench;

/// <summary>Why the dense algebra is not MathNet's.</summary>
internal static class NumericsSpeed
{
    private const int Points = 400;

    public static void Run(RatioTable table)
    {
        double[] entries = KernelSpeed.RandomValues(2 * Points * Points);
        Matrix a = new(entries, 2 * Points, Points), w = Products.WithTranspose(a.Transposed, Workers.Single);
        var theirA = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfRowMajor(2 * Points, Points, entries);
        var theirW = theirA.TransposeThisAndMultiply(theirA);
        Workers workers = Engine.Cpu().Workers;
        void Compare(string work, Action ours, Action theirs) =>
            table.Faster(1, $"{work}, K = {Points}", RatioTable.BestSeconds(5, ours), "MathNet", RatioTable.BestSeconds(3, theirs));

        Compare("Singular values", () => SingularValues.Of(a, workers), () => theirA.Svd(computeVectors: false));
        Compare("QR", () => Householder.Triangularize(a, workers), () => theirA.QR());
        Compare("Cholesky", () => Cholesky.TryFactor(w.Copy(), workers), () => theirW.Cholesky());
        Compare("Matrix product", () => Products.Of(a, w, workers), () => theirA.Multiply(theirW));
    }
}
