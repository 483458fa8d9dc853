namespace Spired.Kernels;

/// <summary>The number and score of a candidate or an element. Of two with the same score, the first is the better.</summary>
internal readonly struct Ranked(double score, int number) : IFoldable<Ranked>
{
    public readonly double Score = score;
    public readonly int Number = number;

    /// <summary>Below any real score, which is a squared signal.</summary>
    public static Ranked Nothing(int number) => new(-1, number);

    public Ranked With(Ranked other) => other.Score > Score || (other.Score == Score && other.Number < Number) ? other : this;
}
