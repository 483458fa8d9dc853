using Spired.Kernels;

namespace Spired;

/// <summary>What this machine can compute on. Only asking about a back end other than the CPU loads ILGPU.</summary>
internal static class Devices
{
    /// <summary>A back end's devices, usable or not. There is at least one, if only to say why there is none.</summary>
    public static DeviceInfo[] Of(Backend backend, Workers workers) => backend switch
    {
        Backend.Cpu => [new CpuDevice(Simd.Native, workers).Info],
        Backend.Cuda => GpuCatalog.Cuda(),
        Backend.OpenCL => GpuCatalog.OpenCL(),
        Backend.IlgpuCpu => [GpuCatalog.Emulator(workers.Threads)],
        _ => throw new InputException($"There is no back end {backend}."),
    };

    /// <summary>
    /// The real GPUs, usable or not. OpenCL would list CUDA's a second time, so it is asked only where CUDA has none to use.
    /// </summary>
    public static DeviceInfo[] Gpus()
    {
        if (!GpuDrivers.MayHaveGpu)
            return [];
        DeviceInfo[] cuda = Array.FindAll(GpuCatalog.Cuda(), device => device.IsGpu);
        return Array.Exists(cuda, gpu => gpu.Problem is null) ? cuda : [.. cuda, .. GpuCatalog.OpenCL().Where(device => device.IsGpu)];
    }

    public static DeviceInfo[] Usable(DeviceInfo[] devices) => Array.FindAll(devices, device => device.Problem is null);

    /// <summary>The usable device of this number among those of a back end that was asked for.</summary>
    public static DeviceInfo Numbered(DeviceInfo[] devices, int number)
    {
        DeviceInfo[] usable = Usable(devices);
        InputException.ThrowIf(usable is [], $"The back end that was asked for is not available. {Problems(devices)}.");
        InputException.ThrowIf(number >= usable.Length,
            $"The {devices[0].Backend} back end has no device {number}. It has {usable.Length} usable, numbered from 0.");
        return usable[number];
    }

    public static IDevice Open(DeviceInfo[] devices, int number)
    {
        DeviceInfo device = Numbered(devices, number);
        try
        {
            return device.Open();
        }
        catch (Exception error)
        {
            throw new InputException($"{device.Name} could not be opened: {error.Message}", error);
        }
    }

    public static string Problems(IEnumerable<DeviceInfo> unusable) =>
        string.Join("; ", unusable.Select(device => $"{device.Name}: {device.Problem}"));
}
