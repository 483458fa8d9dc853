using System.Runtime.CompilerServices;

namespace Spired.Kernels;

internal static class Jit
{
    /// <summary>
    /// For a loop over vectors. It is optimized at its first call, and never inlined: a caller that the JIT optimizes again
    /// by its profile would take it in, run out of room for the lanes' operators, and call each of them.
    /// </summary>
    public const MethodImplOptions VectorLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
