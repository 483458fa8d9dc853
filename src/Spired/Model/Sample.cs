using System.Collections.Immutable;

namespace Spired;

/// <summary>A group of like spins.</summary>
/// <param name="Alpha">Its RF scale error.</param>
/// <param name="OffsetHz">Its resonance offset, in Hz.</param>
/// <param name="Probability">Its share of the sample.</param>
public readonly record struct Spin(double Alpha, double OffsetHz, double Probability);

/// <summary>A known sample, to simulate signals from. Its spins need not lie on any grid.</summary>
public sealed class Sample
{
    /// <summary>A sample from its spins, whose probabilities are scaled to sum to 1.</summary>
    /// <exception cref="InputException">A value is not finite, a probability is negative, or all are zero.</exception>
    public Sample(IEnumerable<Spin> spins)
    {
        Spin[] given = [.. spins];
        foreach (var spin in given)
        {
            InputException.Finite(spin.Alpha, "A spin's alpha");
            InputException.Finite(spin.OffsetHz, "A spin's offset");
            InputException.NotNegative(spin.Probability, "A spin's probability");
        }
        double total = InputException.Positive(given.Sum(spin => spin.Probability), "The sum of the probabilities");
        Spins = [.. given.Select(spin => spin with { Probability = spin.Probability / total })];
    }

    /// <summary>The spins.</summary>
    public ImmutableArray<Spin> Spins { get; }

    /// <summary>A sample with a spin at each point of a distribution's grid.</summary>
    public static Sample From(Distribution distribution) => new(distribution.Probability.Select(
        (probability, point) => new Spin(distribution.Grid.AlphaAt(point), distribution.Grid.OffsetHzAt(point), probability)));

    /// <summary>Whether every spin sits on a point of a grid, as the paper assumes.</summary>
    public bool LiesOn(Grid grid) => Spins.All(spin =>
        grid.CellOf(spin.Alpha, spin.OffsetHz) is var point
        && Math.Abs(spin.Alpha - grid.AlphaAt(point)) <= 1e-9
        && Math.Abs(spin.OffsetHz - grid.OffsetHzAt(point)) <= 1e-9 * (1 + Math.Abs(spin.OffsetHz)));

    /// <summary>The share of the sample beyond a grid's cells. An axis of one point has no bounds.</summary>
    public double ShareOutside(Grid grid) => Math.Max(0, 1 - Inside(grid).Sum(spin => spin.Probability));

    /// <summary>The part of the sample that lies within a grid's cells, or null where none does.</summary>
    public Sample? Within(Grid grid) => Inside(grid).Any(spin => spin.Probability > 0) ? new Sample(Inside(grid)) : null;

    /// <summary>The mass in each cell of a grid. A spin beyond the grid counts for the nearest outer cell.</summary>
    public Distribution OnGrid(Grid grid)
    {
        var mass = new double[grid.Count];
        foreach (var spin in Spins)
            mass[grid.CellOf(spin.Alpha, spin.OffsetHz)] += spin.Probability;
        return new Distribution(grid, mass);
    }

    private IEnumerable<Spin> Inside(Grid grid)
    {
        var (holdsAlpha, holdsOffset) = (Grid.Bounds(grid.Alpha), Grid.Bounds(grid.OffsetHz));
        return Spins.Where(spin => holdsAlpha(spin.Alpha) && holdsOffset(spin.OffsetHz));
    }
}
