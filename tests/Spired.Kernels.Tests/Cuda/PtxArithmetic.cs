namespace Spired.Kernels.Tests;

/// <summary>What PTX's arithmetic does to the bits of its registers. A 32-bit register is kept sign-extended.</summary>
internal static class PtxArithmetic
{
    public static Func<long, long, long, long> Of(string opcode) => opcode switch
    {
        "mov.b64" or "mov.f64" or "mov.pred" => (a, _, _) => a,
        "mov.b32" or "cvt.u32.u64" => (a, _, _) => (int)a,
        "cvt.u64.u32" => (a, _, _) => (uint)a,
        "cvt.rn.f64.s32" => (a, _, _) => Bits((int)a),
        "selp.b32" or "selp.b64" => (a, b, c) => c != 0 ? a : b,
        "not.pred" => (a, _, _) => a == 0 ? 1 : 0,
        "and.pred" or "and.b64" => (a, b, _) => a & b,
        "or.pred" or "or.b64" => (a, b, _) => a | b,
        "shl.b32" => (a, b, _) => (int)a << (int)b,
        "shl.b64" => (a, b, _) => a << (int)b,
        "shr.s32" => (a, b, _) => (int)a >> (int)b,
        "shr.u64" => (a, b, _) => a >>> (int)b,
        "add.u64" => (a, b, _) => a + b,
        "mul.wide.u32" => (a, b, _) => (long)(uint)a * (uint)b,
        "add.s32" => (a, b, _) => (int)(a + b),
        "sub.s32" => (a, b, _) => (int)(a - b),
        "mul.lo.s32" => (a, b, _) => (int)(a * b),
        "div.s32" => (a, b, _) => a / b,
        "rem.s32" => (a, b, _) => a % b,
        "min.s32" => (a, b, _) => Math.Min(a, b),
        "max.s32" => (a, b, _) => Math.Max(a, b),
        "add.f64" => (a, b, _) => Bits(Real(a) + Real(b)),
        "sub.f64" => (a, b, _) => Bits(Real(a) - Real(b)),
        "mul.f64" => (a, b, _) => Bits(Real(a) * Real(b)),
        "div.rn.f64" => (a, b, _) => Bits(Real(a) / Real(b)),
        "fma.rn.f64" => (a, b, c) => Bits(Math.FusedMultiplyAdd(Real(a), Real(b), Real(c))),
        "min.f64" => (a, b, _) => Bits(double.MinNumber(Real(a), Real(b))),
        "max.f64" => (a, b, _) => Bits(double.MaxNumber(Real(a), Real(b))),
        "neg.f64" => (a, _, _) => Bits(-Real(a)),
        "rcp.rn.f64" => (a, _, _) => Bits(1 / Real(a)),
        "sqrt.rn.f64" => (a, _, _) => Bits(Math.Sqrt(Real(a))),
        _ when opcode.Split('.') is ["setp", var relation, var type] => Comparison(relation, type),
        _ => throw new NotSupportedException($"The interpreter does not know {opcode}."),
    };

    /// <summary>A relation that ends in u holds for NaN too.</summary>
    private static Func<long, long, long, long> Comparison(string relation, string type)
    {
        (bool less, bool equal, bool greater) = relation[..2] switch
        {
            "eq" => (false, true, false),
            "ne" => (true, false, true),
            "lt" or "lo" => (true, false, false),
            "le" or "ls" => (true, true, false),
            "gt" or "hi" => (false, false, true),
            "ge" or "hs" => (false, true, true),
            _ => throw new NotSupportedException($"The interpreter does not know the relation {relation}."),
        };
        bool unordered = relation.EndsWith('u');
        long Holds(double a, double b) => (a < b ? less : a > b ? greater : a == b ? equal : unordered) ? 1 : 0;
        return type switch
        {
            "f64" => (a, b, _) => Holds(Real(a), Real(b)),
            "s32" => (a, b, _) => Holds((int)a, (int)b),
            "u32" => (a, b, _) => Holds((uint)a, (uint)b),
            _ => throw new NotSupportedException($"The interpreter does not compare {type}."),
        };
    }

    private static double Real(long bits) => BitConverter.Int64BitsToDouble(bits);

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);
}
