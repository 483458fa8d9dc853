using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Spired.Kernels;

/// <summary>A driver reported an error. Unless memory ran out, the device cannot be trusted again while the process lives.</summary>
internal sealed class DeviceFaultException(string message, Exception? cause = null) : Exception(message, cause)
{
    public bool IsOutOfMemory { get; init; }

    public static DeviceFaultException Of(AcceleratorException error) => error switch
    {
        CudaException cuda => new($"The GPU's driver reported: {cuda.Message.TrimEnd('.')} ({cuda.Error}).", error)
        {
            IsOutOfMemory = cuda.Error == nameof(CudaError.CUDA_ERROR_OUT_OF_MEMORY),
        },
        CLException openCl => new($"The OpenCL driver reported {openCl.Error}.", error)
        {
            IsOutOfMemory = openCl.Error is CLError.CL_MEM_OBJECT_ALLOCATION_FAILURE or CLError.CL_INVALID_BUFFER_SIZE,
        },
        _ => new($"The driver reported: {error.Message}", error),
    };
}
