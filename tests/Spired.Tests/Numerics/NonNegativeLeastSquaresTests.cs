using MathNet.Numerics.LinearAlgebra;
using Spired.Kernels;
using Spired.Numerics;

namespace Spired.Tests;

public class NonNegativeLeastSquaresTests
{
    [Theory]
    [InlineData(20, 7, 0)]
    [InlineData(7, 7, 0)]
    [InlineData(4, 7, 0)]
    [InlineData(12, 7, 8)]
    public void No_choice_of_columns_fits_better(int rows, int columns, double decades)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new SeededRandom(seed);
            var a = CreateMatrix.Dense(rows, columns, (_, _) => random.Normal());
            var b = CreateVector.Dense(rows, _ => random.Normal());
            double best = b.L2Norm();
            for (int subset = 1; subset < 1 << columns; subset++)
            {
                var chosen = CreateMatrix.DenseOfColumnVectors(a.EnumerateColumns().Where((_, j) => (subset >> j & 1) == 1));
                if (chosen.ColumnCount <= rows && chosen.QR().Solve(b) is var fitted && fitted.Minimum() >= 0)
                    best = Math.Min(best, (chosen * fitted - b).L2Norm());
            }

            // Scaling the columns changes x, and not the best fit.
            a *= CreateMatrix.DenseDiagonal(columns, columns, _ => Math.Pow(10, random.Uniform(-decades, decades)));
            var x = CreateVector.Dense(Solve(a, b));
            Assert.True(x.Minimum() >= 0);
            Assert.Equal(best, (a * x - b).L2Norm(), 1e-11);
        }
    }

    [Fact]
    public void Columns_that_are_zero_repeated_or_opposed_do_no_harm()
    {
        var a = CreateMatrix.DenseOfArray(new double[,] { { 0, 1, 1, 0 }, { 0, 0, 0, -1 } });
        double[] x = Solve(a, CreateVector.Dense([3.0, 2]));
        Assert.Equal(3, x[1] + x[2], 1e-14);
        Assert.Equal((0, 0), (x[0], x[3]));
        Assert.Equal(new double[4], Solve(a, CreateVector.Dense([-3.0, 2])));
        Assert.Equal(new double[4], Solve(a, CreateVector.Dense([0.0, 0])));
    }

    private static double[] Solve(Matrix<double> a, Vector<double> b)
    {
        var system = new Matrix(a.Append(b.ToColumnMatrix()).ToRowMajorArray(), a.RowCount, a.ColumnCount + 1);
        var (x, _, converged) = NonNegativeLeastSquares.Solve(system, maxSteps: 100, Workers.Single, CancellationToken.None);
        Assert.True(converged);
        return x;
    }
}
