using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;

namespace Spired.Kernels.Tests;

/// <summary>What NVIDIA's assembler made of a kernel.</summary>
/// <param name="Registers">The registers of each thread.</param>
/// <param name="SharedBytes">The shared memory of each group.</param>
/// <param name="LocalBytes">Each thread's stack and spills, which live in device memory.</param>
internal sealed record Assembled(int Registers, int SharedBytes, int LocalBytes)
{
    /// <summary>
    /// The threads that a multiprocessor has registers for. Each quarter of it has 16,384, which it deals to warps of 32 in eights.
    /// </summary>
    public int MostThreads => 4 * 32 * (16384 / (32 * ((Registers + 7) / 8 * 8)));
}

/// <summary>ILGPU's PTX compiler and NVIDIA's assembler, neither of which needs a GPU.</summary>
internal static class Ptxas
{
    /// <summary>The PTX of these kernels, compiled in this order.</summary>
    public static string[] Compile(int architecture, Type[] kernels)
    {
        using Context context = GpuContext.Create();
        using var backend = new PTXBackend(context, new CudaArchitecture(architecture, 0), CudaInstructionSet.ISA_78, null!);
        return Array.ConvertAll(kernels, kernel =>
        {
            var entry = (EntryPointDescription)typeof(IKernel).GetMethod(nameof(IKernel.EntryPoint))!.MakeGenericMethod(kernel)
                .Invoke(null, null)!;
            return ((PTXCompiledKernel)backend.Compile(entry, default)).PTXAssembly;
        });
    }

    /// <summary>Runs ptxas, which must be on the PATH, for a target such as sm_80.</summary>
    /// <exception cref="InvalidOperationException">It refused the PTX.</exception>
    public static Assembled Assemble(string ptx, string target, params string[] options)
    {
        using var scratch = new Scratch();
        string[] words = ["--verbose", "--gpu-name", target, .. options, scratch.Write("kernel.ptx", ptx), "-o", scratch["kernel.cubin"]];
        using Process ptxas = Process.Start(new ProcessStartInfo("ptxas", words) { RedirectStandardError = true })!;
        string log = ptxas.StandardError.ReadToEnd();
        ptxas.WaitForExit();
        if (ptxas.ExitCode != 0 || !log.Contains("spill stores", StringComparison.Ordinal))
            throw new InvalidOperationException($"ptxas failed for {target}:\n{log}");

        int Sum(string unit) =>
            Regex.Matches(log, $@"(\d+) {unit}").Sum(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        return new Assembled(Sum("registers"), Sum("bytes smem"), Sum("bytes (stack frame|spill)"));
    }
}
