using System.Reflection;
using System.Runtime.Loader;
using Spired.Kernels;

namespace Spired.Tests;

public class DeviceChoiceTests
{
    private static readonly DeviceInfo WithoutDoubles =
        Gpu("Old", () => throw new InvalidOperationException()) with { Problem = "no doubles" };

    [Fact]
    public void Auto_does_not_look_for_a_GPU_that_could_not_pay()
    {
        using Engine engine = AutoChoice.Choose(4999, new Workers(8), 0, () => throw new InvalidOperationException(), _ => 100);
        Assert.StartsWith("cpu", engine.Name);
        Assert.Contains("below 5000 grid points", engine.Reason);
        Assert.False(engine.HadChoice);
    }

    [Fact]
    public void Auto_passes_over_unusable_faulty_and_slow_GPUs_and_closes_them()
    {
        SkewedDevice wrong = new(1 + 1e-9), slow = new(1), right = new(1);
        Engine engine = AutoChoice.Choose(5000, new Workers(8), 0,
            () => [WithoutDoubles, Gpu("Wrong", () => wrong), Gpu("Slow", () => slow), Gpu("Right", () => right)],
            timed => timed.Device == slow ? null : 3);
        Assert.Same(right, engine.Device);
        Assert.True(engine.HadChoice);
        Assert.All(["3.0 times as fast", "(Wrong): it failed the numerical check", "(Slow): in a brief timing it was slower"],
            cause => Assert.Contains(cause, engine.Reason));
        Assert.Equal((true, true, false), (wrong.IsDisposed, slow.IsDisposed, right.IsDisposed));
    }

    [Fact]
    public void Auto_says_what_is_wrong_with_each_GPU_and_has_nothing_to_say_without_one()
    {
        using Engine engine = AutoChoice.Choose(5000, Workers.Single, 0, () =>
            [WithoutDoubles, Gpu("Busy", () => throw new InvalidOperationException("out of memory")),
                Gpu("NaN", () => new SkewedDevice(double.NaN))], _ => 100);
        Assert.StartsWith("cpu", engine.Name);
        Assert.True(engine.HadChoice);
        Assert.Contains("opencl (Old): no doubles", engine.Reason);
        Assert.Contains("opencl (Busy): it could not run the kernels: out of memory", engine.Reason);
        Assert.Contains("opencl (NaN): it failed the numerical check", engine.Reason);
        Assert.False(AutoChoice.Choose(5000, Workers.Single, 0, () => [], _ => 100).HadChoice);
    }

    [Fact]
    public void A_timing_gives_a_speed_or_gives_up_on_a_device_that_cannot_reach_the_least()
    {
        Engine cpu = Engine.Cpu(threads: 1);
        Assert.InRange(DeviceTiming.Speed(cpu, cpu, cells: 1, least: 1e-3, default)!.Value, 1e-3, 1e3);
        Assert.Null(DeviceTiming.ForStudy(cpu, least: 1e6, default));
    }

    [Fact]
    public void Auto_never_takes_a_CPU_behind_OpenCL() => Assert.DoesNotContain(Pocl.Find().Name, Devices.Gpus().Select(gpu => gpu.Name));

    [Fact]
    public void ILGPU_is_loaded_only_where_it_may_be_used()
    {
        Assert.False(LoadsIlgpu(Backend.Auto, 400));
        Assert.False(LoadsIlgpu(Backend.Cpu, 10_000));
        Assert.Equal(GpuDrivers.MayHaveGpu, LoadsIlgpu(Backend.Auto, 10_000));
        Assert.True(LoadsIlgpu(Backend.IlgpuCpu, 1));
    }

    [Fact]
    public void A_device_that_was_asked_for_and_cannot_be_had_is_an_error_that_says_why()
    {
        static string Refusal(params DeviceInfo[] devices) => Assert.Throws<InputException>(() => Devices.Open(devices, 0)).Message;
        Assert.Contains("cuda: no driver", Refusal(DeviceInfo.Missing("cuda", "no driver")));
        Assert.Contains("opencl (Old): no doubles", Refusal(WithoutDoubles));
        Assert.Contains("opencl (Busy) could not be opened: in use",
            Refusal(Gpu("Busy", () => throw new InvalidOperationException("in use"))));
    }

    [Theory]
    [InlineData(Backend.Cpu, 1, 1, "no device 1")]
    [InlineData(Backend.Auto, -1, 1, "no device -1")]
    [InlineData(Backend.Auto, 0, 0, "threads")]
    [InlineData((Backend)9, 0, 1, "no back end 9")]
    public void Nonsense_is_refused(Backend backend, int device, int threads, string cause) => Assert.Contains(cause,
        Assert.Throws<InputException>(
            () => Engine.Open(new EngineOptions { Backend = backend, Device = device, Threads = threads }, 1)).Message);

    [Fact]
    public void The_emulator_finds_the_same_pulses_as_the_CPU()
    {
        using var emulator = Engine.Open(new EngineOptions { Backend = Backend.IlgpuCpu, Threads = 1 }, 0);
        var options = new DesignOptions { Method = DesignMethod.Gra, Shots = 12 };
        double[] Pulses(Engine? engine) => [.. Designer.Run(Problem.Test1, options, engine).Segments()
            .SelectMany(segment => (double[])[segment.FieldHz / 225, segment.DurationS / 0.16])];

        // Their sums run in different orders, so the last digits differ.
        Near.Equal(Pulses(null), Pulses(emulator), 1e-10);
    }

    private static DeviceInfo Gpu(string hardware, Func<IDevice> open) => new("opencl", hardware, open) { IsGpu = true };

    /// <summary>Opens an engine in a fresh copy of the library.</summary>
    private static bool LoadsIlgpu(Backend backend, int gridPoints)
    {
        var context = new FreshContext();
        Assembly library = context.LoadFromAssemblyName(typeof(Engine).Assembly.GetName());
        Type optionsType = library.GetType(typeof(EngineOptions).FullName!)!;
        object options = Activator.CreateInstance(optionsType)!;
        optionsType.GetProperty(nameof(EngineOptions.Backend))!.SetValue(options, (int)backend);
        optionsType.GetProperty(nameof(EngineOptions.Threads))!.SetValue(options, 1);
        ((IDisposable)library.GetType(typeof(Engine).FullName!)!.GetMethod(nameof(Engine.Open))!.Invoke(null, [options, gridPoints])!)
            .Dispose();
        return context.AskedForIlgpu;
    }

    private sealed class FreshContext : AssemblyLoadContext
    {
        public bool AskedForIlgpu { get; private set; }

        protected override Assembly? Load(AssemblyName name)
        {
            AskedForIlgpu |= name.Name == "ILGPU";
            return name.Name is "Spired" or "Spired.Kernels"
                ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, name.Name + ".dll"))
                : null;
        }
    }
}
