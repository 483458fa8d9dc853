using System.Collections.Concurrent;

// Tests share their ILGPU devices, which serve one thread at a time.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Spired.Kernels.Tests;

/// <summary>Every back end that the engine suite runs on.</summary>
internal static class TestDevices
{
    private static readonly ConcurrentDictionary<string, GpuDevice> Opened = [];

    public static TheoryData<string> Names => ["cpu-512", "cpu-256", "cpu-128", "ilgpu-cpu", "pocl", "mock-cuda"];

    public static IDevice Open(string name) => name switch
    {
        "cpu-512" => Cpu(512),
        "cpu-256" => Cpu(256),
        "cpu-128" => Cpu(128),
        _ => Gpu(name),
    };

    public static IDevice Cpu(int bits, int threads = 2) => new CpuDevice(Simd.OfWidth(bits), new Workers(threads));

    /// <summary>An ILGPU device, with its limits as shipped unless they are adjusted.</summary>
    public static BorrowedDevice Gpu(string name, Func<GpuLimits, GpuLimits>? adjust = null) => new(Opened.GetOrAdd(name, OpenGpu), adjust);

    private static GpuDevice OpenGpu(string name) => (GpuDevice)(name switch
    {
        "ilgpu-cpu" => GpuCatalog.Emulator(1).Open(),
        "pocl" => Pocl.Find().Open(),
        "mock-cuda" => MockCuda.Devices()[0].Open(),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    });
}
