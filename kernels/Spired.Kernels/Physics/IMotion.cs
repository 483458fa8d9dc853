using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>How a spin moves in a constant field. Fields are in Hz, with the offset along z, and times in seconds.</summary>
internal interface IMotion<T> where T : struct, ILane<T>
{
    /// <summary>Where <paramref name="m"/> is after this long in this field.</summary>
    Vec<T> Step(Vec<T> m, Vec<T> field, T duration);

    /// <summary>The adjoint of <see cref="Step"/>: the derivatives of adjoint·after, where after is the step's result.</summary>
    StepSlopes<T> Pull(Vec<T> before, Vec<T> after, Vec<T> adjoint, Vec<T> field, T duration);

    /// <summary>The paper's pulse: a <see cref="Step"/> from equilibrium in a field along x.</summary>
    Transverse<T> Tip(T field, T offset, T duration);

    /// <summary><see cref="Tip"/> with its derivatives.</summary>
    TipSlopes<T> TipWithSlopes(T field, T offset, T duration);
}

/// <summary>A kind of motion that a kernel can make for itself, as it must where each of its cells relaxes at another rate.</summary>
internal interface IMotion<T, TSelf> : IMotion<T> where T : struct, ILane<T> where TSelf : struct, IMotion<T, TSelf>
{
    static abstract TSelf With(Damping damping);
}

/// <summary>Derivatives in the state before a step, in the field's x and y, and in the duration.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct StepSlopes<T>(Vec<T> before, T fieldX, T fieldY, T duration) where T : struct, ILane<T>
{
    public readonly Vec<T> Before = before;
    public readonly T FieldX = fieldX, FieldY = fieldY, Duration = duration;
}

/// <summary>A signal with its derivatives in the field and in the duration.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct TipSlopes<T>(Transverse<T> signal, Transverse<T> field, Transverse<T> duration) where T : struct, ILane<T>
{
    public readonly Transverse<T> Signal = signal, Field = field, Duration = duration;

    /// <summary>This plus a weighted spin that sees <paramref name="scale"/> times the nominal field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TipSlopes<T> Plus(T weight, T scale, TipSlopes<T> spin) =>
        new(Signal.Plus(weight, spin.Signal), Field.Plus(weight * scale, spin.Field), Duration.Plus(weight, spin.Duration));
}
