using System.Numerics;
using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>Operations on vectors, at the processor's widest SIMD.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Simd.Native.Dot(x, y);

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>target += factor·x.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x) => Simd.Native.AddScaled(target, factor, x);

    /// <summary>(x, y) becomes (cosine·x + sine·y, cosine·y − sine·x).</summary>
    public static void Rotate(Span<double> x, Span<double> y, double cosine, double sine) => Simd.Native.Rotate(x, y, cosine, sine);

    /// <summary>target += factor·x ⊙ y. Each entry is rounded alike at every width, so .NET's own vectors will do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(Span<double> target, double factor, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
            (Vector.Create<double>(target[i..]) + factor * Vector.Create(x[i..]) * Vector.Create(y[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] += factor * x[i] * y[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> x, double factor)
    {
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
            (factor * Vector.Create<double>(x[i..])).CopyTo(x[i..]);
        for (; i < x.Length; i++)
            x[i] *= factor;
    }

    public static double MaxMagnitude(ReadOnlySpan<double> x)
    {
        double max = 0;
        foreach (double value in x)
            max = Math.Max(max, Math.Abs(value));
        return max;
    }
}
