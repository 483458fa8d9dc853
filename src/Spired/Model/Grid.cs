using System.Collections.Immutable;

namespace Spired;

/// <summary>
/// The points on which a distribution is sought: every RF scale error α paired with every offset.
/// Point numbers run through the offsets first.
/// </summary>
public sealed class Grid
{
    /// <summary>The most points that a problem's grid may have.</summary>
    internal const int MaxPoints = 10_000;

    /// <summary>A grid from its two axes, each strictly increasing.</summary>
    /// <exception cref="InputException">An axis is empty, out of order, or holds a value twice or one that is not finite.</exception>
    public Grid(IEnumerable<double> alpha, IEnumerable<double> offsetHz)
    {
        Alpha = Axis(alpha, "alpha");
        OffsetHz = Axis(offsetHz, "offset");
    }

    /// <summary>The RF scale errors: a spin sees 1 + α times the nominal field.</summary>
    public ImmutableArray<double> Alpha { get; }

    /// <summary>The resonance offsets, in Hz.</summary>
    public ImmutableArray<double> OffsetHz { get; }

    /// <summary>The number of points, K.</summary>
    public int Count => Alpha.Length * OffsetHz.Length;

    /// <summary>Evenly spaced points that include both ends of each range. A single point sits at its range's middle.</summary>
    /// <exception cref="InputException">A range is empty or reversed, or there are more than 10,000 points.</exception>
    public static Grid Uniform(int alphaPoints, double alphaMin, double alphaMax, int offsetPoints, double offsetMinHz, double offsetMaxHz)
    {
        CheckSize(alphaPoints, offsetPoints);
        return new Grid(Spaced(alphaPoints, alphaMin, alphaMax, "alpha"), Spaced(offsetPoints, offsetMinHz, offsetMaxHz, "offset"));
    }

    /// <summary>The number of the point with these positions on the two axes.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A position is not on its axis.</exception>
    public int IndexOf(int alphaIndex, int offsetIndex)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)alphaIndex, (uint)Alpha.Length, nameof(alphaIndex));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)offsetIndex, (uint)OffsetHz.Length, nameof(offsetIndex));
        return alphaIndex * OffsetHz.Length + offsetIndex;
    }

    internal double AlphaAt(int point) => Alpha[point / OffsetHz.Length];

    internal double OffsetHzAt(int point) => OffsetHz[point % OffsetHz.Length];

    /// <summary>The point whose cell holds this spin. A spin beyond the grid belongs to the nearest outer cell.</summary>
    internal int CellOf(double alpha, double offsetHz) => IndexOf(Nearest(Alpha, alpha), Nearest(OffsetHz, offsetHz));

    /// <summary>Each cell split into equal parts, with a point at the middle of each. An axis of one point stays as it is.</summary>
    internal Grid Refine(int alphaParts, int offsetParts) => new(Split(Alpha, alphaParts), Split(OffsetHz, offsetParts));

    /// <summary>The borders of an axis's cells: midway between points, and half a step past each end.</summary>
    internal static double[] Edges(ImmutableArray<double> axis)
    {
        var edges = new double[axis.Length + 1];
        for (int i = 1; i < axis.Length; i++)
            edges[i] = (axis[i - 1] + axis[i]) / 2;
        edges[0] = axis.Length == 1 ? axis[0] : 2 * axis[0] - edges[1];
        edges[^1] = axis.Length == 1 ? axis[0] : 2 * axis[^1] - edges[^2];
        return edges;
    }

    /// <summary>Whether a value lies within an axis's cells. A lone point stands for every value.</summary>
    internal static Predicate<double> Bounds(ImmutableArray<double> axis)
    {
        double[] edges = Edges(axis);
        return value => axis.Length == 1 || (value >= edges[0] && value <= edges[^1]);
    }

    internal static void CheckSize(int alphaPoints, int offsetPoints)
    {
        InputException.ThrowIf(alphaPoints < 1 || offsetPoints < 1,
            $"The grid {alphaPoints}x{offsetPoints} is empty: each axis needs at least one point.");
        long points = (long)alphaPoints * offsetPoints;
        InputException.ThrowIf(points > MaxPoints,
            $"The grid {alphaPoints}x{offsetPoints} has {points:N0} points, and the limit is {MaxPoints:N0}.");
    }

    private static ImmutableArray<double> Axis(IEnumerable<double> values, string name)
    {
        double[] axis = [.. values];
        InputException.ThrowIf(axis.Length == 0, $"The grid has no {name} values.");
        InputException.Finite(axis[0], $"The grid's {name}");
        for (int i = 1; i < axis.Length; i++)
        {
            InputException.Finite(axis[i], $"The grid's {name}");
            InputException.ThrowIf(axis[i] == axis[i - 1], $"The grid has duplicate points: {name} = {axis[i]} occurs twice.");
            InputException.ThrowIf(axis[i] < axis[i - 1], $"The grid's {name} values must increase, but {axis[i]} follows {axis[i - 1]}.");
        }
        return ImmutableArray.Create(axis);
    }

    private static double[] Spaced(int points, double min, double max, string name)
    {
        InputException.Finite(min, $"The lower end of the {name} range");
        InputException.Finite(max, $"The upper end of the {name} range");
        InputException.ThrowIf(min > max, $"The {name} range {min}:{max} is reversed: give the lower end first.");
        InputException.ThrowIf(min == max && points > 1,
            $"The {name} range {min}:{max} is empty, so its {points} grid points would be duplicates. Widen it or use one point.");
        if (points == 1)
            return [(min + max) / 2];
        var axis = new double[points];
        for (int i = 0; i < points; i++)
            axis[i] = (min * (points - 1 - i) + max * i) / (points - 1);
        (axis[0], axis[^1]) = (min, max);
        return axis;
    }

    private static ImmutableArray<double> Split(ImmutableArray<double> axis, int parts)
    {
        if (axis.Length == 1 || parts == 1)
            return axis;
        double[] edges = Edges(axis);
        return [.. Enumerable.Range(0, axis.Length).SelectMany(cell => Enumerable.Range(0, parts)
            .Select(part => edges[cell] + (edges[cell + 1] - edges[cell]) * (part + 0.5) / parts))];
    }

    private static int Nearest(ImmutableArray<double> axis, double value)
    {
        int found = axis.BinarySearch(value);
        if (found >= 0)
            return found;
        int above = ~found;
        return above == axis.Length || (above > 0 && value - axis[above - 1] < axis[above] - value) ? above - 1 : above;
    }
}
