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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> x, double factor)
    {
        foreach (ref double value in x)
            value *= factor;
    }

    public static double MaxMagnitude(ReadOnlySpan<double> x)
    {
        double max = 0;
        foreach (double value in x)
            max = Math.Max(max, Math.Abs(value));
        return max;
    }
}
