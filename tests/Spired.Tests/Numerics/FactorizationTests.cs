using MathNet.Numerics.LinearAlgebra;
using Spired.Numerics;
using Matrix = Spired.Kernels.Matrix;
using Normal = MathNet.Numerics.Distributions.Normal;
using Workers = Spired.Kernels.Workers;

namespace Spired.Tests;

public class FactorizationTests
{
    private static readonly Workers Threads = new(3);

    public static TheoryData<int, int> Shapes => new() { { 1, 1 }, { 2, 1 }, { 1, 5 }, { 7, 7 }, { 33, 65 }, { 150, 131 } };

    [Theory, MemberData(nameof(Shapes))]
    public void Singular_values_agree_with_MathNet(int rows, int columns)
    {
        Matrix<double> a = Random(rows, columns);
        Near.Equal([.. a.Svd(false).S], SingularValues.Of(Ours(a), Threads), 1e-12);
    }

    [Fact]
    public void Singular_values_down_to_rounding_are_those_that_were_put_in()
    {
        double[] values = [.. Enumerable.Range(0, 60).Select(i => i < 50 ? Math.Pow(10, -i / 4.0) : 0)];
        Matrix<double> a = Random(80, 60).QR().Q * Matrix<double>.Build.DenseOfDiagonalArray(values) * Random(60, 60).QR().Q;
        Near.Equal(values, SingularValues.Of(Ours(a), Threads), 5e-15);
        Assert.Equal(new double[4], SingularValues.Of(new Matrix(6, 4), Threads));
    }

    [Theory, MemberData(nameof(Shapes))]
    public void The_triangular_factor_has_the_same_Gram_matrix(int rows, int columns)
    {
        Matrix<double> a = Random(rows, columns), r = Theirs(Householder.Triangularize(Ours(a), Threads));
        Assert.Equal(r.UpperTriangle(), r);
        AssertNear(a.Transpose() * a, r.Transpose() * r);
    }

    [Theory, InlineData(1), InlineData(13), InlineData(33), InlineData(150)]
    public void Cholesky_solves_and_inverts_as_MathNet_does(int size)
    {
        Matrix<double> a = Random(2 * size, size), w = a.Transpose() * a, b = Random(size, 100);
        Matrix r = Ours(w), x = Ours(b);
        double[] column = [.. b.Column(0)];
        Assert.True(Cholesky.TryFactor(r, Threads));
        Cholesky.Solve(r, x, Threads);
        Cholesky.Solve(r, column);
        AssertNear(w.Solve(b), Theirs(x));
        Near.Equal([.. w.Solve(b.Column(0))], column, 1e-11);
        AssertNear(w.Cholesky().Factor.Transpose().Inverse(), Theirs(Triangular.Inverse(r, Threads)));
        AssertNear(w.Inverse(), Theirs(Triangular.WithTranspose(Triangular.Inverse(r, Threads), Ours(w), Threads)));

        w[size - 1, size - 1] = -1;
        Assert.False(Cholesky.TryFactor(Ours(w), Threads));
    }

    [Fact]
    public void Singular_values_converge_on_bands_that_fall_or_rise_through_rounding()
    {
        var random = new Random(1);
        for (int round = 0; round < 200; round++)
        {
            double decades = 25 * random.NextDouble(), floor = Math.Pow(10, -15 - 4 * random.NextDouble());
            int size = random.Next(2, 80), peak = random.Next(2 * size);
            double[] band = [.. Enumerable.Range(0, 2 * size - 1)
                .Select(i => random.NextDouble() * Math.Max(floor, Math.Pow(10, -decades * Math.Abs(i - peak) / size)))];
            var dense = Matrix<double>.Build.Dense(size, size, (i, j) => j == i || j == i + 1 ? band[i + j] : 0);
            Near.Equal([.. dense.Svd(false).S], Bidiagonal.SingularValues(band), 1e-14);
        }
    }

    [Fact]
    public void The_bounded_descent_finds_the_minimum_that_MathNet_finds()
    {
        Matrix<double> a = Random(30, 12);
        Vector<double> b = 3 * Random(30, 1).Column(0), lower = Vector<double>.Build.Dense(12, -0.3), upper = -lower;
        double Value(Vector<double> x) => Math.Pow((a * x - b).L2Norm(), 2);
        Vector<double> Gradient(Vector<double> x) => 2 * a.TransposeThisAndMultiply(a * x - b);

        var expected = new MathNet.Numerics.Optimization.BfgsBMinimizer(1e-9, 1e-12, 1e-14).FindMinimum(
            MathNet.Numerics.Optimization.ObjectiveFunction.Gradient(Value, Gradient), lower, upper, 0 * upper).MinimizingPoint;
        double[] found = new BoundedDescent(
            x => new(Value(Vector<double>.Build.Dense(x)), () => [.. Gradient(Vector<double>.Build.Dense(x))]), [.. lower],
            [.. upper]).Run(new double[12], 200).Point;
        Near.Equal([.. expected], found, 1e-5);
        Assert.Contains(found, value => Math.Abs(value) == 0.3);
    }

    private static Matrix<double> Random(int rows, int columns) =>
        Matrix<double>.Build.Random(rows, columns, new Normal(new Random(rows + 1000 * columns)));

    private static Matrix Ours(Matrix<double> a) => new(a.ToRowMajorArray(), a.RowCount, a.ColumnCount);

    private static Matrix<double> Theirs(Matrix a) => Matrix<double>.Build.Dense(a.Rows, a.Columns, (i, j) => a[i, j]);

    private static void AssertNear(Matrix<double> expected, Matrix<double> actual) =>
        Near.Equal(expected.ToRowMajorArray(), actual.ToRowMajorArray(), 1e-11);
}
