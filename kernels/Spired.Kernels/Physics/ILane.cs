namespace Spired.Kernels;

/// <summary>
/// The arithmetic that the physics is written in: one double in a GPU thread, or a vector of them on the CPU.
/// It has no comparisons, so every formula is free of branches.
/// </summary>
internal interface ILane<T> where T : struct, ILane<T>
{
    static abstract T Of(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    /// <summary>a·b + c, rounded once where the hardware can.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>a·b − c, likewise.</summary>
    static abstract T Fms(T a, T b, T c);

    static abstract T Sqrt(T a);
}
