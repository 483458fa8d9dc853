using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Tests;

public class OptimalTests
{
    private static readonly Problem Small = PaperUnits.Problem(5, 4, 10, 16, 4 * Math.PI, 0.2);

    [Theory]
    [InlineData(1, 1, 50, 66), InlineData(4, 1, 50, 2.6), InlineData(8, 1, 50, 2.2), InlineData(1, 32, 10, 1.1)]
    public void Test1_reaches_the_wanted_noise_gain(int segments, int readings, int shots, double wanted)
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            DesignResult result =
                Designer.Run(Problem.Test1, new() { Seed = seed, Segments = segments, Shots = shots, Readout = new(readings, 0.005) });
            double gain = Independent.NoiseGain(result.Design);
            Assert.InRange(gain, result.Quality.NoiseGainLimit, wanted);
            Near.Equal(gain, result.Quality.NoiseGain!.Value, 1e-8 * gain);
            Assert.Equal(shots, result.Design.Shots.Length);
            Independent.AssertAdmissible(result.Design);
        }
    }

    [Fact]
    public void A_20_by_20_grid_reaches_the_wanted_noise_gain()
    {
        Design design = Designer.Run(PaperUnits.Problem(20, 20, 10, 32, 4 * Math.PI, 0.2), new() { Segments = 4 }).Design;
        Assert.Equal(200, design.Shots.Length);
        Assert.InRange(Independent.NoiseGain(design), 1, 5);
    }

    [Fact]
    public void The_noise_gain_predicts_the_error_of_least_squares()
    {
        DesignResult result = Designer.Run(Small, new() { Segments = 3, Iterations = 100 });
        var solve = Independent.Response(result.Design).QR();
        var noise = new Normal(0, 1e-3, new Random(1));
        double squared = Enumerable.Range(0, 2000).Average(_ => Math.Pow(solve.Solve(Vector<double>.Build.Random(20, noise)).L2Norm(), 2));
        Near.Equal(1, Math.Sqrt(squared) / (1e-3 * result.Quality.NoiseGain!.Value), 0.02);
    }

    [Theory, InlineData(6, 1, 1e-2), InlineData(15, 1, 1e-1), InlineData(10, 3, 1e-3), InlineData(6, 1, 1e-9), InlineData(15, 1, 1e-9)]
    public void The_expected_error_is_the_error_that_draws_from_the_prior_get(int shots, int refine, double noise)
    {
        Design design = Designer.Run(Small, new() { Method = DesignMethod.Random, Shots = shots, Segments = 2 }).Design;
        var prior = new SmoothPrior(Small.Grid, refine);
        Matrix<double> root = Of(prior.Root.Slow).KroneckerProduct(Of(prior.Root.Fast)),
            g = Independent.Response(design, prior.Fine) * root;
        var cells = Matrix<double>.Build.Dense(20, prior.Fine.Count,
            (cell, point) => Small.Grid.CellOf(prior.Fine.AlphaAt(point), prior.Fine.OffsetHzAt(point)) == cell ? 1 : 0);
        var fit = g.Stack(noise * Matrix<double>.Build.DenseIdentity(g.ColumnCount)).QR();

        var normal = new Normal(0, 1, new Random(1));
        Matrix<double> truths = Matrix<double>.Build.Random(g.ColumnCount, 1000, normal);
        Matrix<double> signals = g * truths + noise * Matrix<double>.Build.Random(g.RowCount, 1000, normal);
        double error = (cells * root * (fit.Solve(signals.Stack(0 * truths)) - truths)).FrobeniusNorm() / Math.Sqrt(1000);

        Near.Equal(1, Math.Sqrt(Criterion.ExpectedSquaredError(design, prior, noise, Engine.Cpu().Workers)) / error, 0.04);
    }

    /// <summary>Both forms, on fewer nodes than points and with a readout's structure, against the dense formula.</summary>
    [Theory, InlineData(1, 1, 12), InlineData(8, 1, 12), InlineData(8, 5, 4), InlineData(2, 7, 9)]
    public void Both_forms_of_the_error_are_the_posterior_variance_of_the_cells(int refine, int readings, int shots)
    {
        const double Noise = 1e-3;
        var problem = new Problem(Small.Grid, new PulseLimits(159, 0.05), new Relaxation(1, 0.3));
        var options = new DesignOptions { Method = DesignMethod.Random, Shots = shots, Segments = 2, Readout = new(readings, 0.007) };
        Design design = Designer.Run(problem, options).Design;
        var prior = new SmoothPrior(problem.Grid, refine);
        Matrix<double> root = Of(prior.Root.Slow).KroneckerProduct(Of(prior.Root.Fast));
        Matrix<double> g = Of(Response.Of(design, prior.Fine, Engine.Cpu())) * root / Noise, c = Of(prior.CellOfPoint()).Transpose() * root;
        Matrix<double> cross = g.TransposeAndMultiply(c),
            signals = g.TransposeAndMultiply(g) + Matrix<double>.Build.DenseIdentity(g.RowCount);
        double expected = c.TransposeAndMultiply(c).Trace() - cross.TransposeThisAndMultiply(signals.Cholesky().Solve(cross)).Trace();

        var plan = new ShotPlan(problem, design.Shots[..2], shots - 2, options.ReadoutTimes());
        Engine cpu = Engine.Cpu();
        var seen = new SeenPrior(prior, plan, Noise);
        Assert.Equal(refine == 8, seen.Nodes.Count < 0.5 * prior.Fine.Count);
        using var overSignals = new ErrorOverSignals(plan, seen, cpu.Device, cpu.Workers);
        using var overPoints = new ErrorOverPoints(plan, prior, Noise, cpu.Device, cpu.Workers);
        Near.Equal(1, overSignals.Of(Response.Batch(design.Shots[2..])).Value / expected, 1e-3);
        Near.Equal(1, overPoints.Of(Response.Batch(design.Shots[2..])).Value / expected, 1e-6);
    }

    [Theory]
    [InlineData(AmplitudeBound.Box, 12, null, 1, 1), InlineData(AmplitudeBound.Disc, 12, 1e-2, 1, 1)]
    [InlineData(AmplitudeBound.X, 5, 1e-2, 1, 1), InlineData(AmplitudeBound.Box, 5, 1e-3, 2, 1)]
    [InlineData(AmplitudeBound.Box, 5, null, 1, 6), InlineData(AmplitudeBound.Box, 5, 1e-2, 2, 9),
        InlineData(AmplitudeBound.Box, 2, 1e-2, 3, 2)]
    [InlineData(AmplitudeBound.Box, 6, 1e-8, 1, 6)]
    public void The_descents_gradient_agrees_with_finite_differences(AmplitudeBound bound, int shots, double? noise, int refine,
        int readings)
    {
        var problem = new Problem(Small.Grid, new PulseLimits(159, 0.16, bound), new Relaxation(1, 0.3));
        var earlier = new Design(problem, [new Shot([new Segment(100, 0, 0.01)])]);
        var options = new DesignOptions { Segments = 3, Readout = new(readings, 0.013), Extend = earlier };
        var (space, random) = (new ShotSpace(problem, options), new SeededRandom(1));
        using var criterion = new Criterion(ShotPlan.Of(problem, options, shots), noise, refine, Engine.Cpu());
        var objective = new ShotObjective(space, criterion, () => { });
        double[] x = [.. Enumerable.Range(0, shots).SelectMany(_ => RandomShot.Draw(problem, space, random))];
        double[] gradient = objective.Evaluate(x).Gradient();
        for (int i = 0; i < x.Length; i++)
        {
            double At(double shift) => objective.Evaluate([.. x.Select((value, j) => j == i ? value + shift : value)]).Value;
            Near.Equal((At(1e-5) - At(-1e-5)) / 2e-5, gradient[i], 1e-5, $"variable {i}");
        }
    }

    [Fact]
    public void Too_few_readings_are_designed_for_the_prior_and_beat_random_ones()
    {
        var options = new DesignOptions { Shots = 35, Segments = 4, Noise = 1e-3, Iterations = 100 };
        DesignResult optimal = Designer.Run(Problem.Test1, options);
        DesignResult random = Designer.Run(Problem.Test1, options with { Method = DesignMethod.Random, Iterations = null });
        Assert.Null(optimal.Quality.NoiseGain);
        Assert.True(optimal.Quality.ExpectedError < 0.7 * random.Quality.ExpectedError);
        Assert.Contains(Designer.Run(Small, options with { Shots = 6, Noise = null }).Warnings,
            warning => warning.Contains("assumed noise"));
    }

    [Fact]
    public void A_target_error_is_reached_with_few_shots_or_reported_as_missed()
    {
        var options = new DesignOptions { Segments = 3, Noise = 1e-2, TargetError = 0.012, Iterations = 100 };
        DesignResult result = Designer.Run(Small, options);
        Assert.InRange(result.Quality.ExpectedError!.Value, 0.011, 0.012);
        Assert.True(
            Designer.Run(Small, options with { TargetError = null, Shots = result.Design.Shots.Length - 1 }).Quality.ExpectedError > 0.012);
        Assert.Contains(Designer.Run(Small, options with { Shots = 5 }).Warnings, warning => warning.Contains("was not reached"));
    }

    [Fact]
    public void Extending_keeps_the_shots_that_were_run_and_beats_shots_designed_alone()
    {
        Design run = Designer.Run(Small, new() { Method = DesignMethod.Random, Shots = 7 }).Design;
        var options = new DesignOptions { Shots = 5, Segments = 3, Iterations = 200 };
        Design extended = Designer.Run(Small, options with { Extend = run }).Design;
        Assert.Equal(run.Shots, extended.Shots.Take(7));
        Assert.Equal(12, extended.Shots.Length);
        Assert.True(Independent.NoiseGain(extended) < 0.7 * Independent.NoiseGain(
            new Design(Small, [.. run.Shots, .. Designer.Run(Small, options).Design.Shots])));
    }

    [Fact]
    public void A_design_for_relaxation_beats_one_that_ignores_it()
    {
        var relaxing = new Problem(Small.Grid, Small.Limits, new Relaxation(0.2, 0.03));
        var options = new DesignOptions { Segments = 2, Iterations = 200 };
        DesignQuality blind = Inspector.Assess(new Design(relaxing, Designer.Run(Small, options).Design.Shots));
        Assert.True(Designer.Run(relaxing, options).Quality.NoiseGain < 0.7 * blind.NoiseGain);
    }

    private static Matrix<double> Of(Kernels.Matrix a) => Matrix<double>.Build.Dense(a.Rows, a.Columns, (i, j) => a[i, j]);
}
