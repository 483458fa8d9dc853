namespace Spired.Kernels;

/// <summary>
/// One weighted spin's signal under pulses of one field whose durations grow in equal steps. Every step is the same map of the
/// magnetization, so each signal follows from the last few by a recurrence, at a fraction of the cost of a rotation.
/// </summary>
internal interface ILine<T, TSelf> where T : struct, ILane<T> where TSelf : struct, ILine<T, TSelf>
{
    /// <summary>The part of x that is the same at every duration. <see cref="Next"/> leaves it out.</summary>
    T Rest { get; }

    static abstract TSelf Start(Damping damping, T weight, T field, T offset, T firstS, T stepS);

    /// <summary>The signal at the first duration, then at the second, and so on.</summary>
    Transverse<T> Next();
}
