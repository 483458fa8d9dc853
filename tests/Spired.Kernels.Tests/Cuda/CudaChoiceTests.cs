namespace Spired.Kernels.Tests;

/// <summary>Choosing a back end on a machine that has the mock driver's two GPUs.</summary>
public sealed class CudaChoiceTests : IDisposable
{
    public CudaChoiceTests() => MockCuda.Devices();

    public void Dispose() => MockCuda.Tamper = null;

    [Fact]
    public void Auto_takes_a_GPU_that_passes_the_check_and_wins_the_timing()
    {
        using Engine engine = AutoChoice.Choose(4096, Workers.Single, 0, Devices.Gpus, time: _ => 2);
        Assert.True(engine.Name == $"cuda ({MockCuda.Hardware} 0)", engine.Reason);
        Assert.Contains("passed a numerical check", engine.Reason);
    }

    [Fact]
    public void Auto_keeps_a_small_job_on_the_CPU()
    {
        using var engine = Engine.Open(new EngineOptions { Threads = 1 }, 400);
        Assert.StartsWith("cpu", engine.Name);
        Assert.Contains("start-up", engine.Reason);
    }

    [Theory]
    [InlineData("0d400921FB54442D18", "0d400921FB54542D18", "failed the numerical check: its response is off by")]
    [InlineData("st.f64", "// st.f64", "could not run the kernels")]
    [InlineData("sqrt.rn.f64", "neg.f64", "failed the numerical check")]
    public void Auto_leaves_a_faulty_GPU_for_the_CPU_and_says_why(string sound, string faulty, string reason)
    {
        // In turn: π wrong in its tenth digit, PTX that the driver refuses, and nonsense.
        MockCuda.Tamper = ptx => ptx.Replace(sound, faulty, StringComparison.Ordinal);
        using var engine = Engine.Open(new EngineOptions { Threads = 2, Device = 1 }, 4096);
        Assert.StartsWith("cpu", engine.Name);
        Assert.Contains($"cuda ({MockCuda.Hardware} 1): it {reason}", engine.Reason);
    }

    [Fact]
    public void Each_GPU_has_its_number()
    {
        Assert.Equal([0, 1], ComputeDevice.List(Backend.Cuda).Select(device => device.Number));
        using var second = Engine.Open(new EngineOptions { Backend = Backend.Cuda, Device = 1 }, 1);
        Assert.Equal($"cuda ({MockCuda.Hardware} 1)", second.Name);
        Assert.Contains("no device 2",
            Assert.Throws<InputException>(() => Engine.Open(new() { Backend = Backend.Cuda, Device = 2 }, 1)).Message);
    }
}
