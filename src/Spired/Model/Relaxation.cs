namespace Spired;

/// <summary>Relaxation times, the same for every spin.</summary>
public sealed record Relaxation
{
    /// <summary>Relaxation with these times in seconds. Positive infinity switches one kind off.</summary>
    /// <exception cref="InputException">A time is not positive, or T2 exceeds 2·T1.</exception>
    public Relaxation(double t1S, double t2S)
    {
        InputException.ThrowIf(!(t1S > 0), $"T1 must be a positive number of seconds, not {t1S}.");
        InputException.ThrowIf(!(t2S > 0), $"T2 must be a positive number of seconds, not {t2S}.");
        InputException.ThrowIf(t2S > 2 * t1S, $"T2 = {t2S} s is more than twice T1 = {t1S} s, which no sample can have.");
        (T1S, T2S) = (t1S, t2S);
    }

    /// <summary>The longitudinal relaxation time, in seconds.</summary>
    public double T1S { get; }

    /// <summary>The transverse relaxation time, in seconds.</summary>
    public double T2S { get; }
}
