namespace Spired.Kernels.Tests;

/// <summary>Every back end that the engine suite runs on.</summary>
internal static class TestDevices
{
    public static TheoryData<string> Names => ["cpu-512", "cpu-256", "cpu-128"];

    public static IDevice Open(string name) => name switch
    {
        "cpu-512" => Cpu(512),
        "cpu-256" => Cpu(256),
        "cpu-128" => Cpu(128),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    public static IDevice Cpu(int bits, int threads = 2) => new CpuDevice(Simd.OfWidth(bits), new Workers(threads));
}
