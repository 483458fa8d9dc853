using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>
/// With relaxation a step is an affine map, m → E·m + b. E is 3 × 3, so by Cayley–Hamilton x and y each obey
/// v(n + 3) = trace·v(n + 2) − minors·v(n + 1) + determinant·v(n) + a constant, which the first four values give.
/// Rounding errors grow at most as n³/6, to 1e-11 over 64 steps for a spin that barely moves.
/// </summary>
internal struct RelaxingLine<T> : ILine<T, RelaxingLine<T>> where T : struct, ILane<T>
{
    private T trace, minusMinors, determinant, constantX, constantY, x0, y0, x1, y1, x2, y2;

    public readonly T Rest { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => T.Of(0); }

    public readonly Transverse<T> Signal { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(x0, y0); }

    public readonly Transverse<T> NextSignal { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(x1, y1); }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RelaxingLine<T> Start(Damping damping, T weight, T field, T offset, T firstS, T stepS)
    {
        var motion = new Relaxing<T>(damping);
        var total = new Vec<T>(field, T.Of(0), offset);
        Vec<T> m = motion.Step(Vec<T>.Equilibrium, total, firstS);
        motion.StepAsMap(total, stepS, out Vec<T> ex, out Vec<T> ey, out Vec<T> ez, out Vec<T> shift);

        // The weighted magnetization at the first four durations.
        Vec<T> b = weight * shift, m0 = weight * m, m1 = b.Plus(m0.X, ex).Plus(m0.Y, ey).Plus(m0.Z, ez);
        Vec<T> m2 = b.Plus(m1.X, ex).Plus(m1.Y, ey).Plus(m1.Z, ez), m3 = b.Plus(m2.X, ex).Plus(m2.Y, ey).Plus(m2.Z, ez);

        // The coefficients of E's characteristic polynomial.
        Vec<T> cofactors = ey.Cross(ez);
        T trace = ex.X + ey.Y + ez.Z, minors = cofactors.X + (ez.Z * ex.X - ez.X * ex.Z) + (ex.X * ey.Y - ex.Y * ey.X);
        T determinant = ex.Dot(cofactors);
        Vec<T> constant = m3.Plus(-trace, m2).Plus(minors, m1).Plus(-determinant, m0);

        RelaxingLine<T> line;
        (line.trace, line.minusMinors, line.determinant) = (trace, -minors, determinant);
        (line.constantX, line.x0, line.x1, line.x2) = (constant.X, m0.X, m1.X, m2.X);
        (line.constantY, line.y0, line.y1, line.y2) = (constant.Y, m0.Y, m1.Y, m2.Y);
        return line;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceTwice()
    {
        Advance();
        Advance();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance()
    {
        T x3 = T.Fma(trace, x2, T.Fma(minusMinors, x1, T.Fma(determinant, x0, constantX)));
        T y3 = T.Fma(trace, y2, T.Fma(minusMinors, y1, T.Fma(determinant, y0, constantY)));
        x0 = x1;
        y0 = y1;
        x1 = x2;
        y1 = y2;
        x2 = x3;
        y2 = y3;
    }
}
