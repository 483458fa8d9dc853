using System.Numerics;
using static Spired.Tests.Experiments;

namespace Spired.Tests;

public class DiagnosticsTests
{
    public static TheoryData<Solver> Solvers => EverySolverTests.Solvers;

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Good_data_draw_no_warning(Solver solver)
    {
        Sample[] samples = [Gaussian(Composite, solver),
            solver == Solver.Regularized ? Truths.FieldMap(Problem.Test1.Grid, 2) : Truths.Peaks(Problem.Test1.Grid)];
        foreach (Signals signals in samples.Select(sample => Noisy(Composite, sample)))
        {
            Assert.Empty(Reconstructor.Run(Composite, signals, new() { Solver = solver }).Warnings);
            Assert.Empty(Reconstructor.Run(Composite, signals, new() { Solver = solver, Noise = 1e-3 }).Warnings);
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Residuals_far_above_the_noise_are_named(Solver solver)
    {
        var result = Reconstructor.Run(Small, Noisy(Small, Gaussian(Small, solver), 5e-3), new() { Solver = solver, Noise = 1e-3 });
        Assert.Contains("misfits by more than the noise", Assert.Single(result.Warnings));
        Assert.Equal(solver == Solver.Regularized ? NoiseSource.Estimated : NoiseSource.Given, result.NoiseSource);
    }

    [Fact]
    public void Shots_that_resolve_more_than_the_grid_are_named_and_a_refined_design_cures_them()
    {
        Problem coarse = new(Grid.Uniform(7, -0.2, 0.2, 7, 180, 220), Problem.Test1.Limits);
        DesignOptions options = new() { Segments = 4, Iterations = 200 };
        DesignResult plain = Designer.Run(coarse, options), refined = Designer.Run(coarse, options with { Noise = 1e-3, Refine = 3 });
        Sample sample = Truths.FieldMap(coarse.Grid);
        var (poor, good) = (Reconstructor.Run(plain.Design, Noisy(plain.Design, sample), new() { Calibrate = true }),
            Reconstructor.Run(refined.Design, Noisy(refined.Design, sample), new() { Calibrate = true }));

        Assert.Contains("suit spins on the grid points only", Assert.Single(plain.Warnings));
        Assert.Contains(plain.Warnings[0], poor.Warnings);
        Assert.Empty(refined.Warnings.Concat(good.Warnings));
        Assert.InRange(good.ErrorFrom(sample), 0, 0.05);

        // A flat distribution gives such shots next to no signal, so a fit could trade its shape for any gain.
        Assert.InRange(poor.Gain.Magnitude, 0.8, 1.25);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(4, false)]
    public void A_sense_of_rotation_that_the_pulses_cannot_show_is_named(int segments, bool isHidden)
    {
        Problem around = new(Grid.Uniform(4, -0.05, 0.05, 4, -6, 6), Problem.Test1.Limits);
        Design design = Designer.Run(around, new() { Shots = 20, Segments = segments, Iterations = 20 }).Design;
        var result = Reconstructor.Run(design, Noisy(design, Gaussian(design)), new() { Calibrate = true });
        Assert.Equal(isHidden, result.Warnings.Any(warning => warning.Contains("cannot show the instrument's sense of rotation")));
    }

    [Fact]
    public void A_line_too_narrow_for_the_fine_grid_is_named_and_its_width_is_an_upper_limit()
    {
        var random = new SeededRandom(1);
        var line = new Sample(Enumerable.Range(0, 4000).Select(_ => new Spin(0.02 * random.Normal(), 201 + 0.1 * random.Normal(), 1)));
        var result = Reconstructor.Run(Composite, Noisy(Composite, line));
        Assert.Contains("too narrow in offset", Assert.Single(result.Warnings));
        Assert.InRange(0.1, result.OffsetHz.Width.Lower!.Value, result.OffsetHz.Width.Upper!.Value);
    }

    [Fact]
    public void The_papers_solver_says_when_spins_lie_off_its_grid() => Assert.Contains(
        Reconstructor.Run(Composite, Noisy(Composite, Truths.FieldMap(Problem.Test1.Grid)), new() { Solver = Solver.Constrained }).Warnings,
        warning => warning.Contains("takes the spins to lie on the grid points"));

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Mass_at_the_edge_is_named(Solver solver)
    {
        var shifted = new Sample(
            Gaussian(Small, solver).Spins.Select(spin => spin with { OffsetHz = spin.OffsetHz + 12 }).Where(spin => spin.OffsetHz < 212));
        Assert.Contains("upper edge of the offset range",
            Assert.Single(Reconstructor.Run(Small, Noisy(Small, shifted), new() { Solver = solver }).Warnings));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Conjugated_signals_are_named(Solver solver)
    {
        Signals signals = Noisy(Small, Gaussian(Small, solver)),
            raw = signals.Changed(reading => new Complex(30, 70) * Complex.Conjugate(reading.Value));
        Assert.Contains("conjugated signals fit much better",
            Reconstructor.Run(Small, raw, new() { Solver = solver, Calibrate = true }).Warnings[0]);
        Assert.Contains("without being conjugated",
            Reconstructor.Run(Small, signals, new() { Solver = solver, Conjugate = true }).Warnings[0]);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void An_outlying_shot_is_named(Solver solver)
    {
        Signals signals = Noisy(Small, Gaussian(Small, solver)).Changed(reading => reading.Value + (reading.ShotIndex == 16 ? 0.1 : 0));
        Assert.Contains("outlier: shot 17 ", Reconstructor.Run(Small, signals, new() { Solver = solver }).Warnings[0]);
        Assert.Contains("outlier: shot 17 ", Reconstructor.Run(Small, signals, new() { Solver = solver, Noise = 1e-3 }).Warnings[0]);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Too_few_shots_or_too_much_noise_for_the_grid_are_named(Solver solver)
    {
        Design few = Random(Small.Problem.Grid, shots: 8);
        Sample sample = Gaussian(few, solver);
        Assert.Contains("too weak for the grid", Reconstructor.Run(few, Noisy(few, sample), new() { Solver = solver }).Warnings[0]);
        Assert.Contains(Reconstructor.Run(Small, Noisy(Small, sample, 0.2), new() { Solver = solver, Noise = 0.2 }).Warnings,
            warning => warning.Contains("too weak for the grid at this noise"));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Missing_shots_are_allowed_and_named(Solver solver)
    {
        var signals = new Signals(Noisy(Small, Gaussian(Small, solver)).Readings.Where(reading => reading.ShotIndex is not (0 or 20)));
        var result = Reconstructor.Run(Small, signals, new() { Solver = solver });
        Assert.Contains("missing 2 of the design's 40 readings, from shots 1, 21.", Assert.Single(result.Warnings));
        Assert.InRange(result.ErrorFrom(Gaussian(Small, solver)), 0, 0.02);
    }

    [Theory]
    [InlineData(1e4, 0)]
    [InlineData(0.85, 0)]
    [InlineData(1, 15)]
    public void A_gain_that_needs_calibrating_is_named(double gain, double phaseDeg)
    {
        Signals signals = Simulator.Run(Small, Gaussian(Small), new() { Noise = 1e-3, Gain = gain, PhaseDeg = phaseDeg });
        Assert.Equal("uncalibrated", Reconstructor.Run(Small, signals).WarningDetails[0].Code);
    }

    [Theory]
    [InlineData(Solver.Regularized)]
    [InlineData(Solver.Constrained)]
    public void At_its_cap_a_solver_returns_its_best_answer_and_says_so(Solver solver)
    {
        Signals signals = Noisy(Small, Gaussian(Small, solver));
        var options = new ReconstructionOptions { Solver = solver, MaxIterations = 1 };
        var (first, fifth) =
            (Reconstructor.Run(Small, signals, options), Reconstructor.Run(Small, signals, options with { MaxIterations = 5 }));
        Assert.Equal((false, 5), (fifth.Converged, fifth.Iterations));
        Assert.Contains(fifth.Warnings, warning => warning.Contains("cap of 5 iterations"));
        Assert.Equal(1, fifth.Distribution.Probability.Sum(), 1e-12);
        Assert.True(fifth.ResidualRms < first.ResidualRms);
    }
}
