using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>Trigonometry of angles in turns, which is what Hz times seconds gives. Whole turns drop out exactly.</summary>
internal static class Turns
{
    /// <summary>The distance from <paramref name="turns"/> to the nearest whole number, in [−½, ½].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Fraction<T>(T turns) where T : struct, ILane<T>
    {
        // Doubles near 1.5·2^52 are one apart, so adding that rounds to a whole number.
        T shift = T.Of(6755399441055744.0);
        return turns - (turns + shift - shift);
    }

    /// <summary>
    /// sin θ and 1 − cos θ for θ = 2π·turns, to 1e-15. They are 2sc and 2s² in the sine and cosine of the half angle.
    /// Neither changes when s and c both change sign, so no quadrant need be tracked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SineVersine<T>(T turns, out T sine, out T versine) where T : struct, ILane<T>
    {
        T f = Fraction(turns), u = f * f;

        // Chebyshev fits of sin(πf)/f and cos(πf) in u = f², on [0, ¼].
        T s = T.Of(-2.113362735205297e-05);
        s = T.Fma(s, u, T.Of(0.0004659870158043378));
        s = T.Fma(s, u, T.Of(-0.0073703643265304155));
        s = T.Fma(s, u, T.Of(0.08214587881631043));
        s = T.Fma(s, u, T.Of(-0.599264528825224));
        s = T.Fma(s, u, T.Of(2.5501640398618677));
        s = T.Fma(s, u, T.Of(-5.1677127800497855));
        s = T.Fma(s, u, T.Of(Math.PI));
        T c = T.Of(4.149564353942586e-06);
        c = T.Fma(c, u, T.Of(-0.00010456655338748738));
        c = T.Fma(c, u, T.Of(0.0019295562724817132));
        c = T.Fma(c, u, T.Of(-0.025806888737002202));
        c = T.Fma(c, u, T.Of(0.23533063012953284));
        c = T.Fma(c, u, T.Of(-1.335262768843447));
        c = T.Fma(c, u, T.Of(4.058712126416497));
        c = T.Fma(c, u, T.Of(-4.934802200544676));
        c = T.Fma(c, u, T.Of(1.0));

        s *= f;
        T twice = s + s;
        sine = twice * c;
        versine = twice * s;
    }
}
