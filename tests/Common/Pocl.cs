using Spired.Kernels;

namespace Spired.Testing;

/// <summary>The OpenCL driver for CPUs, which stands in for a GPU.</summary>
internal static class Pocl
{
    public static DeviceInfo Find() => Usable()[Number()];

    /// <summary>Its number among the usable OpenCL devices.</summary>
    public static int Number()
    {
        int number = Array.FindIndex(Usable(), device => !device.IsGpu);
        Require.That(number >= 0, "an OpenCL driver for the CPU, such as pocl-opencl-icd");
        return number;
    }

    private static DeviceInfo[] Usable() => Array.FindAll(GpuCatalog.OpenCL(), device => device.Problem is null);
}
