namespace Spired.Kernels;

/// <summary>
/// One weighted spin's signal under pulses of one field whose durations grow in equal steps. Every step is the same map of the
/// magnetization, so each signal follows from the last few by a recurrence, at a fraction of the cost of a rotation.
/// </summary>
internal interface ILine<T, TSelf> where T : struct, ILane<T> where TSelf : struct, ILine<T, TSelf>
{
    /// <summary>The part of x that is the same at every duration. The signals leave it out.</summary>
    T Rest { get; }

    /// <summary>The signal at the present duration, which is the first to begin with.</summary>
    Transverse<T> Signal { get; }

    Transverse<T> NextSignal { get; }

    static abstract TSelf Start(Damping damping, T weight, T field, T offset, T firstS, T stepS);

    /// <summary>Moves on by two durations, which lets a recurrence overwrite its values in place.</summary>
    void AdvanceTwice();
}
