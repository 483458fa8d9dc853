namespace Spired.Kernels.Tests;

public class DeviceCheckTests
{
    [Theory, InlineData("pocl"), InlineData("mock-cuda")]
    public void The_quick_check_runs_every_kernel_and_each_agrees_with_the_CPU(string name)
    {
        using BorrowedDevice device = TestDevices.Gpu(name);
        Assert.All(DeviceCheck.Quick(device).ToArray(), check => Assert.InRange(check.Error, 0, Rounding(check)));
        if (name == "pocl")
            AllKernels.AssertLaunched<FoldRanking>(device.Events);
        else
            AllKernels.AssertLaunched<ShuffleRanking>(device.Events);
    }

    [Fact]
    public void At_full_size_each_kernel_agrees_with_the_CPU_and_has_a_rate()
    {
        using IDevice device = TestDevices.Gpu("pocl");
        Assert.All(DeviceCheck.Full(device).ToArray(), check =>
        {
            Assert.InRange(check.Error, 0, Rounding(check));
            Assert.True(check.Rate > 0);
        });
    }

    [Theory, InlineData(1 + 1e-8), InlineData(double.NaN)]
    public void Every_check_fails_on_a_device_that_is_slightly_wrong(double factor) =>
        Assert.All(DeviceCheck.Quick(new SkewedDevice(factor)).ToArray(), check => Assert.False(check.Passed, check.Kernel));

    [Fact]
    public void An_OpenCL_device_needs_doubles_and_full_groups()
    {
        Assert.StartsWith("no doubles", GpuCatalog.OpenClProblem(hasDoubles: false, 1024));
        Assert.Contains("only 64 threads", GpuCatalog.OpenClProblem(hasDoubles: true, 64));
        Assert.Null(GpuCatalog.OpenClProblem(hasDoubles: true, 256));
    }

    /// <summary>A device restarts a line's recurrence every 16 steps and the CPU every 64, over which its error grows to 4e-13.</summary>
    private static double Rounding(KernelCheck check) => check.Kernel.Contains("GRA steps", StringComparison.Ordinal) ? 1e-12 : 1e-13;
}
