using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>Scaling and squaring in quadratics of the Bloch generator Z, each held as its coefficients of 1, Z and Z².</summary>
internal static class Propagator
{
    /// <summary>The Taylor series runs to Z^13/14!. For ‖Z‖ ≤ ½ the next term is 5e-17.</summary>
    private const int Terms = 14;
    private const double LastCoefficient = 1 / 87178291200.0;

    /// <summary>
    /// F = ∫ e^{sZ} ds from 0 to 2^halvings, from the squared angles of a substep about the transverse field
    /// and about z, and its two decays.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vec<T> Integrate<T>(T nutation, T precession, T decay1, T decay2, int halvings) where T : struct, ILane<T>
    {
        // det(s − Z) = ((s + decay2)² + precession)(s + decay1) + nutation·(s + decay2) vanishes at s = Z, which gives Z³.
        T transverse = T.Fma(decay2, decay2, precession), both = decay2 + decay2;
        var cube = new Vec<T>(
            -T.Fma(transverse, decay1, nutation * decay2), -T.Fma(both, decay1, transverse + nutation), -(both + decay1));

        double coefficient = LastCoefficient;
        var f = new Vec<T>(T.Of(coefficient), T.Of(0), T.Of(0));
        for (int term = Terms; term > 1; term--)
        {
            coefficient *= term;
            f = TimesZ(f, cube, T.Of(coefficient));
        }

        // F(2h) = F(h)·(1 + e^{hZ}) = F(h)·(2 + Z·F(h)).
        for (int doubling = 0; doubling < halvings; doubling++)
        {
            Vec<T> g = TimesZ(f, cube, T.Of(2)), zg = TimesZ(g, cube, T.Of(0));
            f = (f.X * g).Plus(f.Y, zg).Plus(f.Z, TimesZ(zg, cube, T.Of(0)));
        }
        return f;
    }

    /// <summary>Z·p + constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec<T> TimesZ<T>(Vec<T> p, Vec<T> cube, T constant) where T : struct, ILane<T> =>
        new Vec<T>(constant, p.X, p.Y).Plus(p.Z, cube);
}
