using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace Spired.Kernels;

internal enum GpuEventKind
{
    Allocation,
    Upload,
    Download,
    Launch,
    Wait,
}

/// <summary>Something asked of a device. Its size is in bytes, or for a launch in threads.</summary>
internal readonly record struct GpuEvent(GpuEventKind Kind, long Size = 0, Type? Kernel = null, double Flops = 0);

/// <summary>
/// The one way to an accelerator, which it owns: every launch, transfer and allocation goes through here, and every error of the
/// driver comes out as a <see cref="DeviceFaultException"/>.
/// </summary>
internal sealed class GpuQueue(Accelerator accelerator, GpuLimits limits) : IDisposable
{
    private readonly Dictionary<Type, Delegate> launchers = [];
    private readonly DriverGuard driver = new(accelerator);
    private double queuedFlops;

    public GpuLimits Limits { get; set; } = limits;

    /// <summary>Told of everything asked of the device, so that its cost can be counted without a clock.</summary>
    public Action<GpuEvent>? Observer { get; set; }

    /// <summary>Changes the source of each OpenCL kernel that is compiled from now on, as the benchmark does to count its work.</summary>
    public Func<string, string>? RewriteSource { get; set; }

    public bool HasWarpShuffles => accelerator is not CLAccelerator;

    public MemoryBuffer1D<T, Stride1D.Dense> Allocate<T>(int length) where T : unmanaged
    {
        Observer?.Invoke(new(GpuEventKind.Allocation, (long)length * Interop.SizeOf<T>()));
        return driver.Keep(() => accelerator.Allocate1D<T>(length));
    }

    public void Free(MemoryBuffer buffer) => driver.Release(buffer);

    /// <remarks>ILGPU pins a span while it is copied, which it does not do for a reference and a length.</remarks>
    public void Upload<T>(ReadOnlySpan<T> source, ArrayView<T> target) where T : unmanaged
    {
        if (source.IsEmpty)
            return;
        driver.Call(source, values => target.SubView(0, values.Length).CopyFromCPU(values));
        Waited(new(GpuEventKind.Upload, (long)source.Length * Interop.SizeOf<T>()));
    }

    public void Download<T>(ArrayView<T> source, Span<T> target) where T : unmanaged
    {
        if (target.IsEmpty)
            return;
        driver.Call(target, values => source.SubView(0, values.Length).CopyToCPU(values));
        Waited(new(GpuEventKind.Download, (long)target.Length * Interop.SizeOf<T>()));
    }

    /// <summary>Copies any view of a matrix into these rows, which follow one another.</summary>
    public DeviceMatrix Upload(Matrix source, ArrayView<double> target)
    {
        Upload<double>(Entries(IsPacked(source) ? source : source.Copy()), target);
        return new DeviceMatrix(target, source.Rows, source.Columns);
    }

    public void Download(ArrayView<double> source, Matrix target)
    {
        Matrix packed = IsPacked(target) ? target : new Matrix(target.Rows, target.Columns);
        Download(source, Entries(packed));
        if (!IsPacked(target))
            packed.CopyTo(target);
    }

    /// <summary>Runs a kernel whose threads work alone, and leave at once if there are too many.</summary>
    public void LaunchThreads<TKernel>(TKernel kernel, int threads, double flopsPerThread) where TKernel : struct, IKernel =>
        LaunchGroups(kernel, (threads + Limits.GroupSize - 1) / Limits.GroupSize, flopsPerThread * Limits.GroupSize);

    /// <summary>Runs a kernel in as many launches as a display's watchdog needs.</summary>
    public void LaunchGroups<TKernel>(TKernel kernel, int groups, double flopsPerGroup) where TKernel : struct, IKernel
    {
        if (!launchers.TryGetValue(typeof(TKernel), out Delegate? launcher))
            launchers[typeof(TKernel)] = launcher = Compile<TKernel>();
        int most = (int)Math.Clamp(Limits.LaunchFlops / Math.Max(flopsPerGroup, 1), 1, int.MaxValue / 2);
        for (int first = 0; first < groups; first += most)
        {
            int count = Math.Min(most, groups - first);

            // Windows hands queued launches to the GPU as one packet, and times the packet.
            if (queuedFlops > 0 && queuedFlops + count * flopsPerGroup > Limits.LaunchFlops)
                Wait();
            driver.Call(first, group => ((Action<KernelConfig, int, TKernel>)launcher)(new(count, Limits.GroupSize), group, kernel));
            queuedFlops += count * flopsPerGroup;
            Observer?.Invoke(new(GpuEventKind.Launch, (long)count * Limits.GroupSize, typeof(TKernel), count * flopsPerGroup));
        }
    }

    /// <summary>Returns once the device has done all that is queued.</summary>
    public void Wait()
    {
        driver.Call(accelerator.DefaultStream, stream => stream.Synchronize());
        Waited(new(GpuEventKind.Wait));
    }

    /// <summary>Releases the accelerator with all its buffers and kernels.</summary>
    public void Dispose() => driver.Dispose();

    private Action<KernelConfig, int, TKernel> Compile<TKernel>() where TKernel : struct, IKernel
    {
        string name = typeof(TKernel).Name.Split('`')[0];
        using var log = new BuildLog();
        try
        {
            var compiled = OpenClSource.Portable(accelerator.CompileKernel(IKernel.EntryPoint<TKernel>()), RewriteSource);
            var launch = driver.Keep(() => accelerator.LoadKernel(compiled))
                .CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, int, TKernel>>();
            return (config, firstGroup, arguments) => launch(accelerator.DefaultStream, config, firstGroup, arguments);
        }
        catch (DeviceFaultException error) when (log.ToString() is [_, ..] said)
        {
            throw new DeviceFaultException($"{error.Message} It could not build {name}. Its log:\n{said}", error);
        }
        catch (InternalCompilerException error)
        {
            throw new DeviceFaultException($"ILGPU could not compile {name}: {error.GetBaseException().Message}", error);
        }
    }

    private static bool IsPacked(Matrix matrix) => matrix.ColumnStride == 1 && (matrix.RowStride == matrix.Columns || matrix.Rows <= 1);

    private static Span<double> Entries(Matrix packed) =>
        MemoryMarshal.CreateSpan(ref packed.GetPinnableReference(), packed.Rows * packed.Columns);

    /// <summary>Transfers wait for the launches before them too.</summary>
    private void Waited(GpuEvent cause)
    {
        queuedFlops = 0;
        Observer?.Invoke(cause);
    }
}
