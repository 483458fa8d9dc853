using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>
/// Motion with relaxation: dm/dt = M·m + b, where M·m = 2π·field × m − (x/T2, y/T2, z/T1) and b = z/T1.
/// With Z = M·τ for a substep τ, the exact solution is m + F(Z)·(Z·m + b·τ), where F(Z) = ∫ e^{sZ} ds over the
/// number of substeps. Z is 3 × 3, so by Cayley–Hamilton F is a quadratic in Z and only its three coefficients
/// need be found. Unlike a solution by eigenvalues, this has no special cases such as critical damping.
/// </summary>
internal readonly struct Relaxing<T>(Damping damping) : IMotion<T> where T : struct, ILane<T>
{
    private readonly Damping damping = damping;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec<T> Step(Vec<T> m, Vec<T> field, T duration)
    {
        var z = new Generator(damping, field, duration);
        Vec<T> f = Propagator.Integrate(z.Nutation, z.Precession, z.Decay1, z.Decay2, damping.Halvings);
        Vec<T> v0 = z.Velocity(m), v1 = z.Apply(v0);
        return m.Plus(f.X, v0).Plus(f.Y, v1).Plus(f.Z, z.Apply(v1));
    }

    /// <remarks>
    /// The field enters through the coefficients, which depend on the squared nutation alone, and through each
    /// factor Z, for which a·(δZ·v) = 2πτ·δfield·(v × a).
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepSlopes<T> Pull(Vec<T> before, Vec<T> after, Vec<T> adjoint, Vec<T> field, T duration)
    {
        var z = new Generator(damping, field, duration);
        T zero = T.Of(0);
        Vec<Dual<T>> f = Propagator.Integrate<Dual<T>>(
            new(z.Nutation, T.Of(1)), new(z.Precession, zero), new(z.Decay1, zero), new(z.Decay2, zero), damping.Halvings);

        Vec<T> v0 = z.Velocity(before), v1 = z.Apply(v0);
        Vec<T> a2 = f.Z.Value * adjoint;
        Vec<T> a1 = z.ApplyTransposed(a2).Plus(f.Y.Value, adjoint);
        Vec<T> a0 = z.ApplyTransposed(a1).Plus(f.X.Value, adjoint);
        T byNutation = adjoint.Dot((f.X.Slope * v0).Plus(f.Y.Slope, v1).Plus(f.Z.Slope, z.Apply(v1)));
        Vec<T> slope = z.Radians * before.Cross(a0).Plus(T.Of(1), v0.Cross(a1)).Plus(T.Of(1), v1.Cross(a2))
            .Plus(byNutation + byNutation, z.Turn);

        // A longer step ends further along the Bloch equation itself, which is the generator for τ = 1 s.
        T byDuration = adjoint.Dot(new Generator(damping, field, T.Of(1 / damping.Substep)).Velocity(after));
        return new(adjoint.Plus(T.Of(1), z.ApplyTransposed(a0)), slope.X, slope.Y, byDuration);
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
        T zero = T.Of(0), one = T.Of(1);
        Vec<T> total = new(field, zero, offset), start = Vec<T>.Equilibrium, m = Step(start, total, duration);
        StepSlopes<T> x = Pull(start, m, new(one, zero, zero), total, duration);
        StepSlopes<T> y = Pull(start, m, new(zero, one, zero), total, duration);
        return new(new(m.X, m.Y), new(x.FieldX, y.FieldX), new(x.Duration, y.Duration));
    }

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

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vec<T> Decay(Vec<T> turned, Vec<T> v) => new(turned.X - Decay2 * v.X, turned.Y - Decay2 * v.Y, turned.Z - Decay1 * v.Z);
    }
}
