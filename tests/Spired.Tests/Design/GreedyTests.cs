using MathNet.Numerics.LinearAlgebra;

namespace Spired.Tests;

public class GreedyTests
{
    private static readonly DesignOptions Gra = new() { Method = DesignMethod.Gra }, Ogra = new() { Method = DesignMethod.Ogra };
    private static readonly Problem Small = PaperUnits.Problem(5, 4, 10, 16, 4 * Math.PI, 0.2);

    [Fact]
    public void Test1_needs_the_papers_shots_and_is_no_worse_conditioned()
    {
        Design[] Designs(DesignOptions options, int seeds) =>
            [.. Enumerable.Range(1, seeds).Select(seed => Designer.Run(Problem.Test1, options with { Seed = seed }).Design)];
        Design[] gra = Designs(Gra, 4), ogra = Designs(Ogra, 12);
        Assert.All(gra, design => Assert.Equal(100, design.Shots.Length));
        Assert.All(gra, design => Assert.InRange(Independent.Condition(design), 1, 4e6));
        Assert.All(ogra, design => Assert.InRange(design.Shots.Length, 50, 53));

        // OGRA's condition number scatters tenfold from seed to seed.
        Assert.InRange(Math.Exp(ogra.Average(design => Math.Log(Independent.Condition(design)))), 1, 1e8);
    }

    [Theory, InlineData(DesignMethod.Gra), InlineData(DesignMethod.Ogra)]
    public void The_figures_from_the_fits_factor_are_those_of_the_response(DesignMethod method)
    {
        // From a design that the damping leaves no mark on to one that it swamps, which has to be factorized anew.
        foreach (var (tf, tolSvd) in new[] { (32, 1e-12), (16, 1e-10), (8, 1e-10), (6, 1e-10), (3, 1e-10), (16, 1e-3), (16, 1e-30) })
        {
            DesignResult result = Designer.Run(
                PaperUnits.Problem(7, 6, 10, tf, 4 * Math.PI, 0.2), new() { Method = method, Greedy = new() { TolSvd = tolSvd } });
            Matrix<double> a = Independent.Response(result.Design);
            Vector<double> singular = a.Svd(false).S;
            Near.Equal(1, result.Quality.NoiseGain!.Value / singular.PointwisePower(-1).L2Norm(), 1e-6);
            Near.Equal(1, result.Quality.ConditionNumber!.Value / Math.Pow(singular.Maximum() / singular.Minimum(), 2), 1e-6);
        }
    }

    [Theory, InlineData(DesignMethod.Gra), InlineData(DesignMethod.Ogra)]
    public void A_coarse_raster_leaves_no_pulse_empty_and_the_figures_are_those_of_the_rounded_pulses(DesignMethod method)
    {
        foreach (int seed in Enumerable.Range(1, 10))
        {
            DesignResult result = Designer.Run(Small, new() { Method = method, RasterS = 0.05, Seed = seed });
            Assert.All(result.Segments(), segment => Assert.InRange(segment.DurationS, 0.05, 0.15));
            Near.Equal(1, result.Quality.ConditionNumber!.Value / Independent.Condition(result.Design), 1e-6);
        }
    }

