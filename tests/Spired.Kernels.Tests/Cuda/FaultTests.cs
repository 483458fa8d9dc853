using System.Collections.Concurrent;

namespace Spired.Kernels.Tests;

/// <summary>Errors that come from a driver, through ILGPU.</summary>
public sealed class FaultTests : ICellWork, IDisposable
{
    private readonly ConcurrentQueue<DesignResult> designs = [];

    public void Dispose() => (MockCuda.Tamper, MockCuda.LaunchesLeft) = (null, int.MaxValue);

    [Fact]
    public void A_GPU_that_hangs_in_the_middle_of_a_batch_costs_no_cell()
    {
        MockCuda.Devices();
        MockCuda.LaunchesLeft = 3;

        Warning warning = RunStudy(cells: 8);

        // A finalizer that called the dead driver would end the process.
        GC.Collect();
        GC.WaitForPendingFinalizers();

        Assert.Equal(8, designs.Count(design => design.Backend.StartsWith("cpu", StringComparison.Ordinal) && design.Quality.Rank == 4));
        Assert.Equal("device_retired", warning.Code);
        Assert.Contains("unspecified launch failure", warning.Message);
    }

    [Fact]
    public void The_log_of_a_CUDA_driver_that_cannot_build_a_kernel_is_shown()
    {
        MockCuda.Devices();
        MockCuda.Tamper = _ => throw new FormatException("unknown instruction in line 7");

        Assert.EndsWith("ptxas fatal: unknown instruction in line 7", RunStudy(cells: 1).Message);
    }

    [Fact]
    public void The_log_of_an_OpenCL_driver_that_cannot_build_a_kernel_is_shown()
    {
        DeviceInfo pocl = Pocl.Find();
        IDevice Spoilt()
        {
            var device = (GpuDevice)pocl.Open();
            device.Queue.RewriteSource = source => source + "\nno_such_type x;";
            return device;
        }

        DeviceReport report = ComputeDevice.Of(Backend.OpenCL, [pocl with { Open = Spoilt }], threads: 1)[0].Check();

        Assert.Matches("(?s)could not build .*Kernel.*no_such_type", report.Failure);
    }

    void ICellWork.Design(IReadOnlyList<StudyJob> batch, Engine engine, Action releaseDevice, CancellationToken cancellation)
    {
        DesignRequest[] requests = [.. batch.Select(job => new DesignRequest(job.Problem, job.Options))];
        Array.ForEach(Designer.RunTogether(requests, engine, cancellation, releaseDevice), designs.Enqueue);
    }

    void ICellWork.Fail(StudyJob job, Exception error) => Assert.Fail(error.ToString());

    private Warning RunStudy(int cells)
    {
        StudyJob[] jobs = [.. ReferenceStudy.Jobs(DesignMethod.Gra, 2).Take(cells)];
        var log = new StudyLog(jobs, listener: null);
        new StudyRunner(jobs, StudyHardware.For(new StudyOptions { Backend = Backend.Cuda, Device = 0 }, jobs), this, log).Run(default);
        return Assert.Single(log.Warnings);
    }
}
