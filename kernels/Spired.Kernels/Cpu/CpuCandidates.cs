using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spired.Kernels;

/// <summary>Picking a candidate by its score.</summary>
internal static unsafe class CpuCandidates<T> where T : unmanaged, ISimd<T>
{
    [MethodImpl(Jit.VectorLoop)]
    public static Pulse At(Candidates candidates, int number)
    {
        candidates.At(T.Of(number), out T fieldHz, out T durationS);
        return new Pulse(*(double*)&fieldHz, *(double*)&durationS);
    }

    /// <summary>The first of the largest scores, whose number is a multiple of the vector width.</summary>
    [MethodImpl(Jit.VectorLoop)]
    public static int IndexOfMax(ReadOnlySpan<double> scores)
    {
        T largest = T.Of(0);
        fixed (double* score = scores)
        {
            for (int i = 0; i < scores.Length; i += T.Count)
                largest = T.Max(largest, T.Load(score + i));
        }
        double* lanes = stackalloc double[Simd.Group];
        largest.Store(lanes);
        double max = 0;
        for (int lane = 0; lane < T.Count; lane++)
            max = Math.Max(max, lanes[lane]);

        // Scores are never negative, so equal ones have equal bits, and integers are searched with SIMD.
        return Math.Max(0, MemoryMarshal.Cast<double, long>(scores).IndexOf(BitConverter.DoubleToInt64Bits(max)));
    }
}
