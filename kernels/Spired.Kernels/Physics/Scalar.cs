namespace Spired.Kernels;

/// <summary>The lane of a GPU thread: one double.</summary>
internal readonly struct Scalar(double value) : ILane<Scalar>
{
    public readonly double Value = value;

    public static Scalar Of(double value) => new(value);

    public static Scalar operator +(Scalar a, Scalar b) => new(a.Value + b.Value);

    public static Scalar operator -(Scalar a, Scalar b) => new(a.Value - b.Value);

    public static Scalar operator *(Scalar a, Scalar b) => new(a.Value * b.Value);

    public static Scalar operator /(Scalar a, Scalar b) => new(a.Value / b.Value);

    public static Scalar operator -(Scalar a) => new(-a.Value);

    public static Scalar Fma(Scalar a, Scalar b, Scalar c) => new(Fused.MultiplyAdd(a.Value, b.Value, c.Value));

    public static Scalar Fms(Scalar a, Scalar b, Scalar c) => Fma(a, b, -c);

    public static Scalar Sqrt(Scalar a) => new(Math.Sqrt(a.Value));
}
