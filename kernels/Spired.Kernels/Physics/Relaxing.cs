using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>
/// Motion with relaxation: dm/dt = M·m + b, where M·m = 2π·field × m − (x/T2, y/T2, z/T1) and b = z/T1.
/// With Z = M·τ for a substep τ, the exact solution is m + F(Z)·(Z·m + b·τ), where F(Z) = ∫ e^{sZ} ds over the
/// number of substeps. Z is 3 × 3, so by Cayley–Hamilton F is a quadratic in Z and only its three coefficients
/// need be found. Unlike a solution by eigenvalues, this has no special cases such as critical damping.
/// </summary>
internal readonly struct Relaxing<T>(Damping damping) : IMotion<T, Relaxing<T>> where T : struct, ILane<T>
{
    private readonly Damping damping = damping;

    public static Relaxing<T> With(Damping damping) => new(damping);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec<T> Step(Vec<T> m, Vec<T> field, T duration)
    {
        var z = new Generator(damping, field, duration);
        Vec<T> f = Propagator.Integrate(z.Nutation, z.Precession, z.Decay1, z.Decay2, damping.Halvings);
        return z.Advance(m, z.Velocity(m), f);
    }

    /// <summary>The same step for any m, as E·m + shift, with the columns of E.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StepAsMap(Vec<T> field, T duration, out Vec<T> ex, out Vec<T> ey, out Vec<T> ez, out Vec<T> shift)
    {
        var z = new Generator(damping, field, duration);
        Vec<T> f = Propagator.Integrate(z.Nutation, z.Precession, z.Decay1, z.Decay2, damping.Halvings);
        ex = Moved(z, f, new(T.Of(1), T.Of(0), T.Of(0)));
        ey = Moved(z, f, new(T.Of(0), T.Of(1), T.Of(0)));
        ez = Moved(z, f, Vec<T>.Equilibrium);
        shift = MovedFromZero(z, f);
    }

    /// <remarks>
    /// The field enters through the coefficients, which depend on the squared nutation alone, and through each
    /// factor Z, for which a·(δZ·v) = 2πτ·δfield·(v × a).
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepSlopes<T> Pull(Vec<T> before, Vec<T> after, Vec<T> adjoint, Vec<T> field, T duration)
    {
        var z = new Generator(damping, field, duration);
        Vec<Dual<T>> f = IntegrateWithSlope(z);
        Vec<T> a2 = f.Z.Value * adjoint;
        Vec<T> a1 = z.ApplyTransposed(a2).Plus(f.Y.Value, adjoint);
        Vec<T> a0 = z.ApplyTransposed(a1).Plus(f.X.Value, adjoint);
        Vec<T> slope = FieldSlope(z, f, before, adjoint, a0, a1, a2);
        return new(adjoint.Plus(T.Of(1), z.ApplyTransposed(a0)), slope.X, slope.Y, adjoint.Dot(Velocity(after, field)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Transverse<T> Tip(T field, T offset, T duration)
    {
        Vec<T> m = Step(Vec<T>.Equilibrium, new(field, T.Of(0), offset), duration);
        return new(m.X, m.Y);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TipSlopes<T> TipWithSlopes(T field, T offset, T duration)
    {
        Vec<T> total = new(field, T.Of(0), offset);
        var z = new Generator(damping, total, duration);
        Vec<Dual<T>> f = IntegrateWithSlope(z);

        // Each d is the derivative of its v, by the product rule: that of Z takes a vector v to x × v.
        Vec<T> v0 = z.Velocity(Vec<T>.Equilibrium), v1 = z.Apply(v0), v2 = z.Apply(v1), x = new(z.Radians, T.Of(0), T.Of(0));
        Vec<T> d0 = x.Cross(Vec<T>.Equilibrium), d1 = z.Apply(d0).Plus(T.Of(1), x.Cross(v0)), d2 = z.Apply(d1).Plus(T.Of(1), x.Cross(v1));
        Vec<T> m = Vec<T>.Equilibrium.Plus(f.X.Value, v0).Plus(f.Y.Value, v1).Plus(f.Z.Value, v2);
        Vec<T> byField = (T.Of(2) * z.Radians * z.Turn.X * (f.X.Slope * v0).Plus(f.Y.Slope, v1).Plus(f.Z.Slope, v2))
            .Plus(f.X.Value, d0).Plus(f.Y.Value, d1).Plus(f.Z.Value, d2);
        Vec<T> byDuration = Velocity(m, total);
        return new(new(m.X, m.Y), new(byField.X, byField.Y), new(byDuration.X, byDuration.Y));
    }

    /// <summary>E·unit. This and the next must stay open to inlining, since a GPU's kernel cannot pass them references.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vec<T> Moved(in Generator z, in Vec<T> f, Vec<T> unit) => z.Advance(unit, z.Apply(unit), f);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vec<T> MovedFromZero(in Generator z, in Vec<T> f) => z.Advance(default, z.Velocity(default), f);

    /// <summary>
    /// Each a is the adjoint as it stands at one factor Z. Apart from <see cref="Pull"/>, so that the JIT inlines all of both.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vec<T> FieldSlope(Generator z, Vec<Dual<T>> f, Vec<T> before, Vec<T> adjoint, Vec<T> a0, Vec<T> a1, Vec<T> a2)
    {
        Vec<T> v0 = z.Velocity(before), v1 = z.Apply(v0);
        T byNutation = adjoint.Dot((f.X.Slope * v0).Plus(f.Y.Slope, v1).Plus(f.Z.Slope, z.Apply(v1)));
        return z.Radians * before.Cross(a0).Plus(T.Of(1), v0.Cross(a1)).Plus(T.Of(1), v1.Cross(a2)).Plus(byNutation + byNutation, z.Turn);
    }

    /// <summary>F's coefficients with their derivatives in the squared nutation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec<Dual<T>> IntegrateWithSlope(Generator z) => Propagator.Integrate<Dual<T>>(
        new(z.Nutation, T.Of(1)), new(z.Precession, T.Of(0)), new(z.Decay1, T.Of(0)), new(z.Decay2, T.Of(0)), damping.Halvings);

    /// <summary>dm/dt, by which a longer step ends further along. It is the generator for τ = 1 s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec<T> Velocity(Vec<T> m, Vec<T> field) => new Generator(damping, field, T.Of(1 / damping.Substep)).Velocity(m);

    /// <summary>Z, the Bloch matrix times one substep.</summary>
    private readonly struct Generator
    {
        public readonly T Radians, Decay1, Decay2, Nutation, Precession;
        public readonly Vec<T> Turn;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Generator(Damping damping, Vec<T> field, T duration)
        {
            T substep = duration * T.Of(damping.Substep);
            Radians = T.Of(Math.Tau) * substep;
            Decay1 = T.Of(damping.Rate1) * substep;
            Decay2 = T.Of(damping.Rate2) * substep;
            Turn = Radians * field;
            Nutation = T.Fma(Turn.X, Turn.X, Turn.Y * Turn.Y);
            Precession = Turn.Z * Turn.Z;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vec<T> Apply(Vec<T> v) => Decay(Turn.Cross(v), v);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vec<T> ApplyTransposed(Vec<T> v) => Decay(v.Cross(Turn), v);

        /// <summary>Z·m + b·τ: rotate, decay and regrow.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vec<T> Velocity(Vec<T> m) => Decay(Turn.Cross(m), new(m.X, m.Y, m.Z - T.Of(1)));

        /// <summary>m + F(Z)·v, for F's coefficients f.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vec<T> Advance(Vec<T> m, Vec<T> v, Vec<T> f)
        {
            Vec<T> once = Apply(v);
            return m.Plus(f.X, v).Plus(f.Y, once).Plus(f.Z, Apply(once));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vec<T> Decay(Vec<T> turned, Vec<T> v) => new(turned.X - Decay2 * v.X, turned.Y - Decay2 * v.Y, turned.Z - Decay1 * v.Z);
    }
}
