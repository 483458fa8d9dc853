using Reference = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Spired.Kernels.Tests;

/// <summary>The dense operations of every back end, against MathNet.</summary>
public class AlgebraTests
{
    private const int Points = 13;

    /// <summary>The PTX interpreter is slow, so it gets two blocks of the factor and the others three.</summary>
    public static TheoryData<string, int> Sizes =>
        new() { { "cpu-256", 70 }, { "pocl", 70 }, { "pocl", 1 }, { "pocl", 32 }, { "mock-cuda", 34 } };

    [Theory, MemberData(nameof(Sizes))]
    public void Factors_solves_and_inverses_agree_with_MathNet(string name, int size) => With(name, algebra =>
    {
        Matrix a = Samples.Entries(size + 9, size), b = Samples.Entries(size, 5, seed: 7);
        Reference w = Of(a).TransposeThisAndMultiply(Of(a)), r = w.Cholesky().Factor.Transpose();
        IResident rows = algebra.Upload(a), factor = algebra.Allocate(size, size), x = algebra.Upload(b);
        IResident root = algebra.Allocate(size, size), inverse = algebra.Allocate(size, size);
        algebra.Multiply(rows.Transposed, rows, factor, ProductMode.Upper);
        algebra.Factor(factor);
        algebra.SolveTransposed(factor, x);
        Same(r.Transpose().Solve(Of(b)), algebra, x);
        algebra.Solve(factor, x);
        Same(w.Solve(Of(b)), algebra, x);
        algebra.Invert(factor, root);
        Same(r.Inverse(), algebra, root);
        algebra.MultiplyTriangleByTranspose(root, inverse);
        Same(w.Inverse(), algebra, inverse);
        Near.Equal(w.Inverse().Trace(), algebra.SquaredNorm(root), 1e-10);
    });

    [Theory, InlineData("cpu-256"), InlineData("pocl"), InlineData("mock-cuda")]
    public void A_matrix_that_is_not_positive_definite_ends_in_NaN(string name) => With(name, algebra =>
    {
        IResident w = algebra.Upload(new Matrix([1, 2, 2, 1], 2, 2)), root = algebra.Allocate(2, 2);
        algebra.Factor(w);
        algebra.Invert(w, root);
        Assert.True(double.IsNaN(algebra.SquaredNorm(root)));
    });

    [Theory, MemberData(nameof(TestDevices.Names), MemberType = typeof(TestDevices))]
    public void Kronecker_and_tile_products_agree_with_MathNet(string name) => With(name, algebra =>
    {
        Matrix rows = Samples.Entries(12, 10), slow = Samples.Entries(3, 2, seed: 5), fast = Samples.Entries(5, 4, seed: 6);
        Matrix start = Samples.Entries(12, 12, seed: 8), tile = Samples.Entries(4, 4, seed: 9);
        IResident target = algebra.Upload(start), tiled = algebra.Allocate(12, 12);
        algebra.MultiplyKronecker(
            algebra.Upload(rows), algebra.Upload(slow).Transposed, algebra.Upload(fast), target, ProductMode.Subtract);
        Reference expected = Of(start) - Of(rows) * Of(slow).Transpose().KroneckerProduct(Of(fast));
        Same(expected, algebra, target);

        algebra.MultiplyByTile(target, algebra.Upload(tile), tiled, ProductMode.Upper);
        algebra.MirrorUpper(tiled);
        expected = expected.PointwiseMultiply(Reference.Build.Dense(3, 3, 1).KroneckerProduct(Of(tile)));
        Same(expected.UpperTriangle() + expected.StrictlyUpperTriangle().Transpose(), algebra, tiled);
    });

    [Fact]
    public void A_resident_response_and_its_gradient_are_the_engines_own_however_they_are_batched()
    {
        using BorrowedDevice device = TestDevices.Gpu("pocl", limits => limits with { BufferDoubles = 60 });
        using IEngine engine = device.Load(Samples.Spins(Points));
        using IAlgebra algebra = engine.OpenAlgebra(0, 0, Workers.Single);
        ShotBatch shots = Samples.Shots();
        var (response, gradient, resident) = (new Matrix(shots.Rows, Points), new double[30], algebra.Allocate(shots.Rows, Points));
        engine.Respond(shots, response);
        engine.Pullback(shots, response, gradient);
        algebra.Respond(shots, resident);
        Assert.Equal(response.Flat(), algebra.Download(resident).Flat());
        Assert.Equal(gradient, algebra.Pullback(shots, resident));
        Assert.IsType<HostAlgebra>(engine.OpenAlgebra(61, 61, Workers.Single));
    }

    private static void With(string name, Action<IAlgebra> test)
    {
        using IDevice device = TestDevices.Open(name);
        using IEngine engine = device.Load(Samples.Spins(Points));
        using IAlgebra algebra = engine.OpenAlgebra(0, 0, Workers.Single);
        test(algebra);
    }

    private static Reference Of(Matrix a) => Reference.Build.Dense(a.Rows, a.Columns, (i, j) => a[i, j]);

    private static void Same(Reference expected, IAlgebra algebra, IResident actual) =>
        Near.Equal(expected.ToRowMajorArray(), algebra.Download(actual).Flat(), 1e-10);
}