    [Fact]
    public void Each_GRA_step_leaves_the_leading_block_of_W_positive_definite()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 12; trial++)
        {
            Design design = Designer.Run(RandomProblem(random), Gra with { Seed = trial }).Design;
            Matrix<double> a = Independent.Response(design);
            for (int k = 1; k <= a.ColumnCount; k++)
                Assert.True(a.SubMatrix(0, 2 * k, 0, k).Svd(false).S.Minimum() > 1e-6, $"trial {trial}, step {k}");
            Independent.AssertAdmissible(design);
        }
    }

    [Theory, InlineData(DesignMethod.Gra), InlineData(DesignMethod.Ogra)]
    public void Only_the_true_distribution_fits_the_signals(DesignMethod method)
    {
        var random = new Random(2);
        for (int trial = 0; trial < 12; trial++)
        {
            Matrix<double> a = Independent.Response(Designer.Run(RandomProblem(random), new() { Method = method, Seed = trial }).Design);
            var truth = Vector<double>.Build.Dense(a.ColumnCount, _ => random.NextDouble()).Normalize(1);
            Assert.Equal(a.ColumnCount, a.Rank());
            Near.Equal([.. truth], [.. a.QR().Solve(a * truth)], 1e-9);
        }
    }

    [Fact]
    public void The_presets_and_odd_grids_give_full_rank()
    {
        var limits = Problem.Test1.Limits;
        Problem[] problems =
        [
            Problem.Test2, Problem.Test3, new(Grid.Uniform(1, 0, 0, 9, 180, 220), limits), new(Grid.Uniform(1, 0, 0, 1, 0, 0), limits),
            new(Grid.Uniform(3, -0.2, 0.2, 7, -20, 20), limits), new(Grid.Uniform(9, -0.2, 0.2, 1, 0, 0), limits),
            new(Small.Grid, limits, new Relaxation(0.5, 0.1)),
        ];
        foreach (Problem problem in problems)
        {
            foreach (DesignOptions options in new[] { Gra, Ogra })
                Assert.Equal(problem.Grid.Count, Designer.Run(problem, options).Quality.Rank);
        }
    }

    [Theory, InlineData(DesignMethod.Gra, false), InlineData(DesignMethod.Ogra, false), InlineData(DesignMethod.Ogra, true)]
    public void The_updated_QR_and_the_truncated_SVD_choose_the_same_pulses(DesignMethod method, bool orthonormalize)
    {
        foreach (Basis basis in new[] { Basis.Canonical, Basis.Random })
        {
            double[] Durations(FittingStep fit) => [.. Designer.Run(Small, new()
            {
                Method = method,
                Shots = 8,
                Greedy = new() { Fit = fit, Basis = basis, Orthonormalize = orthonormalize },
            }).Segments().Select(segment => segment.DurationS)];
            Near.Equal(Durations(FittingStep.Svd), Durations(FittingStep.Qr), 1e-6);
        }
    }

    [Theory, InlineData(FittingStep.Qr, false), InlineData(FittingStep.Qr, true), InlineData(FittingStep.Svd, false),
        InlineData(FittingStep.Svd, true)]
    public void OGRA_removes_dependent_elements(FittingStep fit, bool orthonormalize)
    {
        DesignResult Run(Basis basis) =>
            Designer.Run(Small, Ogra with { Greedy = new() { Basis = basis, Fit = fit, Orthonormalize = orthonormalize } });
        DesignResult whole = Run(Basis.Overcomplete);
        Assert.Equal(20, whole.Quality.Rank);
        Assert.InRange(whole.Design.Shots.Length, 10, 11);

        // Six functions, one of them zero, that span two dimensions: a single pulse tells them apart.
        double[] f = [.. Enumerable.Range(0, 20).Select(i => Math.Sin(i))], g = [.. Enumerable.Range(0, 20).Select(i => Math.Cos(i * i))];
        Assert.Single(Run(Basis.From([f, new double[20], f, g, f.Zip(g, (a, b) => a - 2 * b), g.Select(b => 3 * b)])).Design.Shots);
    }

    [Fact]
    public void Limits_and_tolerances_stop_the_algorithms_and_are_named()
    {
        Assert.Equal(7, Designer.Run(Small, Gra with { Iterations = 7 }).Design.Shots.Length);
        DesignResult shots = Designer.Run(Small, Ogra with { Shots = 3 }), iterations = Designer.Run(Small, Ogra with { Iterations = 8 });
        Assert.Equal((3, 4), (shots.Design.Shots.Length, iterations.Design.Shots.Length));
        Assert.Contains("shots", shots.StopReason);
        Assert.Contains("iterations", iterations.StopReason);
        Assert.Contains("tol1", Designer.Run(Problem.Test1, Ogra with { Greedy = new() { Tol1 = 0.1 } }).StopReason);
        Assert.Equal(20, Designer.Run(Small, Ogra with { Greedy = new() { Tol2 = 1e9 } }).Design.Shots.Length);
    }

    private static Problem RandomProblem(Random random)
    {
        double centerHz = random.Next(3) == 0 ? 0 : 400 * random.NextDouble() - 200;
        return new Problem(
            Grid.Uniform(random.Next(1, 6), -0.2, 0.2, random.Next(1, 6), centerHz - 30, centerHz + 30),
            new PulseLimits(100 + 100 * random.NextDouble(), 0.1 + 0.1 * random.NextDouble(), (AmplitudeBound)random.Next(3)));
    }
}
