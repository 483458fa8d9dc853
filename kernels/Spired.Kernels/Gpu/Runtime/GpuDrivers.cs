using System.Reflection;
using System.Runtime.InteropServices;

namespace Spired.Kernels;

/// <summary>The drivers' native libraries. Nothing here touches ILGPU, which takes longer to load than a small job takes to run.</summary>
internal static class GpuDrivers
{
    private static readonly Lazy<nint> Cuda = new(() => Load("nvcuda.dll", "libcuda.so.1", "/usr/lib/wsl/lib/libcuda.so.1"));
    private static readonly Lazy<nint> OpenCL = new(() => Load("OpenCL.dll", "libOpenCL.so.1", "libOpenCL.so"));

    public static bool HasCuda => Cuda.Value != 0;

    public static bool HasOpenCL => OpenCL.Value != 0;

    /// <summary>False where there is surely no GPU, found without starting any OpenCL driver: PoCL would load all of LLVM.</summary>
    public static bool MayHaveGpu => HasCuda || ((!OperatingSystem.IsLinux() || HasGpuNode()) && HasOpenCL);

    /// <summary>
    /// ILGPU asks for libcuda.so and libOpenCL.so, which only development packages provide, and without them silently finds no device.
    /// </summary>
    public static nint Resolve(Assembly asker, string library) => (asker.GetName().Name, library) switch
    {
        ("ILGPU", "cuda") => Cuda.Value,
        ("ILGPU", "OpenCL") => OpenCL.Value,
        _ => 0,
    };

    /// <summary>The kernel's interfaces to a GPU: Direct Rendering, AMD's compute driver, WSL, NVIDIA and Arm.</summary>
    private static bool HasGpuNode() => Array.Exists(["/dev/dri", "/dev/kfd", "/dev/dxg", "/dev/nvidiactl", "/dev/mali0"], Path.Exists);

    private static nint Load(string windowsName, params string[] otherNames)
    {
        foreach (string name in OperatingSystem.IsWindows() ? [windowsName] : otherNames)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
                return library;
        }
        return 0;
    }
}
