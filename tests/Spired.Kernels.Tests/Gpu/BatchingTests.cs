namespace Spired.Kernels.Tests;

/// <summary>Tiny budgets stand in for a large job on a small GPU that drives a display.</summary>
public class BatchingTests
{
    private const int Points = 45;

    public static TheoryData<string> Devices => ["ilgpu-cpu", "pocl", "mock-cuda"];

    [Theory, MemberData(nameof(Devices))]
    public void Little_memory_and_short_launches_change_no_bit_of_any_result(string name)
    {
        const int BufferDoubles = 1024;
        const double LaunchFlops = 2e5;
        double[] whole;
        using (BorrowedDevice roomy = TestDevices.Gpu(name))
            whole = Everything(roomy);

        using BorrowedDevice device = TestDevices.Gpu(name, limits =>
            limits with { BufferDoubles = BufferDoubles, LaunchFlops = LaunchFlops });
        Assert.Equal(whole, Everything(device));

        long[] allocations =
            [.. device.Events.Where(happened => happened.Kind == GpuEventKind.Allocation).Select(allocation => allocation.Size / 8)];
        Assert.InRange(allocations.Max(), 1, BufferDoubles);
        Assert.True(allocations.Sum() < 2 * 5 * BufferDoubles, "Each buffer may have doubled on its way to full size.");

        double queued = 0;
        foreach (GpuEvent happened in device.Events.Where(happened => happened.Kind != GpuEventKind.Allocation))
        {
            queued = happened.Kind == GpuEventKind.Launch ? queued + happened.Flops : 0;
            bool isOneGroupAlone = queued == happened.Flops && happened.Size == device.Limits.GroupSize;
            Assert.True(queued <= LaunchFlops || isOneGroupAlone, happened.ToString());
        }
        Assert.Contains(device.Events, happened => happened.Kind == GpuEventKind.Wait);
    }

    [Theory, MemberData(nameof(Devices))]
    public void Launches_of_one_group_change_no_bit_of_any_result(string name)
    {
        double[] whole;
        using (BorrowedDevice roomy = TestDevices.Gpu(name))
            whole = [.. Everything(roomy), .. Greedy(roomy)];
        using BorrowedDevice device = TestDevices.Gpu(name, limits => limits with { LaunchFlops = 1 });
        Assert.Equal(whole, (double[])[.. Everything(device), .. Greedy(device)]);
        Assert.All(device.Events.Where(happened => happened.Kind == GpuEventKind.Launch),
            launch => Assert.Equal(device.Limits.GroupSize, launch.Size));
    }

    [Theory, MemberData(nameof(Devices))]
    public void A_shot_too_tall_for_a_buffer_takes_the_spins_a_few_at_a_time(string name)
    {
        using BorrowedDevice device = TestDevices.Gpu(name, limits => limits with { BufferDoubles = 100 });
        Near.Equal(Shots(TestDevices.Cpu(128)), Shots(device), 1e-9);
        Assert.All(device.Events.Where(happened => happened.Kind == GpuEventKind.Allocation),
            allocation => Assert.InRange(allocation.Size, 1, 800));
    }

    private static double[] Shots(IDevice device)
    {
        using IEngine engine = device.Load(Samples.Spins(Points, 2, 15));
        ShotBatch shots = Samples.Shots();
        var response = new Matrix(shots.Rows, Points);
        var gradient = new double[shots.Controls.Length];
        engine.Respond(shots, response);
        engine.Pullback(shots, Samples.Entries(shots.Rows, Points), gradient);
        return [.. response.Flat(), .. gradient];
    }

    private static double[] Everything(BorrowedDevice device)
    {
        var gram = new Matrix(Points, Points);
        device.AccumulateGram(Samples.Entries(70, Points), gram);
        gram.MirrorUpper();
        return [.. gram.Flat(), .. Shots(device)];
    }

    /// <summary>None on the emulator, whose groups of one would take tens of thousands of launches.</summary>
    private static double[] Greedy(BorrowedDevice device)
    {
        GreedyCell cell = Samples.Cell(isOrdered: false, Samples.Spins(19));
        return device.Limits.GroupSize == 1
            ? []
            : [.. GreedyProbes.Run(device, cell with { Rules = cell.Rules with { Iterations = 3 } }).SelectMany(step => step.Numbers())];
    }
}
