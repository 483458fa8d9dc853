namespace Spired.Tests;

/// <summary>The choices for a real sample, the forecast of their error, and advice that fits the design.</summary>
public class LabDesignTests
{
    [Fact]
    public void The_choices_follow_from_the_problem_and_leave_what_was_stated()
    {
        var chosen = new DesignOptions { Segments = 4, Readout = new(24, 0.015), Noise = 1e-3, Refine = 3 };
        Assert.Equal(chosen, LabChoices.Complete(Problem.Test1, new()));
        Assert.Equal(chosen with { Readout = null }, LabChoices.Complete(Problem.Test3, new()));
        Assert.Equal(chosen with { Segments = 1, Refine = 1, Noise = 0.02 },
            LabChoices.Complete(Problem.Test1, new() { Noise = 0.02 }, DesignOption.Segments | DesignOption.Refine));
        Assert.Equal(new() { Method = DesignMethod.Gra, Noise = 1e-3 },
            LabChoices.Complete(Problem.Test1, new() { Method = DesignMethod.Gra }));
        Assert.Equal(0.016, LabChoices.Complete(Problem.Test1, new() { RasterS = 0.002 }).Readout!.DwellS, 1e-12);
    }

    [Theory, InlineData(10, 24), InlineData(0.1, 11), InlineData(0.02, 3), InlineData(0.005, null)]
    public void The_readout_ends_while_there_is_signal(double t2S, int? readings)
    {
        var problem = new Problem(Problem.Test1.Grid, Problem.Test1.Limits, new Relaxation(10, t2S));
        Assert.Equal(readings, LabChoices.Complete(problem, new()).Readout?.Count);
    }

    [Theory, InlineData(2, 2), InlineData(1, 40), InlineData(30, 30), InlineData(100, 1)]
    public void The_choices_are_valid_and_never_alias_the_cells(int alphas, int offsets)
    {
        var problem = new Problem(Grid.Uniform(alphas, -0.2, 0.2, offsets, -300, 500), Problem.Test1.Limits);
        DesignOptions options = LabChoices.Complete(problem, new());
        Designer.Validate(problem, options);
        Assert.InRange(offsets == 1 ? 0.5 : options.Readout!.DwellS * 800 * offsets / (offsets - 1), 0.5, 0.75);
    }

    /// <summary>None of these designs or maps is among those that the forecast's prior was fitted to.</summary>
    [Theory, InlineData(DesignMethod.Optimal, 30, 3e-3), InlineData(DesignMethod.Random, 16, 1e-3)]
    public void The_forecast_is_near_the_mean_error_of_reconstructed_field_maps(DesignMethod method, int shots, double noise)
    {
        Problem problem = PaperUnits.Problem(8, 6, um: 10, tf: 12, delta0: 4 * Math.PI, delta1: 0.2);
        DesignOptions options = new() { Method = method, Shots = shots, Segments = 3, Noise = noise };
        DesignResult result = Designer.Run(problem, method == DesignMethod.Optimal
            ? options with { Refine = 3, Iterations = 50 }
            : options);
        double mean = Enumerable.Range(101, 5).Average(seed =>
        {
            Sample sample = Truths.FieldMap(problem.Grid, seed);
            Signals signals = Simulator.Run(result.Design, sample, new() { Noise = noise, Seed = seed });
            return sample.OnGrid(problem.Grid).TotalVariation(Reconstructor.Run(result.Design, signals, new()).Distribution);
        });
        Assert.InRange(result.Quality.MisplacedMass!.Value / mean, 1 / 1.6, 1.6);
    }

    [Fact]
    public void The_experiments_time_counts_the_recovery_where_T1_is_stated()
    {
        Shot[] shots = [.. Enumerable.Repeat(new Shot([new(100, 0, 0.1)], [0, 0.2]), 3)];
        var relaxing = new Problem(Problem.Test3.Grid, Problem.Test3.Limits, new Relaxation(2, 1));
        Assert.Equal(0.9, Inspector.Assess(new Design(Problem.Test3, shots)).ExperimentTimeS, 1e-12);
        Assert.Equal(0.9 + 2 * 5 * 2, Inspector.Assess(new Design(relaxing, shots)).ExperimentTimeS, 1e-12);
    }

    [Fact]
    public void A_refined_design_is_judged_by_its_misplaced_mass_and_not_by_its_rank()
    {
        string[] Codes(int shots)
        {
            Design design = Designer.Run(Problem.Test1, new() { Shots = shots, Segments = 4, Noise = 1e-3, Refine = 3, Iterations = 20 })
                .Design;
            DesignQuality quality = Inspector.Review(design, new DesignOrigin(DesignMethod.Optimal, Refine: 3));
            Assert.True(quality is { IsIllPosed: true, IsForRealSamples: true });
            return [.. quality.AdviceDetails.Select(advice => advice.Code)];
        }
        Assert.Empty(Codes(shots: 36));
        Assert.Equal(["design_too_weak", "too_few_readings"], Codes(shots: 5));
    }

    [Theory, InlineData(1), InlineData(3)]
    public void Advice_names_the_optimal_method_only_to_users_of_another(int segments)
    {
        Problem problem = PaperUnits.Problem(6, 6, um: 10, tf: 16, delta0: 4 * Math.PI, delta1: 0.2);
        Design design = Designer.Run(problem, new() { Method = DesignMethod.Random, Shots = 18, Segments = segments }).Design;
        string Advice(DesignOrigin? origin) => string.Join(" ", Inspector.Review(design, origin).Advice);
        Assert.Contains("optimal", Advice(new(DesignMethod.Random)), StringComparison.OrdinalIgnoreCase);
        foreach (string advice in (string[])[Advice(new(DesignMethod.Optimal)), Advice(null)])
        {
            Assert.NotEmpty(advice);
            Assert.DoesNotMatch("(?i)optimal|method|--", advice);
        }
    }
}
