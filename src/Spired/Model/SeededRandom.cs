namespace Spired;

/// <summary>
/// SplitMix64. Unlike <see cref="Random"/>, its sequence is fixed for good, and it splits into independent
/// streams, so that a step's numbers do not depend on what ran before it or beside it.
/// </summary>
internal sealed class SeededRandom(long seed, long stream = 0)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong state = Mix(Mix((ulong)seed + Increment) + (ulong)stream);

    public SeededRandom(long seed, RandomStream stream)
        : this(seed, (long)stream)
    {
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double Uniform() => (Mix(state += Increment) >> 11) * (1.0 / (1L << 53));

    public double Uniform(double min, double max) => min + (max - min) * Uniform();

    /// <summary>Standard normal, by Box–Muller.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * double.CosPi(2 * Uniform());

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
