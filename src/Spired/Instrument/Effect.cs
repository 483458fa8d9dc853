using System.Collections.Immutable;

namespace Spired;

/// <summary>An effect of the instrument, with its size as the signals show it.</summary>
/// <param name="Effect">The effect.</param>
/// <param name="Size">Its size in the unit of its key. A relaxation time has no upper end where the signals allow for no decay.</param>
public readonly record struct FittedEffect(Effect Effect, Estimate Size);

/// <summary>
/// A way in which a real experiment departs from its design. It can be simulated, and fitted together with the sample.
/// </summary>
public abstract class Effect
{
    private protected Effect(string name, string key, string description) => (Name, Key, Description) = (name, key, description);

    /// <summary>Transverse relaxation. Its size is T2 in seconds, which takes the place of the design's.</summary>
    public static Effect T2 { get; } = new TransverseRelaxation();

    /// <summary>Longitudinal relaxation. Its size is T1 in seconds, which takes the place of the design's.</summary>
    public static Effect T1 { get; } = new LongitudinalRelaxation();

    /// <summary>The amplifier's compression. Its size is the share of the design's strongest field that is lost.</summary>
    public static Effect Compression { get; } = new Compression();

    /// <summary>The magnet's drift. Its size is the change in every offset from the first shot to the last, in Hz.</summary>
    public static Effect Drift { get; } = new Drift();

    /// <summary>A late rise of every pulse. Its size is the time lost, in seconds.</summary>
    public static Effect PulseDelay { get; } = new PulseDelay();

    /// <summary>Every effect, in the order in which they are applied.</summary>
    public static ImmutableArray<Effect> All { get; } = [T2, T1, Compression, Drift, PulseDelay];

    /// <summary>Its kind in a word, such as "drift". T1 and T2 are both "relaxation".</summary>
    public string Name { get; }

    /// <summary>The stable name of its size, with the unit, such as "drift_hz".</summary>
    public string Key { get; }

    /// <summary>What its size means, as a phrase that can head a row of a table.</summary>
    public string Description { get; }

    /// <summary>The effect as the cause of a misfit, to complete "the likeliest cause is".</summary>
    internal abstract string Cause { get; }

    /// <summary>The key.</summary>
    public override string ToString() => Key;

    /// <summary>
    /// The standard deviation of each of its terms before any signal is seen. The first term gives its size, and any others let
    /// its shape vary. A quarter of a scale must be a small enough step for the signals to follow it about linearly.
    /// There are no terms where these shots cannot show the effect.
    /// </summary>
    internal abstract double[] Scales(Design design);

    /// <summary>What is played with these terms, which may stop after the first. All zero, they change nothing.</summary>
    internal abstract Playback Apply(Playback playback, double[] terms);

    /// <summary>The effect without which this one cannot occur.</summary>
    internal virtual Effect? Needs(Design design) => null;

    /// <summary>What is played with an effect of this size.</summary>
    /// <exception cref="InputException">No instrument has that size.</exception>
    internal virtual Playback Impose(Playback playback, double size) => Apply(playback, [InputException.Finite(size, Key)]);

    /// <summary>The size for a first term that is known to within this reach, or null where no instrument has that size.</summary>
    internal virtual Estimate? SizeOf(Design design, double term, double reach) => new(term, term - reach, term + reach);
}
