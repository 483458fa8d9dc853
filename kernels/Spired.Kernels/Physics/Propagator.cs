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
        T c0 = -T.Fma(transverse, decay1, nutation * decay2), c1 = -T.Fma(both, decay1, transverse + nutation), c2 = -(both + decay1);

        // The coefficients are separate variables, since the JIT would keep a vector of dual numbers in memory.
        double coefficient = LastCoefficient;
        T f0 = T.Of(coefficient), f1 = T.Of(0), f2 = T.Of(0);
        for (int term = Terms; term > 1; term--)
        {
            // Horner's rule: F becomes Z·F + coefficient.
            coefficient *= term;
            T top = f2;
            f2 = T.Fma(top, c2, f1);
            f1 = T.Fma(top, c1, f0);
            f0 = T.Fma(top, c0, T.Of(coefficient));
        }

        // F(2h) = F(h)·(1 + e^{hZ}) = 2F + Z·F², a polynomial of degree five.
        for (int doubling = 0; doubling < halvings; doubling++)
        {
            T twice0 = f0 + f0, twice1 = f1 + f1;
            T f5 = f2 * f2, f4 = twice1 * f2, f3 = T.Fma(twice0, f2, f1 * f1);
            f2 = T.Fma(twice0, f1, f2 + f2);
            f1 = T.Fma(f0, f0, twice1);

            // Z³ = c0 + c1·Z + c2·Z² takes away its three highest powers in turn.
            f4 = T.Fma(f5, c2, f4);
            f3 = T.Fma(f4, c2, T.Fma(f5, c1, f3));
            f2 = T.Fma(f3, c2, T.Fma(f4, c1, T.Fma(f5, c0, f2)));
            f1 = T.Fma(f3, c1, T.Fma(f4, c0, f1));
            f0 = T.Fma(f3, c0, twice0);
        }
        return new Vec<T>(f0, f1, f2);
    }
}
