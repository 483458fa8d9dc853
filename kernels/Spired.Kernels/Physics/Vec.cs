using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>A magnetization, a field or a sensitivity to one, in the rotating frame.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Vec<T>(T x, T y, T z) where T : struct, ILane<T>
{
    public readonly T X = x, Y = y, Z = z;

    public static Vec<T> Equilibrium
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(T.Of(0), T.Of(0), T.Of(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec<T> operator *(T factor, Vec<T> v) => new(factor * v.X, factor * v.Y, factor * v.Z);

    /// <summary>This plus <paramref name="factor"/> times <paramref name="v"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec<T> Plus(T factor, Vec<T> v) => new(T.Fma(factor, v.X, X), T.Fma(factor, v.Y, Y), T.Fma(factor, v.Z, Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Dot(Vec<T> v) => T.Fma(X, v.X, T.Fma(Y, v.Y, Z * v.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec<T> Cross(Vec<T> v) => new(Y * v.Z - Z * v.Y, Z * v.X - X * v.Z, X * v.Y - Y * v.X);
}

/// <summary>The measured part of a magnetization, x + iy.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Transverse<T>(T x, T y) where T : struct, ILane<T>
{
    public readonly T X = x, Y = y;

    /// <summary>This plus <paramref name="weight"/> times <paramref name="m"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Transverse<T> Plus(T weight, Transverse<T> m) => new(T.Fma(weight, m.X, X), T.Fma(weight, m.Y, Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Dot(Transverse<T> m) => T.Fma(X, m.X, Y * m.Y);

    /// <summary>This after free precession: multiplied by decay·e^{2πi·turns}.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Transverse<T> Precess(T turns, T decay)
    {
        Turns.SineVersine(turns, out T sine, out T versine);
        T cosine = T.Of(1) - versine;
        return new(decay * (X * cosine - Y * sine), decay * (X * sine + Y * cosine));
    }
}
