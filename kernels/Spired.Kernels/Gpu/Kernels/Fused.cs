using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR;
using ILGPU.IR.Intrinsics;

namespace Spired.Kernels;

/// <summary>
/// The hardware's fused multiply-add, so that a GPU rounds as the CPU does. ILGPU does not know
/// <see cref="Math.FusedMultiplyAdd"/>: it fails on it in OpenCL, and calls a function that does not exist in PTX.
/// </summary>
internal static class Fused
{
    [IntrinsicImplementation]
    public static double MultiplyAdd(double a, double b, double c) => Math.FusedMultiplyAdd(a, b, c);

    public static void Register(Context.Builder builder)
    {
        var method = typeof(Fused).GetMethod(nameof(MultiplyAdd))!;
        const IntrinsicImplementationMode Mode = IntrinsicImplementationMode.GenerateCode;
        builder.GetIntrinsicManager().RegisterMethod(method, new CLIntrinsic(((CLIntrinsic.Handler)WriteOpenCL).Method, Mode));
        builder.GetIntrinsicManager().RegisterMethod(method, new PTXIntrinsic(((PTXIntrinsic.Handler)WritePtx).Method, Mode));
    }

    private static void WriteOpenCL(CLBackend _, CLCodeGenerator code, Value call)
    {
        var arguments = call.Nodes.ToArray().Select(argument => code.Load(argument)).ToArray();
        using var statement = code.BeginStatement(code.Allocate(call));
        statement.AppendCommand("fma");
        statement.BeginArguments();

        // ILGPU writes a whole-numbered constant as an integer, which would make the call ambiguous.
        foreach (var argument in arguments)
            statement.AppendArgumentWithCast(argument, ArithmeticBasicValueType.Float64);
        statement.EndArguments();
    }

    private static void WritePtx(PTXBackend _, PTXCodeGenerator code, Value call)
    {
        var arguments = call.Nodes.ToArray().Select(argument => code.LoadPrimitive(argument)).ToArray();
        var result = code.AllocateHardware(call);
        using var command = code.BeginCommand("fma.rn.f64");
        command.AppendArgument(result);
        foreach (var argument in arguments)
            command.AppendArgument(argument);
    }
}
