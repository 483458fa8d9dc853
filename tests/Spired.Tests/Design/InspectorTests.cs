namespace Spired.Tests;

public class InspectorTests
{
    [Fact]
    public void Figures_agree_with_an_independent_computation()
    {
        Design design =
            Designer.Run(Problem.Test1, new() { Method = DesignMethod.Random, Shots = 40, Segments = 4, Readout = new(3, 0.01) }).Design;
        DesignQuality quality = Inspector.Assess(design, noise: 1e-6);
        Near.Equal([.. Independent.Response(design).Svd(false).S], quality.SingularValues, 1e-11);
        Near.Equal(1, quality.ConditionNumber!.Value / Independent.Condition(design), 1e-8);
        Near.Equal(1, quality.ExpectedError!.Value / (1e-6 * Independent.NoiseGain(design)), 1e-3);
        Near.Equal(Math.Sqrt(100.0 / 120), quality.NoiseGainLimit, 1e-15);
    }

    [Theory]
    [InlineData(DesignMethod.Gra, 16, null), InlineData(DesignMethod.Gra, 6, null), InlineData(DesignMethod.Gra, 4, null)]
    [InlineData(DesignMethod.Gra, 1, null), InlineData(DesignMethod.Random, 16, 30), InlineData(DesignMethod.Random, 1, 45)]
    public void The_triangular_factor_gives_the_figures_of_an_SVD_however_nearly_singular_the_design(DesignMethod method, double tf,
        int? shots)
    {
        Problem problem = PaperUnits.Problem(10, 10, um: 10, tf, delta0: 4 * Math.PI, delta1: 0.2);
        Design design = Designer.Run(problem, new() { Method = method, Shots = shots }).Design;
        DesignQuality quality = Inspector.Assess(design);
        double[] singular = [.. Independent.Response(design).Svd(false).S];
        double floor = Numerics.Conditioning.RankFloor(2 * design.Readings, 100, singular[0]), spread = singular[0] / singular[^1];
        Assert.InRange(quality.Rank, singular.Count(value => value > 1.1 * floor), singular.Count(value => value > 0.9 * floor));
        Assert.Equal(quality.Rank < 100, quality.NoiseGain is null);
        if (quality is { NoiseGain: double gain, ConditionNumber: double condition })
        {
            Near.Equal(1, gain / Math.Sqrt(singular.Sum(value => 1 / (value * value))), 1e-10 + 1e-14 * spread);
            Near.Equal(1, condition / (spread * spread), 1e-10 + 1e-14 * spread);
        }
    }

    [Theory, InlineData(74e3), InlineData(75e3), InlineData(76e3)]
    public void A_nutation_of_low_rank_has_the_singular_values_of_an_SVD(double fieldHz)
    {
        var problem = new Problem(Grid.Uniform(150, -0.995, 0.5, 1, 0.001, 0.001), new PulseLimits(fieldHz, 1e-3));
        var design = new Design(problem, Enumerable.Range(0, 100).Select(i => new Shot([new(fieldHz, 0, i * 3.3714e-6)])));
        Near.Equal([.. Independent.Response(design).Svd(false).S], Inspector.Assess(design).SingularValues, 1e-11);
    }

    [Fact]
    public void Time_and_energy_add_up_over_the_segments()
    {
        DesignQuality quality = Inspector.Assess(
            new Design(Problem.Test1, [new Shot([new(3, 4, 0.1), new(0, 0, 0.02)], [0, 0.5]), new Shot([new(10, 0, 0.01)])]));
        Near.Equal([0.13, 0.5, 3.5], [quality.PulseTimeS, quality.ReadoutTimeS, quality.RfEnergyHz2S], 1e-14);
        Assert.Equal((6, null, null, true), (quality.Rank, quality.ConditionNumber, quality.NoiseGain, quality.IsIllPosed));
        Assert.Contains(quality.Advice, advice => advice.Contains("at least 50"));
    }

    [Fact]
    public void Pulses_that_excite_nothing_have_rank_zero() =>
        Assert.Equal(0, Inspector.Assess(new Design(Problem.Test1, Enumerable.Repeat(new Shot([new(0, 0, 0.1)]), 60)), 1e-3).Rank);

    [Theory, InlineData(10, 0.02, "Offsets", "alpha"), InlineData(0.5, 0.4, "alpha", "Offsets")]
    public void The_advice_names_the_axis_that_is_beyond_resolution(double um, double delta1, string named, string other)
    {
        DesignResult result = Designer.Run(PaperUnits.Problem(10, 10, um, 16, 0, delta1), new() { Segments = 4, Iterations = 20 });
        string advice = Assert.Single(result.Quality.Advice, advice => advice.Contains("beyond the resolution"));
        Assert.Contains(named, advice);
        Assert.DoesNotContain(other, advice);
    }

    [Fact]
    public void A_sound_design_gets_no_advice_and_an_ill_posed_one_a_warning()
    {
        Assert.Empty(Designer.Run(Problem.Test1, new() { Segments = 4, Iterations = 50 }).Quality.Advice);
        Assert.Empty(Designer.Run(Problem.Test1, new() { Method = DesignMethod.Ogra }).Warnings);
        Assert.Contains("ill-posed",
            Designer.Run(PaperUnits.Problem(20, 20, 10, 16, 4 * Math.PI, 0.2), new() { Method = DesignMethod.Gra }).Warnings[0]);
    }
}
