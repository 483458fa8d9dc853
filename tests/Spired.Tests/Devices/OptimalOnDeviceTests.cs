using Spired.Kernels;

namespace Spired.Tests;

/// <summary>The criterion of an optimal design on PoCL.</summary>
public sealed class OptimalOnDeviceTests : IDisposable
{
    private Engine? engine;

    private Engine Device => engine ??= Engine.Open(new EngineOptions { Backend = Backend.OpenCL, Device = Pocl.Number() }, 0);

    [Fact]
    public void A_design_of_100_steps_moves_only_controls_and_gradients_and_reaches_its_noise_gain()
    {
        List<GpuEvent> events = [];
        ((GpuDevice)Device.Device).Queue.Observer = events.Add;
        DesignResult result = Designer.Run(Problem.Test1, new() { Segments = 4, Iterations = 100 }, Device);
        long[] transfers = [.. events.Where(e => e.Kind is GpuEventKind.Upload or GpuEventKind.Download).Select(e => e.Size)];
        TestContext.Current.TestOutputHelper?.WriteLine($"{transfers.Sum()} bytes in {transfers.Length} transfers");

        // A step sends 600 controls with 50 readout times and decays, and a response would be 80,000 bytes.
        Assert.InRange(transfers.Sum(), 100 * 2 * 600 * sizeof(double), 6.5e6);
        Assert.InRange(transfers.Max(), 1, 701 * sizeof(double));
        Assert.InRange(Independent.NoiseGain(result.Design), Math.Sqrt(2), 2);
    }

    [Fact]
    public void Every_form_of_the_criterion_and_its_gradient_agree_with_the_CPU()
    {
        var problem = new Problem(Grid.Uniform(7, -0.2, 0.2, 5, 180, 220), new PulseLimits(159, 0.16), new Relaxation(1, 0.3));
        var earlier = new Design(problem, [new Shot([new Segment(100, 0, 0.01)])]);
        (int Shots, double? Noise, int Refine, int Readings)[] cases =
            [(25, null, 1, 1), (8, null, 1, 6), (20, 1e-2, 3, 1), (9, 1e-2, 2, 9), (4, 1e-8, 1, 1)];
        foreach (var (shots, noise, refine, readings) in cases)
        {
            var options = new DesignOptions { Segments = 3, Readout = new(readings, 0.013), Extend = earlier };
            var (space, random) = (new ShotSpace(problem, options), new SeededRandom(1));
            double[] x = [.. Enumerable.Range(0, shots).SelectMany(_ => RandomShot.Draw(problem, space, random))];
            double[] Evaluate(Engine on)
            {
                using var criterion = new Criterion(ShotPlan.Of(problem, options, shots), noise, refine, on);
                Numerics.Evaluation there = new ShotObjective(space, criterion, () => { }).Evaluate(x);
                return [there.Value, .. there.Gradient()];
            }
            Near.Equal(Evaluate(Engine.Cpu()), Evaluate(Device), 1e-8);
        }
    }

    public void Dispose() => engine?.Dispose();
}
