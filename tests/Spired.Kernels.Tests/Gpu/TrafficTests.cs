using static Spired.Kernels.GpuEventKind;

namespace Spired.Kernels.Tests;

/// <summary>What a 20 × 20 design asks of a device. PoCL is given work in just the shape that a GPU is.</summary>
public sealed class TrafficTests : IDisposable
{
    private const int Points = 400;

    /// <summary>
    /// An H100 has 132 multiprocessors of 64 double-precision cores, and each core needs four threads to hide its latency.
    /// </summary>
    private const int FullGpu = 132 * 64 * 4;

    private static readonly Candidates Pool = new(PulseSearch.CandidateCount(Points), Samples.Limit, 0.3, 0.8);

    private readonly BorrowedDevice device = TestDevices.Gpu("pocl");
    private readonly IEngine engine;

    public TrafficTests() => engine = device.Load(Samples.Spins(Points));

    public void Dispose()
    {
        engine.Dispose();
        device.Dispose();
    }

    [Fact]
    public void A_discriminatory_step_is_one_upload_four_launches_and_one_download()
    {
        engine.Discriminate(Pool, Samples.Values(Points));
        foreach (int points in new[] { 1, 150, Points })
        {
            GpuEvent[] step = device.Record(() => engine.Discriminate(Pool with { FieldShift = 0.5 }, Samples.Values(points)));
            Assert.Equal([Upload, Launch, Launch, Launch, Launch, Download], step.Select(happened => happened.Kind));

            // Neither the grid nor the candidates cross: only the weights go, and the ends of the climbs return.
            Assert.Equal((8 * points, 24 * device.Climbs), (step[0].Size, step[^1].Size));
        }
    }

    [Fact]
    public void An_OGRA_step_leaves_the_screen_on_the_device()
    {
        using IDefectScreen screen = engine.OpenScreen(Pool, Points);
        void Step()
        {
            screen.Update(Samples.Entries(3, Points), Samples.Entries(3, Points));
            screen.Best(new Scored[Points]);
        }
        Step();
        GpuEvent[] step = device.Record(Step);
        Assert.Equal([Upload, Upload, Launch, Launch, Launch, Launch, Download], step.Select(happened => happened.Kind));
        Assert.All(step.Where(happened => happened.Kind != Launch), transfer => Assert.Equal(24 * Points, transfer.Size));
    }

    [Fact]
    public void Every_launch_that_does_real_work_fills_a_large_GPU()
    {
        var shots = ShotBatch.Uniform(Samples.Values(3 * 4 * 200, 0, 0.04), 4, [0]);
        Matrix response = new(shots.Rows, Points), defects = Samples.Entries(Points, Points);
        engine.Discriminate(Pool, Samples.Values(Points));
        engine.Polish([.. Enumerable.Repeat(new Pulse(100, 0.1), device.Climbs)], defects.RowRange(0, device.Climbs), Pool.Limit);
        engine.Respond(shots, response);
        engine.Pullback(shots, response, new double[shots.Controls.Length]);
        device.AccumulateGram(response, new Matrix(Points, Points));
        using IDefectScreen screen = engine.OpenScreen(Pool, Points);
        screen.Reset(defects);
        screen.Update(defects.RowRange(0, 2), defects.RowRange(2, 2));
        screen.Best(new Scored[Points]);

        // Only the second pass of a sum is narrower, and it is next to none of the arithmetic.
        var launches = device.Events.Where(happened => happened.Kind == Launch)
            .ToLookup(launch => launch.Kernel == typeof(ColumnSumsKernel));
        Assert.Equal(7, launches[false].DistinctBy(launch => launch.Kernel).Count());
        Assert.All(launches[false], launch => Assert.True(launch.Size >= FullGpu, launch.ToString()));
        Assert.True(launches[true].Sum(launch => launch.Flops) < 0.01 * launches[false].Sum(launch => launch.Flops));
    }
}
