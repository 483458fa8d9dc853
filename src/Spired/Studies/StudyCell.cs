namespace Spired;

/// <summary>One design of a parameter study. Its u_m, t_f and Δ1 are in the paper's units, as a study's tables are.</summary>
public sealed record StudyCell
{
    internal StudyCell(
        DesignMethod method, int alphaPoints, int offsetPoints, double um, double tf, double delta1, int? shotBudget, int segments,
        long seed)
    {
        (Method, AlphaPoints, OffsetPoints, Um, Tf, Delta1) = (method, alphaPoints, offsetPoints, um, tf, delta1);
        (ShotBudget, Segments, Seed) = (shotBudget, segments, seed);
    }

    /// <summary>How shots are chosen.</summary>
    public DesignMethod Method { get; }

    /// <summary>The grid's points in α.</summary>
    public int AlphaPoints { get; }

    /// <summary>The grid's points in offset.</summary>
    public int OffsetPoints { get; }

    /// <summary>The amplitude limit.</summary>
    public double Um { get; }

    /// <summary>The duration limit.</summary>
    public double Tf { get; }

    /// <summary>The half-width of the offset range.</summary>
    public double Delta1 { get; }

    /// <summary>The shots asked for, or null for the method's own number.</summary>
    public int? ShotBudget { get; }

    /// <summary>The segments of each pulse.</summary>
    public int Segments { get; }

    /// <summary>The design's seed.</summary>
    public long Seed { get; internal init; }

    /// <summary>The name of its folder, which tells it from every other cell even where letter case is ignored.</summary>
    public string Name => FormattableString.Invariant(
        $"{Method}_{AlphaPoints}x{OffsetPoints}_um{Um}_tf{Tf}_d{Delta1}{ShotBudget:'_shots'0}_seg{Segments}_seed{Seed}").ToLowerInvariant();

    internal int Points => AlphaPoints * OffsetPoints;

    /// <summary>The order of a study's results.</summary>
    internal static Comparer<StudyCell> Order { get; } = Comparer<StudyCell>.Create((one, other) =>
        one.Keys.AsSpan().SequenceCompareTo(other.Keys) is not 0 and var order ? order : one.Seed.CompareTo(other.Seed));

    private double[] Keys => [(int)Method, Points, AlphaPoints, Um, Tf, Delta1, ShotBudget ?? 0, Segments];
}
