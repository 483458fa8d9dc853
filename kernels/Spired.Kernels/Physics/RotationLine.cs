using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>
/// Without relaxation the signal is a constant plus multiples of cos θ and sin θ. As θ grows in steps of δ, both obey
/// v(n + 1) = 2·cos δ·v(n) − v(n − 1). Rounding errors grow at most as n², to 4e-13 over 64 steps.
/// </summary>
internal struct RotationLine<T> : ILine<T, RotationLine<T>> where T : struct, ILane<T>
{
    private T twiceCosine, x, y, nextX, nextY, rest;

    public readonly T Rest { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => rest; }

    public readonly Transverse<T> Signal { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(x, y); }

    public readonly Transverse<T> NextSignal { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(nextX, nextY); }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RotationLine<T> Start(Damping damping, T weight, T field, T offset, T firstS, T stepS)
    {
        // The signal is proportional to nx, which therefore carries the weight.
        T rate = Rotation<T>.Rate(field, offset), inverse = T.Of(1) / rate, nx = weight * field * inverse, nz = offset * inverse;
        Turns.SineVersine(rate * firstS, out T sine, out T versine);
        Turns.SineVersine(rate * stepS, out T stepSine, out T stepVersine);
        T minusCosine = versine - T.Of(1), stepCosine = T.Of(1) - stepVersine;

        // The second duration's angle is the sum of the two.
        T nextSine = sine * stepCosine - minusCosine * stepSine, nextMinusCosine = T.Fma(minusCosine, stepCosine, sine * stepSine);

        // The versine is 1 − cos θ: its 1 gives the rest, and its −cos θ the wave.
        Transverse<T> m = Rotation<T>.Tipped(nx, nz, sine, minusCosine), next = Rotation<T>.Tipped(nx, nz, nextSine, nextMinusCosine);
        return new() { twiceCosine = stepCosine + stepCosine, x = m.X, y = m.Y, nextX = next.X, nextY = next.Y, rest = nx * nz };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceTwice()
    {
        x = T.Fms(twiceCosine, nextX, x);
        y = T.Fms(twiceCosine, nextY, y);
        nextX = T.Fms(twiceCosine, x, nextX);
        nextY = T.Fms(twiceCosine, y, nextY);
    }
}
