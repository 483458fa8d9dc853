using System.Collections.Immutable;
using Spired.Kernels;

namespace Spired;

/// <summary>An experiment as far as it is settled: shots that are known, and a number of new ones that share a readout.</summary>
internal sealed record ShotPlan(Problem Problem, ImmutableArray<Shot> Known, int NewShots, double[] ReadoutS)
{
    public int KnownRows => 2 * Known.Sum(shot => shot.ReadoutS.Length);

    public int NewRows => 2 * NewShots * ReadoutS.Length;

    public int Rows => KnownRows + NewRows;

    /// <summary>The most turns by which any response can oscillate per unit of α: the largest area of a pulse.</summary>
    public double AlphaBand => Known.Select(shot => shot.Segments.Sum(segment => segment.FieldHz * segment.DurationS))
        .Append(NewShots == 0 ? 0 : Problem.Limits.MaxFieldHz * Problem.Limits.MaxDurationS).Max();

    /// <summary>The same per Hz of offset: the longest time from a pulse's start to a reading.</summary>
    public double OffsetBandS => Known.Select(shot => shot.DurationS + shot.ReadoutS.Max())
        .Append(NewShots == 0 ? 0 : Problem.Limits.MaxDurationS + ReadoutS.Max()).Max();

    /// <summary>The new shots of a plan that has none.</summary>
    public static ShotBatch NoShots { get; } = new([], [], []);

    public static ShotPlan Of(Design design) => new(design.Problem, design.Shots, NewShots: 0, ReadoutS: [0]);

    public static ShotPlan Of(Problem problem, DesignOptions options, int shots) =>
        new(problem, options.Extend?.Shots ?? [], shots, options.ReadoutTimes());

    public Ensemble Spins(Grid grid) => Response.Spins(grid, Problem.Relaxation);

    /// <summary>
    /// Whether a Gram matrix of the signals would drown the prior in its rounding. A reading's variance is at most that of the total
    /// mass. While they sum to less than 1e13 times that of the noise, the prior keeps three digits.
    /// </summary>
    public bool NeedsQr(SmoothPrior prior, double noise) => Rows / 2 * prior.MassVariance > 1e13 * noise * noise;
}
