using System.Collections.Immutable;

namespace Spired;

/// <summary>A figure with its 95% interval. Only the regularized solver gives intervals.</summary>
/// <param name="Value">The figure.</param>
/// <param name="Lower">The interval's lower end, or null.</param>
/// <param name="Upper">The interval's upper end, or null.</param>
public readonly record struct Estimate(double Value, double? Lower = null, double? Upper = null);

/// <summary>The distribution of α, or of the offset, whatever the other is.</summary>
public sealed class AxisSummary
{
    internal AxisSummary()
    {
    }

    /// <summary>The mean.</summary>
    public Estimate Mean { get; internal init; }

    /// <summary>The median, which misfit at the grid's edges moves far less than it does the mean.</summary>
    public Estimate Median { get; internal init; }

    /// <summary>The standard deviation.</summary>
    public Estimate Width { get; internal init; }

    /// <summary>The lower end of the central 68% range: the 16th percentile.</summary>
    public Estimate Low68 { get; internal init; }

    /// <summary>The upper end of the central 68% range: the 84th percentile.</summary>
    public Estimate High68 { get; internal init; }

    /// <summary>Half the central 68% range, which for a Gaussian is its standard deviation.</summary>
    public Estimate HalfRange68 { get; internal init; }

    /// <summary>The mass at each point of this axis of the design's grid, as a share of all that lies within the grid.</summary>
    public ImmutableArray<Estimate> Marginal { get; internal init; }

    /// <summary>The mass in each cell of this axis, as far as the solver widened it.</summary>
    internal double[] WholeMarginal { get; init; } = [];

    /// <summary>Whether the bulk of the mass is no wider than a step of the fine grid, so that the widths are only upper limits.</summary>
    internal bool IsUnresolved { get; init; }
}
