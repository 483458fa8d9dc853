using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>Motion without relaxation: a right-handed turn about the field's direction n, by θ = 2π·|field|·duration.</summary>
internal readonly struct Rotation<T> : IMotion<T, Rotation<T>> where T : struct, ILane<T>
{
    /// <summary>Added to |field|², so that a zero field gives n = 0 and sin θ/|field| = 2π·duration, the right limits.</summary>
    private const double Floor = 1e-200;

    public static Rotation<T> With(Damping damping) => default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec<T> Step(Vec<T> m, Vec<T> field, T duration)
    {
        T inverse = Angle(T.Sqrt(field.Dot(field) + T.Of(Floor)), duration, out T sine, out T versine);
        return Rodrigues(m, inverse * field, sine, versine);
    }

    /// <remarks>
    /// A change δ of the field turns the result further by the small angle J·δ, where
    /// J = (sin θ·I + (1 − cos θ)·[n]×)/|field| + (2π·duration − sin θ/|field|)·nnᵀ. So adjoint·after
    /// changes by δ·Jᵀ(after × adjoint).
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepSlopes<T> Pull(Vec<T> before, Vec<T> after, Vec<T> adjoint, Vec<T> field, T duration)
    {
        T inverse = Angle(T.Sqrt(field.Dot(field) + T.Of(Floor)), duration, out T sine, out T versine);
        Vec<T> n = inverse * field, torque = after.Cross(adjoint);
        T across = sine * inverse, along = (T.Of(Math.Tau) * duration - across) * n.Dot(torque);
        Vec<T> slope = (across * torque).Plus(versine * inverse, torque.Cross(n)).Plus(along, n);
        return new(Rodrigues(adjoint, n, -sine, versine), slope.X, slope.Y, T.Of(Math.Tau) * field.Dot(torque));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Transverse<T> Tip(T field, T offset, T duration)
    {
        T inverse = Angle(Rate(field, offset), duration, out T sine, out T versine);
        return Tipped(field * inverse, offset * inverse, sine, versine);
    }

    /// <remarks>Per unit of field, nx grows by nz²/|field|, nz falls by nx·nz/|field|, and θ grows by 2π·duration·nx.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TipSlopes<T> TipWithSlopes(T field, T offset, T duration)
    {
        T inverse = Angle(Rate(field, offset), duration, out T sine, out T versine);
        T nx = field * inverse, nz = offset * inverse, cosine = T.Of(1) - versine;
        T turn = T.Of(Math.Tau) * duration * nx, drive = T.Of(Math.Tau) * field;

        // 1 − nx² in place of nz² keeps the limit right where the field and the offset both vanish.
        T tilt = (T.Of(1) - nx * nx) * inverse;
        return new(
            Tipped(nx, nz, sine, versine),
            new(nz * ((tilt - nx * nx * inverse) * versine + nx * sine * turn), -(tilt * sine + nx * cosine * turn)),
            new(drive * nz * sine, -(drive * cosine)));
    }

    /// <summary>|field| in Hz, for a field along x and an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Rate(T field, T offset) => T.Sqrt(T.Fma(field, field, T.Fma(offset, offset, T.Of(Floor))));

    /// <summary><see cref="Rodrigues"/> for m = z and ny = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Transverse<T> Tipped(T nx, T nz, T sine, T versine) => new(nx * nz * versine, -(nx * sine));

    /// <summary>The sine and versine of θ. Returns 1/|field|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Angle(T rate, T duration, out T sine, out T versine)
    {
        Turns.SineVersine(rate * duration, out sine, out versine);
        return T.Of(1) / rate;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec<T> Rodrigues(Vec<T> m, Vec<T> n, T sine, T versine)
    {
        Vec<T> side = n.Cross(m);
        return m.Plus(sine, side).Plus(versine, n.Cross(side));
    }
}
