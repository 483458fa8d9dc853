using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using X86 = System.Runtime.Intrinsics.X86;

namespace Spired.Kernels;

/// <summary>A lane that is a CPU vector. .NET's own interface over its vector types is not public, hence these wrappers.</summary>
internal unsafe interface ISimd<T> : ILane<T> where T : unmanaged, ISimd<T>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2, …</summary>
    static abstract T Indices { get; }

    static abstract T Load(double* source);

    static abstract T Max(T a, T b);

    void Store(double* target);
}

[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lane512(Vector512<double> v) : ISimd<Lane512>
{
    private readonly Vector512<double> v = v;

    public static int Count { [MethodImpl(AggressiveInlining)] get => Vector512<double>.Count; }
    public static Lane512 Indices => new(Vector512<double>.Indices);

    [MethodImpl(AggressiveInlining)] public static Lane512 Of(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lane512 operator +(Lane512 a, Lane512 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator -(Lane512 a, Lane512 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator *(Lane512 a, Lane512 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator /(Lane512 a, Lane512 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lane512 operator -(Lane512 a) => new(-a.v);
    [MethodImpl(AggressiveInlining)]
    public static Lane512 Fma(Lane512 a, Lane512 b, Lane512 c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)]
    public static Lane512 Fms(Lane512 a, Lane512 b, Lane512 c) =>
        X86.Avx512F.IsSupported ? new(X86.Avx512F.FusedMultiplySubtract(a.v, b.v, c.v)) : Fma(a, b, -c);
    [MethodImpl(AggressiveInlining)] public static Lane512 Sqrt(Lane512 a) => new(Vector512.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lane512 Max(Lane512 a, Lane512 b) => new(Vector512.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lane512 Load(double* source) => new(Vector512.Load(source));
    [MethodImpl(AggressiveInlining)] public void Store(double* target) => v.Store(target);
}

[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lane256(Vector256<double> v) : ISimd<Lane256>
{
    private readonly Vector256<double> v = v;

    public static int Count { [MethodImpl(AggressiveInlining)] get => Vector256<double>.Count; }
    public static Lane256 Indices => new(Vector256<double>.Indices);

    [MethodImpl(AggressiveInlining)] public static Lane256 Of(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lane256 operator +(Lane256 a, Lane256 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator -(Lane256 a, Lane256 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator *(Lane256 a, Lane256 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator /(Lane256 a, Lane256 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lane256 operator -(Lane256 a) => new(-a.v);
    [MethodImpl(AggressiveInlining)]
    public static Lane256 Fma(Lane256 a, Lane256 b, Lane256 c) => new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)]
    public static Lane256 Fms(Lane256 a, Lane256 b, Lane256 c) =>
        X86.Fma.IsSupported ? new(X86.Fma.MultiplySubtract(a.v, b.v, c.v)) : Fma(a, b, -c);
    [MethodImpl(AggressiveInlining)] public static Lane256 Sqrt(Lane256 a) => new(Vector256.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lane256 Max(Lane256 a, Lane256 b) => new(Vector256.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lane256 Load(double* source) => new(Vector256.Load(source));
    [MethodImpl(AggressiveInlining)] public void Store(double* target) => v.Store(target);
}

[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lane128(Vector128<double> v) : ISimd<Lane128>
{
    private readonly Vector128<double> v = v;

    public static int Count { [MethodImpl(AggressiveInlining)] get => Vector128<double>.Count; }
    public static Lane128 Indices => new(Vector128<double>.Indices);

    [MethodImpl(AggressiveInlining)] public static Lane128 Of(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lane128 operator +(Lane128 a, Lane128 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator -(Lane128 a, Lane128 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator *(Lane128 a, Lane128 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator /(Lane128 a, Lane128 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lane128 operator -(Lane128 a) => new(-a.v);
    [MethodImpl(AggressiveInlining)]
    public static Lane128 Fma(Lane128 a, Lane128 b, Lane128 c) => new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)]
    public static Lane128 Fms(Lane128 a, Lane128 b, Lane128 c) =>
        X86.Fma.IsSupported ? new(X86.Fma.MultiplySubtract(a.v, b.v, c.v)) : Fma(a, b, -c);
    [MethodImpl(AggressiveInlining)] public static Lane128 Sqrt(Lane128 a) => new(Vector128.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lane128 Max(Lane128 a, Lane128 b) => new(Vector128.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lane128 Load(double* source) => new(Vector128.Load(source));
    [MethodImpl(AggressiveInlining)] public void Store(double* target) => v.Store(target);
}
