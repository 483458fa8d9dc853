using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Spired.Kernels;

/// <summary>
/// The CPU kernels at one vector width. Every sum is taken in an order that depends neither on the width
/// nor on the number of threads, so all machines with fused multiply-add give the same bits.
/// </summary>
internal abstract class Simd
{
    /// <summary>The widest vector, in doubles. Work is laid out in groups of this many at every width.</summary>
    public const int Group = 8;

    public static Simd Native { get; } = OfWidth(Avx512F.IsSupported ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128);

    public abstract int Bits { get; }

    public abstract DefectKernels Defects { get; }

    /// <summary>The next whole number of groups, in doubles.</summary>
    public static int Padded(int count) => (count + Group - 1) / Group * Group;

    /// <summary>A width that the processor lacks still works, emulated by .NET.</summary>
    public static Simd OfWidth(int bits) => bits switch
    {
        512 => new Simd<Lane512>(),
        256 => new Simd<Lane256>(),
        128 => new Simd<Lane128>(),
        _ => throw new ArgumentOutOfRangeException(nameof(bits)),
    };

    public abstract IEngine Load(Ensemble ensemble, Workers workers);

    public abstract CpuSearch Search(Ensemble ensemble, Pulse limit);

    public abstract void MultiplyAdd(double factor, Matrix a, Matrix b, Matrix c, Workers workers, bool upperOnly);

    public abstract double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    public abstract void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x);

    public abstract void Rotate(Span<double> x, Span<double> y, double cosine, double sine);
}

internal sealed class Simd<T> : Simd where T : unmanaged, ISimd<T>
{
    public override int Bits => 64 * T.Count;

    public override DefectKernels Defects => new DefectKernels<T>();

    public override CpuSearch Search(Ensemble ensemble, Pulse limit) => ensemble.Relaxes
        ? new CpuSearch<T, Relaxing<T>, RelaxingLine<T>>(limit, ensemble.DampingFor(limit))
        : new CpuSearch<T, Rotation<T>, RotationLine<T>>(limit, default);

    public override IEngine Load(Ensemble ensemble, Workers workers) => ensemble.Relaxes
        ? new CpuEngine<T, Relaxing<T>>(ensemble, workers, damping => new Relaxing<T>(damping))
        : new CpuEngine<T, Rotation<T>>(ensemble, workers, _ => default);

    public override void MultiplyAdd(double factor, Matrix a, Matrix b, Matrix c, Workers workers, bool upperOnly) =>
        MatrixProduct<T>.Add(factor, a, b, c, workers, upperOnly);

    public override double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => VectorKernels<T>.Dot(x, y);

    public override void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x) =>
        VectorKernels<T>.AddScaled(target, factor, x);

    public override void Rotate(Span<double> x, Span<double> y, double cosine, double sine) => VectorKernels<T>.Rotate(x, y, cosine, sine);
}
