using ILGPU;
using ILGPU.IR;

namespace Spired.Kernels;

/// <summary>ILGPU's compiler, set up for our kernels. A failed compilation spoils one, so each accelerator has its own.</summary>
internal static class GpuContext
{
    private const int MostDoublesInAStruct = 32;

    public static Context Create()
    {
        var context = Context.Create(builder => Fused.Register(builder.EnableAlgorithms().DebugSymbols(DebugSymbolsMode.Disabled)));
        DeclareFlatStructs(context);
        return context;
    }

    /// <summary>
    /// ILGPU takes all structs of n doubles for one type, nested like the first that it meets, and then cannot read a field
    /// that straddles that nesting: three pairs fail after a triple and three singles. Nothing straddles a flat struct.
    /// </summary>
    private static void DeclareFlatStructs(Context context)
    {
        var types = context.GetIRTypeContext();
        for (int doubles = 2; doubles <= MostDoublesInAStruct; doubles++)
        {
            var flat = types.CreateStructureType(doubles);
            for (int field = 0; field < doubles; field++)
                flat.Add(types.GetPrimitiveType(BasicValueType.Float64));
            flat.Seal();
        }
    }
}
