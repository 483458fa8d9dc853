using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>The loops behind <see cref="Vectors"/>.</summary>
internal static unsafe class VectorKernels<T> where T : unmanaged, ISimd<T>
{
    [SkipLocalsInit]
    [MethodImpl(Jit.VectorLoop)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        const int G = Simd.Group;
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        Unsafe.SkipInit(out Partials partials);
        double* sum = (double*)&partials;
        nint length = x.Length, grouped = length - length % G;
        fixed (double* a = x, b = y)
        {
            // Narrow vectors make several passes, so that the partial sums are those of the widest.
            for (int lane = 0; lane < G; lane += T.Count)
            {
                T s0 = default, s1 = default, s2 = default, s3 = default;
                nint i = lane;
                for (; i + 3 * G < grouped; i += 4 * G)
                {
                    s0 = T.Fma(T.Load(a + i), T.Load(b + i), s0);
                    s1 = T.Fma(T.Load(a + i + G), T.Load(b + i + G), s1);
                    s2 = T.Fma(T.Load(a + i + 2 * G), T.Load(b + i + 2 * G), s2);
                    s3 = T.Fma(T.Load(a + i + 3 * G), T.Load(b + i + 3 * G), s3);
                }
                for (; i < grouped; i += G)
                    s0 = T.Fma(T.Load(a + i), T.Load(b + i), s0);
                (s0 + s1 + (s2 + s3)).Store(sum + lane);
            }
            double rest = 0;
            for (nint i = grouped; i < length; i++)
                rest += a[i] * b[i];
            return sum[0] + sum[1] + (sum[2] + sum[3]) + (sum[4] + sum[5] + (sum[6] + sum[7])) + rest;
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, target.Length);
        fixed (double* a = target, b = x)
        {
            T f = T.Of(factor);
            nint i = 0;
            for (; i + T.Count <= x.Length; i += T.Count)
                T.Fma(f, T.Load(b + i), T.Load(a + i)).Store(a + i);
            for (; i < x.Length; i++)
                a[i] = double.MultiplyAddEstimate(factor, b[i], a[i]);
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    public static void Rotate(Span<double> x, Span<double> y, double cosine, double sine)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        fixed (double* a = x, b = y)
        {
            T c = T.Of(cosine), s = T.Of(sine), minusS = T.Of(-sine);
            nint i = 0;
            for (; i + T.Count <= x.Length; i += T.Count)
            {
                T p = T.Load(a + i), q = T.Load(b + i);
                T.Fma(c, p, s * q).Store(a + i);
                T.Fma(c, q, minusS * p).Store(b + i);
            }
            for (; i < x.Length; i++)
                (a[i], b[i]) =
                    (double.MultiplyAddEstimate(cosine, a[i], sine * b[i]), double.MultiplyAddEstimate(cosine, b[i], -sine * a[i]));
        }
    }

    [InlineArray(Simd.Group)]
    private struct Partials
    {
        private double first;
    }
}
