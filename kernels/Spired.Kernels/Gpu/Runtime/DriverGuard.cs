using System.Collections.Concurrent;
using ILGPU.Runtime;

namespace Spired.Kernels;

/// <summary>
/// Turns a driver's errors into faults, and owns what has been made on an accelerator. After a fault a driver may fail every
/// call, and ILGPU would then throw from a finalizer, which ends the process. So nothing of a faulted accelerator is ever released.
/// </summary>
internal sealed class DriverGuard(Accelerator accelerator) : IDisposable
{
    private static readonly ConcurrentBag<DriverGuard> Abandoned = [];

    private readonly HashSet<AcceleratorObject> kept = [];
    private bool hasFaulted;

    public void Call<T>(T argument, Action<T> call) where T : allows ref struct
    {
        try
        {
            call(argument);
        }
        catch (AcceleratorException error)
        {
            throw Noted(error);
        }
    }

    /// <summary>Makes a buffer or a kernel, which lives until it is released or the accelerator is.</summary>
    public T Keep<T>(Func<T> make) where T : AcceleratorObject
    {
        T? made = null;
        Call(make, make => kept.Add(made = make()));
        return made!;
    }

    /// <summary>It never throws, since it may run while the first report of a fault is on its way up.</summary>
    public void Release(IDisposable resource)
    {
        if (hasFaulted)
            return;
        try
        {
            resource.Dispose();
            kept.RemoveWhere(item => item.IsDisposed);
        }
        catch (AcceleratorException error)
        {
            Noted(error);
        }
    }

    public void Dispose()
    {
        Release(accelerator);
        Release(accelerator.Context);
    }

    private DeviceFaultException Noted(AcceleratorException error)
    {
        var fault = DeviceFaultException.Of(error);
        if (!fault.IsOutOfMemory && !hasFaulted)
        {
            hasFaulted = true;
            Abandoned.Add(this);
        }
        return fault;
    }
}
