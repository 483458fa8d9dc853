using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>A value with its exact derivative. A formula evaluated in these yields its own derivative too.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Dual<T>(T value, T slope) : ILane<Dual<T>> where T : struct, ILane<T>
{
    public readonly T Value = value, Slope = slope;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> Of(double value) => new(T.Of(value), T.Of(0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator +(Dual<T> a, Dual<T> b) => new(a.Value + b.Value, a.Slope + b.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator -(Dual<T> a, Dual<T> b) => new(a.Value - b.Value, a.Slope - b.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator *(Dual<T> a, Dual<T> b) => new(a.Value * b.Value, T.Fma(a.Value, b.Slope, a.Slope * b.Value));

    public static Dual<T> operator /(Dual<T> a, Dual<T> b) => new(a.Value / b.Value, (a.Slope - a.Value / b.Value * b.Slope) / b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> operator -(Dual<T> a) => new(-a.Value, -a.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual<T> Fma(Dual<T> a, Dual<T> b, Dual<T> c) =>
        new(T.Fma(a.Value, b.Value, c.Value), T.Fma(a.Value, b.Slope, T.Fma(a.Slope, b.Value, c.Slope)));

    public static Dual<T> Fms(Dual<T> a, Dual<T> b, Dual<T> c) => Fma(a, b, -c);

    public static Dual<T> Sqrt(Dual<T> a) => new(T.Sqrt(a.Value), a.Slope / (T.Of(2) * T.Sqrt(a.Value)));
}
