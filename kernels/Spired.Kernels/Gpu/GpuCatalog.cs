using System.Runtime.Loader;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Spired.Kernels;

/// <summary>
/// The devices that ILGPU can reach. They are listed apart from any context, since on WSL ILGPU can build only one context
/// that looks for CUDA devices.
/// </summary>
internal static class GpuCatalog
{
    private const string CudaName = "cuda", OpenClName = "opencl";
    private const long EmulatorBytes = 1L << 31;

    static GpuCatalog() => AssemblyLoadContext.GetLoadContext(typeof(Device).Assembly)!.ResolvingUnmanagedDll += GpuDrivers.Resolve;

    public static DeviceInfo[] Cuda()
    {
        if (!GpuDrivers.HasCuda)
            return [DeviceInfo.Missing(CudaName, "no driver: NVIDIA's driver is not installed")];
        DeviceInfo[] found = [.. CudaDevice.GetDevices(_ => true).Cast<CudaDevice>().Select(gpu => Describe(CudaName, gpu.Name, gpu) with
        {
            IsGpu = true,
            Problem = gpu.InstructionSet is null ? $"the driver, for CUDA {gpu.DriverVersion}, is too old for it" : null,
        })];
        return found is []
            ? [DeviceInfo.Missing(CudaName, "no device: NVIDIA's driver is installed, but finds no GPU or cannot start")]
            : found;
    }

    /// <summary>GPUs come first.</summary>
    public static DeviceInfo[] OpenCL()
    {
        if (!GpuDrivers.HasOpenCL)
            return [DeviceInfo.Missing(OpenClName, "no driver: the OpenCL library is not installed")];
        DeviceInfo[] found =
            [.. CLDevice.GetDevices(_ => true).Cast<CLDevice>().Select(device => Describe(OpenClName, device.Name, device) with
        {
            IsGpu = device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU),
            Problem = OpenClProblem(device.Capabilities.Float64, device.MaxNumThreadsPerGroup),
        }).OrderBy(device => !device.IsGpu)];
        return found is []
            ? [DeviceInfo.Missing(OpenClName, "no driver: the OpenCL library is installed, but no driver offers it a device")]
            : found;
    }

    /// <summary>Each of its multiprocessors runs one group at a time, on one of this many threads.</summary>
    public static DeviceInfo Emulator(int threads) =>
        Describe("ilgpu-cpu", "ILGPU's emulator",
            new CPUDevice(2, 1, Math.Min(threads, Environment.ProcessorCount))) with
        { MemoryBytes = null };

    public static string? OpenClProblem(bool hasDoubles, int maxGroup) =>
        !hasDoubles ? "no doubles: it lacks double precision (cl_khr_fp64)"
        : maxGroup < IKernel.MaxGroup ? $"it runs only {maxGroup} threads in a group, and the kernels need {IKernel.MaxGroup}"
        : null;

    private static DeviceInfo Describe(string backend, string hardware, Device device) =>
        new(backend, hardware.Trim(),
            () => new GpuDevice($"{backend} ({hardware.Trim()})", Open(device)))
        { MemoryBytes = device.MemorySize };

    private static GpuQueue Open(Device device)
    {
        if (device is CLDevice openCl)
            OpenClSource.Admit(openCl);
        Context context = GpuContext.Create();
        try
        {
            // Left to itself, CUDA spins on a core while it waits, and a study has work for every core.
            Accelerator accelerator = device is CudaDevice cuda
                ? cuda.CreateCudaAccelerator(context, CudaAcceleratorFlags.ScheduleBlockingSync)
                : device.CreateAccelerator(context);
            return new GpuQueue(accelerator, LimitsOf(accelerator));
        }
        catch
        {
            context.Dispose();
            throw;
        }
    }

    private static GpuLimits LimitsOf(Accelerator accelerator) => accelerator switch
    {
        CudaAccelerator cuda => GpuLimits.ForCuda(cuda.GetFreeMemory(), cuda.NumMultiprocessors),

        // The emulator spends a thread of the operating system on each thread of a group, which makes barriers crawl.
        CPUAccelerator => GpuLimits.ForMemory(EmulatorBytes) with { GroupSize = 1 },
        _ => GpuLimits.ForMemory(accelerator.MemorySize),
    };
}
