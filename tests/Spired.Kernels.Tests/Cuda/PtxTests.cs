using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;

namespace Spired.Kernels.Tests;

public class PtxTests
{
    [Theory, InlineData(6, false), InlineData(9, true)]
    public void Every_kernel_compiles_to_PTX_without_an_extern_or_a_CORDIC_loop(int architecture, bool reversed)
    {
        // What ILGPU has compiled before can break a later kernel, hence the two orders.
        Type[] kernels = AllKernels.With<ShuffleRanking>();
        Assert.NotEmpty(kernels);
        foreach (string ptx in Compile(architecture, reversed ? [.. kernels.Reverse()] : kernels))
        {
            Assert.Contains(".entry", ptx);
            Assert.False(HasExtern(ptx));
            Assert.False(HasCordic(ptx));
            Assert.DoesNotMatch(@"\bcall\b|\.local|\.f32|\.approx", ptx);
        }
    }

    [Fact]
    public void The_checks_notice_what_library_mathematics_brings_in()
    {
        string[] ptx = Compile(8, [typeof(LibrarySine), typeof(LibraryFma)]);
        Assert.True(HasCordic(ptx[0]));
        Assert.True(HasExtern(ptx[1]));
    }

    private static bool HasExtern(string ptx) => ptx.Contains(".extern", StringComparison.Ordinal);

    /// <summary>CORDIC turns by arctan 2^−n, so its table of angles gives it away, inlined or not.</summary>
    private static bool HasCordic(string ptx) => Regex.Matches(ptx, "0d([0-9A-F]{16})").Any(constant =>
        Math.Abs(Math.Abs(BitConverter.Int64BitsToDouble(Convert.ToInt64(constant.Groups[1].Value, 16))) - Math.Atan(0.5)) < 1e-6);

    private static string[] Compile(int architecture, Type[] kernels)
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

    private readonly struct LibrarySine(ArrayView<double> x) : IKernel
    {
        public void Run(int group) => x[group] = Math.Sin(x[group]);
    }

    private readonly struct LibraryFma(ArrayView<double> x) : IKernel
    {
        public void Run(int group) => x[group] = Math.FusedMultiplyAdd(x[0], x[1], x[2]);
    }
}
