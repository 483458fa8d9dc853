using System.Reflection;
using System.Text.RegularExpressions;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime.OpenCL;

namespace Spired.Kernels;

/// <summary>
/// Repairs to the OpenCL that ILGPU writes. Every device gets them, so that the source that is tested is the one that runs.
/// </summary>
internal static partial class OpenClSource
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>ILGPU refuses a device without the generic address space, which <see cref="Portable"/> does away with.</summary>
    public static void Admit(CLDevice device) =>
        typeof(CLCapabilityContext)
            .GetProperty(nameof(CLCapabilityContext.GenericAddressSpace), Hidden)!.SetValue(device.Capabilities, true);

    /// <summary>
    /// The kernel in the OpenCL C of version 1.2, with barriers that fence shared memory, as ILGPU's do not.
    /// Any other kind of kernel is left as it is.
    /// </summary>
    public static CompiledKernel Portable(CompiledKernel kernel, Func<string, string>? rewrite = null)
    {
        if (kernel is not CLCompiledKernel original)
            return kernel;
        string source = Barrier().Replace(original.Source, "barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)")
            .Replace("__generic", "global", StringComparison.Ordinal);

        // ILGPU's names count all that it has compiled so far. Numbered afresh, they let drivers find the kernel in their caches.
        Dictionary<string, string> names = [];
        source = NumberedName()
            .Replace(source, name => names.TryGetValue(name.Value, out string? known) ? known : names[name.Value] = $"name{names.Count}");
        var entryPoint = (SeparateViewEntryPoint)typeof(CompiledKernel).GetProperty(nameof(EntryPoint), Hidden)!.GetValue(kernel)!;
        return new CLCompiledKernel(kernel.Context, entryPoint, kernel.Info, rewrite?.Invoke(source) ?? source, original.CVersion);
    }

    [GeneratedRegex(@"work_group_barrier\s*\([^)]*\)")]
    private static partial Regex Barrier();

    [GeneratedRegex(@"\b(type|L)_\d+")]
    private static partial Regex NumberedName();
}
