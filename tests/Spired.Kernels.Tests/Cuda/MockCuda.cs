using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Spired.Kernels.Tests;

/// <summary>
/// A stand-in for NVIDIA's driver that interprets the PTX it is given. The product finds it under the real driver's name,
/// so everything down to the bytes of a launch runs as it would on a GPU.
/// </summary>
internal static unsafe class MockCuda
{
    public const string Hardware = "Mock GPU";

    private const int Success = 0, LaunchFailed = 719, PciBus = 33;
    private const long MemoryBytes = 8L << 30;

    private static readonly DeviceMemory Memory = new();
    private static readonly List<PtxProgram> Modules = [];
    private static readonly Lazy<bool> Installed = new(Install);

    private static readonly Dictionary<string, Action<long[]>> Functions = new()
    {
        ["cuInit"] = _ => { },
        ["cuDriverGetVersion"] = a => *(int*)a[0] = 12040,
        ["cuDeviceGetCount"] = a => *(int*)a[0] = 2,
        ["cuDeviceGet"] = a => *(int*)a[0] = (int)a[1],
        ["cuDeviceGetName"] = a => System.Text.Encoding.ASCII.GetBytes($"{Hardware} {(int)a[2]}\0", new Span<byte>((void*)a[0], (int)a[1])),
        ["cuDeviceTotalMem_v2"] = a => *(long*)a[0] = MemoryBytes,
        ["cuDeviceGetAttribute"] = a => *(int*)a[0] = (int)a[1] == PciBus ? (int)a[2] : Attribute((int)a[1]),
        ["cuCtxCreate_v2"] = a => *(long*)a[0] = 1,
        ["cuCtxDestroy_v2"] = _ => { },
        ["cuCtxSetCurrent"] = _ => { },
        ["cuCtxGetCacheConfig"] = a => *(int*)a[0] = 0,
        ["cuCtxGetSharedMemConfig"] = a => *(int*)a[0] = 0,
        ["cuStreamSynchronize"] = _ => { },
        ["cuGetErrorString"] = a => *(nint*)a[1] = Marshal.StringToHGlobalAnsi(lastFault),
        ["cuMemGetInfo_v2"] = a => *(long*)a[0] = *(long*)a[1] = MemoryBytes,
        ["cuMemAlloc_v2"] = a => *(long*)a[0] = Memory.Allocate(a[1]),
        ["cuMemFree_v2"] = a => Memory.Free(a[0]),
        ["cuMemcpyAsync"] = a => Copy(a[0], a[1], (int)a[2]),
        ["cuModuleLoadDataEx"] = a => *(long*)a[0] = Load(Marshal.PtrToStringAnsi((nint)a[1])!, (long*)a[4]),
        ["cuModuleGetFunction"] = a => *(long*)a[0] = a[1],
        ["cuModuleUnload"] = _ => { },
        ["cuLaunchKernel"] = a => Launch(Modules[(int)a[0] - 1], (int)a[1], (int)a[4], (long*)a[10]),
    };

    private static string lastFault = "";

    /// <summary>Changes the PTX of each kernel that is loaded, to make a GPU that is faulty.</summary>
    public static Func<string, string>? Tamper { get; set; }

    /// <summary>What happens in the process while the driver holds a pointer into its memory.</summary>
    public static Action? DuringCopy { get; set; }

    /// <summary>The launches that succeed before the GPU hangs. From then on every call fails, as it does with a real driver.</summary>
    public static int LaunchesLeft { get; set; } = int.MaxValue;

    /// <summary>The devices as the product lists them.</summary>
    public static DeviceInfo[] Devices()
    {
        Require.That(OperatingSystem.IsLinux(), "Linux");
        Require.Program("gcc");
        Assert.True(Installed.Value);
        return GpuCatalog.Cuda();
    }

    /// <summary>Builds a library whose functions pass their names and arguments back to <see cref="Call"/>.</summary>
    private static bool Install()
    {
        using var scratch = new Scratch();
        string[] arguments = [.. Enumerable.Range(0, 11).Select(i => $"a{i}")];
        string source = scratch.Write("cuda.c", "int (*call)(const char *, long *);\n" + string.Concat(Functions.Keys.Select(name =>
            $"int {name}(long {string.Join(", long ", arguments)}) "
            + $"{{ return call(\"{name}\", (long[]) {{ {string.Join(", ", arguments)} }}); }}\n")));
        using var gcc = Process.Start("gcc", ["-shared", "-fPIC", "-Wl,-soname,libcuda.so.1", "-o", scratch["mock.so"], source]);
        gcc.WaitForExit();
        *(delegate* unmanaged<nint, long*, int>*)NativeLibrary.GetExport(NativeLibrary.Load(scratch["mock.so"]), "call") = &Call;
        return GpuDrivers.HasCuda;
    }

    [UnmanagedCallersOnly]
    private static int Call(nint name, long* arguments)
    {
        try
        {
            string function = Marshal.PtrToStringAnsi(name)!;
            LaunchesLeft -= function == "cuLaunchKernel" ? 1 : 0;
            if (LaunchesLeft < 0 && function != "cuGetErrorString")
                throw new TimeoutException("unspecified launch failure");
            Functions[function](new Span<long>(arguments, 11).ToArray());
            return Success;
        }
        catch (Exception fault)
        {
            lastFault = fault.Message;
            return LaunchFailed;
        }
    }

    /// <summary>An H100's limits on groups, grids and shared memory, its warp, its multiprocessors and its compute capability.</summary>
    private static int Attribute(int number) => number switch
    {
        1 or 2 or 3 => 1024,
        4 => 64,
        5 => int.MaxValue,
        6 or 7 => 65535,
        8 => 49152,
        10 => 32,
        16 => 132,
        39 => 2048,
        75 => 9,
        _ => 0,
    };

    private static void Copy(long target, long source, int count)
    {
        DuringCopy?.Invoke();
        Bytes(source, count).CopyTo(Bytes(target, count));
    }

    private static Span<byte> Bytes(long address, int count) =>
        DeviceMemory.Holds(address) ? Memory.At(address, count) : new((void*)address, count);

    /// <summary>The options hold a buffer for the log, and its size.</summary>
    private static int Load(string ptx, long* options)
    {
        try
        {
            Modules.Add(new PtxProgram(Tamper?.Invoke(ptx) ?? ptx));
            return Modules.Count;
        }
        catch (Exception error)
        {
            System.Text.Encoding.ASCII.GetBytes($"ptxas fatal: {error.Message}\0stale", new Span<byte>((void*)options[0], (int)options[1]));
            throw;
        }
    }

    /// <summary>The options hold a pointer to the parameters and one to their size, each after its tag.</summary>
    private static void Launch(PtxProgram program, int groups, int groupSize, long* options)
    {
        byte[] parameters = new Span<byte>((void*)options[1], *(int*)options[3]).ToArray();
        Assert.Equal(program.ParameterBytes, parameters.Length);
        Assert.InRange(program.SharedBytes, 0, Attribute(8));
        Assert.InRange(groupSize, 1, Attribute(1));
        Assert.InRange(groups, 1, Attribute(5));
        var machine = new PtxMachine(program, parameters, Memory, groupSize);
        for (int group = 0; group < groups; group++)
            machine.Run(group);
    }
}
