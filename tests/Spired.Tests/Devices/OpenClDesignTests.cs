namespace Spired.Tests;

/// <summary>Whole designs on PoCL, judged on the CPU.</summary>
public sealed class OpenClDesignTests(OpenClDesignTests.SharedEngine shared) : IClassFixture<OpenClDesignTests.SharedEngine>
{
    private static readonly Problem Small = PaperUnits.Problem(4, 5, um: 10, tf: 16, delta0: 4 * Math.PI, delta1: 0.2);

    [Fact]
    public void GRA_does_as_well_as_the_paper()
    {
        var (quality, shots) = Design(Problem.Test1, new() { Method = DesignMethod.Gra });
        Assert.Equal(100, shots);
        Assert.InRange(quality.ConditionNumber!.Value, 1, 4e6);
    }

    [Fact]
    public void OGRA_does_as_well_as_the_paper()
    {
        var designs = Enumerable.Range(1, 3)
            .Select(seed => Design(Problem.Test1, new() { Method = DesignMethod.Ogra, Seed = seed })).ToList();
        Assert.All(designs, design => Assert.InRange(design.Shots, 50, 53));

        // On any back end the condition number scatters tenfold from seed to seed.
        Assert.InRange(Math.Exp(designs.Average(design => Math.Log(design.Quality.ConditionNumber!.Value))), 1, 1e8);
    }

    [Fact]
    public void An_optimal_design_of_four_segments_reaches_its_noise_gain() =>
        Assert.InRange(Design(Problem.Test1, new() { Segments = 4, Shots = 50, Iterations = 200 }).Quality.NoiseGain!.Value,
            Math.Sqrt(2), 2.6);

    [Theory, InlineData(DesignMethod.Gra), InlineData(DesignMethod.Ogra), InlineData(DesignMethod.Optimal)]
    public void With_relaxation_a_design_repeats_itself_and_is_about_as_good_as_on_the_CPU(DesignMethod method)
    {
        var problem = new Problem(Small.Grid, Small.Limits, new Relaxation(0.5, 0.2));
        DesignOptions options = method == DesignMethod.Optimal
            ? new() { Segments = 2, Shots = 4, Readout = new(8, 0.005), Iterations = 50 }
            : new() { Method = method };
        double gain = Design(problem, options).Quality.NoiseGain!.Value;
        Assert.Equal(gain, Design(problem, options).Quality.NoiseGain);
        Assert.InRange(gain / Designer.Run(problem, options).Quality.NoiseGain!.Value, 0.5, 1.5);
    }

    private (DesignQuality Quality, int Shots) Design(Problem problem, DesignOptions options)
    {
        DesignResult result = Designer.Run(problem, options, shared.Engine);
        Assert.StartsWith("opencl", result.Backend);
        return (Inspector.Assess(result.Design), result.Design.Shots.Length);
    }

    /// <summary>Opened by the first test that needs it, which is skipped where it cannot be.</summary>
    public sealed class SharedEngine : IDisposable
    {
        private Engine? engine;

        public Engine Engine => engine ??= Engine.Open(new EngineOptions { Backend = Backend.OpenCL, Device = Pocl.Number() }, 0);

        public void Dispose() => engine?.Dispose();
    }
}
