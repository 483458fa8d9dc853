using System.Text.RegularExpressions;
using ILGPU;

namespace Spired.Kernels.Tests;

public class PtxTests
{
    [Theory, InlineData(6, false), InlineData(9, true)]
    public void Every_kernel_compiles_to_PTX_without_an_extern_or_a_CORDIC_loop(int architecture, bool reversed)
    {
        // What ILGPU has compiled before can break a later kernel, hence the two orders.
        Type[] kernels = AllKernels.With<ShuffleRanking>();
        Assert.NotEmpty(kernels);
        foreach (string ptx in Ptxas.Compile(architecture, reversed ? [.. kernels.Reverse()] : kernels))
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
        string[] ptx = Ptxas.Compile(8, [typeof(LibrarySine), typeof(LibraryFma)]);
        Assert.True(HasCordic(ptx[0]));
        Assert.True(HasExtern(ptx[1]));
    }

    /// <summary>ILGPU writes PTX for sm_80 where it does not know the GPU, as it does not know sm_120.</summary>
    [Theory, InlineData(8, "sm_80"), InlineData(9, "sm_90"), InlineData(8, "sm_120")]
    public void NVIDIAs_assembler_takes_every_kernel_without_a_spill_and_with_registers_for_its_group(int architecture, string target)
    {
        Require.Program("ptxas");
        Type[] kernels = AllKernels.With<ShuffleRanking>();
        Assert.NotEmpty(kernels);
        Assert.All(kernels.Zip(Ptxas.Compile(architecture, kernels)), kernel =>
        {
            string? complaint = Complaint(Ptxas.Assemble(kernel.Second, target), IKernel.MaxGroup);
            Assert.True(complaint is null, $"{kernel.First} {complaint}");
        });
    }

    [Fact]
    public void The_assemblers_checks_notice_an_error_a_spill_and_too_large_a_group()
    {
        Require.Program("ptxas");
        string ptx = Ptxas.Compile(8, [typeof(ManyValues)])[0];

        Assert.Throws<InvalidOperationException>(() => Ptxas.Assemble(ptx.Replace(".f64", ".f65"), "sm_80"));
        Assert.Contains("spills", Complaint(Ptxas.Assemble(ptx, "sm_80", "--maxrregcount=24"), IKernel.MaxGroup));
        Assert.Contains("registers", Complaint(Ptxas.Assemble(ptx, "sm_80"), group: 4096));
    }

    private static string? Complaint(Assembled kernel, int group) => kernel.LocalBytes > 0 ? $"spills {kernel.LocalBytes} bytes"
        : kernel.MostThreads < group ? $"needs {kernel.Registers} registers, which leaves room for {kernel.MostThreads} threads"
        : null;

    private static bool HasExtern(string ptx) => ptx.Contains(".extern", StringComparison.Ordinal);

    /// <summary>CORDIC turns by arctan 2^−n, so its table of angles gives it away, inlined or not.</summary>
    private static bool HasCordic(string ptx) => Regex.Matches(ptx, "0d([0-9A-F]{16})").Any(constant =>
        Math.Abs(Math.Abs(BitConverter.Int64BitsToDouble(Convert.ToInt64(constant.Groups[1].Value, 16))) - Math.Atan(0.5)) < 1e-6);

    private readonly struct LibrarySine(ArrayView<double> x) : IKernel
    {
        public void Run(int group) => x[group] = Math.Sin(x[group]);
    }

    /// <summary>It holds sixteen doubles across a write, which may have changed them in memory.</summary>
    private readonly struct ManyValues(ArrayView<double> x) : IKernel
    {
        public void Run(int group)
        {
            double a = x[0], b = x[1], c = x[2], d = x[3], e = x[4], f = x[5], g = x[6], h = x[7];
            double i = x[8], j = x[9], k = x[10], l = x[11], m = x[12], n = x[13], o = x[14], p = x[15];
            x[group] = 0;
            double t = x[16];
            double leading = ((((((a * t + b) * t + c) * t + d) * t + e) * t + f) * t + g) * t + h;
            x[17] = (((((((leading * t + i) * t + j) * t + k) * t + l) * t + m) * t + n) * t + o) * t + p;
        }
    }

    private readonly struct LibraryFma(ArrayView<double> x) : IKernel
    {
        public void Run(int group) => x[group] = Math.FusedMultiplyAdd(x[0], x[1], x[2]);
    }
}
