using MathNet.Numerics.LinearAlgebra;
using Spired.Kernels;
using static Spired.Tests.Experiments;

namespace Spired.Tests;

public class PaperSolverTests
{
    [Theory]
    [InlineData(DesignMethod.Gra)]
    [InlineData(DesignMethod.Ogra)]
    public void Both_truths_come_back_from_exact_signals(DesignMethod method)
    {
        Design design = Designer.Run(Problem.Test1, new DesignOptions { Method = method }).Design;
        foreach (Sample truth in new[] { Truths.Gaussian(design.Problem.Grid), Truths.Peaks(design.Problem.Grid) })
        {
            foreach (Solver solver in new[] { Solver.Constrained, Solver.Svd })
            {
                var result = Reconstructor.Run(design, Simulator.Run(design, truth), new() { Solver = solver });
                Assert.InRange(result.ErrorFrom(truth), 0, 1e-8);
                Assert.Empty(result.Warnings);
            }
        }
    }

    [Theory]
    [InlineData(DesignMethod.Gra)]
    [InlineData(DesignMethod.Ogra)]
    public void The_three_peaks_come_back_where_W_is_singular_with_a_warning(DesignMethod method)
    {
        Design design = Designer.Run(PaperUnits.Problem(20, 20, 10, 16, 4 * Math.PI, 0.2), new DesignOptions { Method = method }).Design;
        Sample truth = Truths.Peaks(design.Problem.Grid);
        var result = Reconstructor.Run(design, Simulator.Run(design, truth), new() { Solver = Solver.Constrained });
        Assert.InRange(result.ErrorFrom(truth), 0, 1e-4);
        Assert.Contains("ill-posed", Assert.Single(result.Warnings));
    }

    [Fact]
    public void No_exchange_of_mass_improves_the_constrained_answer()
    {
        Signals signals = Noisy(Small, Truths.Peaks(Small.Problem.Grid), 0.02);
        var result = Reconstructor.Run(Small, signals, new() { Solver = Solver.Constrained });
        var (a, y) = Dense(Small, signals);
        var mass = CreateVector.DenseOfEnumerable(result.Distribution.Probability);
        Vector<double> slopes = a.TransposeThisAndMultiply(a * mass - y);
        Assert.Equal(1, mass.Sum(), 1e-14);
        Assert.Equal(0, mass.Minimum());
        Assert.InRange(slopes.Where((_, j) => mass[j] > 0).Max() - slopes.Minimum(), 0, 1e-12);
        Assert.InRange(result.KktResidual!.Value, 0, 1e-12);
        Assert.True(Reconstructor.Run(Small, signals, new() { Solver = Solver.Constrained, MaxIterations = 2 }).KktResidual > 1e-3);
    }

    [Theory]
    [InlineData(40, 1e-10)]
    [InlineData(40, 1)]
    [InlineData(10, 1e-10)]
    [InlineData(10, 1)]
    public void The_svd_solver_is_the_truncated_inverse_of_W(int shots, double tolerance)
    {
        Design design = Random(Small.Problem.Grid, shots);
        Signals signals = Noisy(design, Gaussian(design, Solver.Svd));
        var (a, y) = Dense(design, signals);
        var w = a.TransposeThisAndMultiply(a).Svd();
        Vector<double> expected = w.VT.Transpose() * w.S.Map(value => value > tolerance ? 1 / value : 0)
            .PointwiseMultiply(w.U.Transpose() * (a.Transpose() * y));
        var result = Reconstructor.Run(design, signals, new() { Solver = Solver.Svd, TolSvd = tolerance });
        Assert.All(expected.Index(), point => Assert.Equal(point.Item, result.Distribution.Probability[point.Index], 1e-9));
    }

    [Fact]
    public void The_summary_of_a_known_distribution_is_right()
    {
        // Masses 0.2, 0.5 and 0.3 on a line, in cells 0.04 by 4 Hz wide.
        Sample line = new([new Spin(-0.02, 202, 0.2), new Spin(0.02, 198, 0.5), new Spin(0.06, 194, 0.3)]);
        var result = Reconstructor.Run(Small, Simulator.Run(Small, line), new() { Solver = Solver.Constrained });
        Assert.Equal(0.024, result.Alpha.Mean.Value, 1e-9);
        Assert.Equal(2.8, result.OffsetHz.Width.Value, 1e-7);
        Assert.Equal(0.04 * 0.3 / 0.5, result.Alpha.Median.Value, 1e-9);
        Assert.Equal(192 + 4 * 0.16 / 0.3, result.OffsetHz.Low68.Value, 1e-7);
        Assert.Equal(200 + 4 * 0.04 / 0.2, result.OffsetHz.High68.Value, 1e-7);
        Assert.Equal(0.5, result.Alpha.Marginal[3].Value, 1e-9);
        Assert.Equal(-1, result.Correlation!.Value.Value, 1e-7);
    }

    private static (Matrix<double> A, Vector<double> Y) Dense(Design design, Signals signals)
    {
        Matrix response = Response.Of(design, design.Problem.Grid, Engine.Cpu());
        return (CreateMatrix.Dense(response.Rows, response.Columns, (i, j) => response[i, j]),
            CreateVector.DenseOfEnumerable(signals.Readings.SelectMany(reading => new[] { reading.Value.Real, reading.Value.Imaginary })));
    }
}
