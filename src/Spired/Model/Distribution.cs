using System.Collections.Immutable;

namespace Spired;

/// <summary>A probability for each point of a grid.</summary>
public sealed class Distribution
{
    /// <summary>
    /// Values in the order of <see cref="Grid.IndexOf"/>. They are kept as given, for an unconstrained fit may go negative.
    /// </summary>
    /// <exception cref="InputException">Their number is not the grid's.</exception>
    public Distribution(Grid grid, IEnumerable<double> probability)
    {
        Grid = grid;
        Probability = [.. probability];
        InputException.ThrowIf(Probability.Length != grid.Count,
            $"There are {Probability.Length} probabilities for {grid.Count} grid points.");
    }

    /// <summary>The points.</summary>
    public Grid Grid { get; }

    /// <summary>The mass at each point.</summary>
    public ImmutableArray<double> Probability { get; }

    /// <summary>The mass at these positions on the α and offset axes.</summary>
    public double this[int alphaIndex, int offsetIndex] => Probability[Grid.IndexOf(alphaIndex, offsetIndex)];

    /// <summary>½Σ|P − Q|: the share of the mass that lies in other cells than it does in <paramref name="other"/>.</summary>
    public double TotalVariation(Distribution other) => Differences(other).Sum(Math.Abs) / 2;

    /// <summary>‖P − Q‖₂, the error that a noise gain predicts.</summary>
    public double Distance(Distribution other) => Math.Sqrt(Differences(other).Sum(difference => difference * difference));

    internal IEnumerable<double> Differences(Distribution other)
    {
        InputException.ThrowIf(!Grid.Alpha.SequenceEqual(other.Grid.Alpha) || !Grid.OffsetHz.SequenceEqual(other.Grid.OffsetHz),
            $"The two distributions lie on different grids.");
        return Probability.Zip(other.Probability, (p, q) => p - q);
    }
}
