using Spired.Kernels;

namespace Spired.Tests;

/// <summary>Whole designs on PoCL, judged on the CPU.</summary>
public sealed class OpenClDesignTests(OpenClDesignTests.SharedEngine shared) : IClassFixture<OpenClDesignTests.SharedEngine>
{
    private static readonly Problem Small = PaperUnits.Problem(4, 5, um: 10, tf: 16, delta0: 4 * Math.PI, delta1: 0.2);

    [Fact]
    public void GRA_does_as_well_as_the_paper_at_five_launches_and_five_transfers_a_pulse()
    {
        var (quality, shots, events) = Design(Problem.Test1, new() { Method = DesignMethod.Gra });
        Assert.Equal(100, shots);
        Assert.InRange(quality.ConditionNumber!.Value, 1, 4e6);
        AssertTraffic(events, shots, launches: 5, transfers: 5);
    }

    [Fact]
    public void OGRA_does_as_well_as_the_paper_at_seven_launches_and_twelve_transfers_a_pulse()
    {
        var designs = Enumerable.Range(1, 3)
            .Select(seed => Design(Problem.Test1, new() { Method = DesignMethod.Ogra, Seed = seed })).ToList();
        foreach (var (_, shots, events) in designs)
        {
            Assert.InRange(shots, 50, 53);
            AssertTraffic(events, shots, launches: 7, transfers: 12);
            Assert.Equal(100 * IKernel.MaxGroup, events.First(happened => happened.Kernel == typeof(ClimbKernel<Rotation<Scalar>>)).Size);
        }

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

    /// <summary>
    /// The allowances are for loading the grid, refreshing OGRA's screen, and the final response. OGRA's last seven elements
    /// get further searches, 28 at the most, of four launches and two transfers each.
    /// </summary>
    private static void AssertTraffic(List<GpuEvent> events, int shots, int launches, int transfers)
    {
        var kinds = events.ToLookup(happened => happened.Kind);
        int further = events.Count(happened => happened.Kernel == typeof(ClimbKernel<Rotation<Scalar>>)) - shots;
        Assert.InRange(further, 0, 28);
        Assert.InRange(kinds[GpuEventKind.Launch].Count() - 4 * further, launches * shots - 5, launches * shots + 5);
        Assert.InRange(kinds[GpuEventKind.Upload].Count() + kinds[GpuEventKind.Download].Count() - 2 * further,
            transfers * shots, transfers * shots + 10);
        Assert.InRange(kinds[GpuEventKind.Allocation].Count(), 1, 30);
        Assert.Empty(kinds[GpuEventKind.Wait]);
    }

    private (DesignQuality Quality, int Shots, List<GpuEvent> Events) Design(Problem problem, DesignOptions options)
    {
        List<GpuEvent> events = [];
        ((GpuDevice)shared.Engine.Device).Queue.Observer = events.Add;
        DesignResult result = Designer.Run(problem, options, shared.Engine);
        Assert.StartsWith("opencl", result.Backend);
        return (Inspector.Assess(result.Design), result.Design.Shots.Length, events);
    }

    /// <summary>Opened by the first test that needs it, which is skipped where it cannot be.</summary>
    public sealed class SharedEngine : IDisposable
    {
        private Engine? engine;

        public Engine Engine => engine ??= Engine.Open(new EngineOptions { Backend = Backend.OpenCL, Device = Pocl.Number() }, 0);

        public void Dispose() => engine?.Dispose();
    }
}
