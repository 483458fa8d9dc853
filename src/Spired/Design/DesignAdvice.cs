using System.Collections.Immutable;
using static System.FormattableString;

namespace Spired;

/// <summary>
/// Why a design is weak, and what to change. Two neighbouring points can be told apart once their spins drift a good part
/// of a turn apart: by δΔ·t for a step δΔ in offset, and by δα·u·t for a step δα.
/// </summary>
internal static class DesignAdvice
{
    /// <summary>
    /// The drift that a well-conditioned design needs, in turns. Fourier's limit is ½; a constant pulse needs more, because its
    /// one frequency mixes α with the offset.
    /// </summary>
    private const double CompositeTurns = 0.65, ConstantTurns = 1.3;

    /// <summary>A noise gain this many times its limit is worth a word.</summary>
    private const double Weak = 10;

    public static IEnumerable<string> For(Design design, int rank, double? gain, double gainLimit, bool illPosed)
    {
        if (!illPosed && gain < Weak * gainLimit)
            return [];
        int points = design.Problem.Grid.Count;
        bool mixes = design.Shots.All(shot => shot.Segments.Length == 1)
            && design.Problem.Grid is { Alpha.Length: > 1, OffsetHz.Length: > 1 };
        List<string> advice =
        [
            gain is null ? Invariant($"The problem is ill-posed: W is singular, with rank {rank} for {points} grid points.")
            : illPosed ? Invariant(
                $"The problem is ill-posed: W is nearly singular, and least squares amplifies noise {gain:G2} times.")
            : Invariant($"The noise gain is {gain / gainLimit:G2} times its limit."),
        ];
        if (2 * design.Readings < points)
        {
            advice.Add(Invariant(
                $"{design.Readings} readings give fewer numbers than there are grid points. Take at least {(points + 1) / 2} ")
                + "(more shots, or a readout), use a coarser grid, or rely on the regularized solver's smoothness.");
        }
        string[] beyond = [.. BeyondResolution(design, mixes && illPosed ? ConstantTurns : CompositeTurns)];
        advice.AddRange(beyond);
        if (mixes)
            advice.Add("Constant pulses mix alpha with the offset. Optimal pulses of 4 segments resolve about twice as finely within the same limits.");
        else if (beyond.Length == 0 && 2 * design.Readings >= points)
            advice.Add("The limits allow this grid. More shots or segments, chosen by the optimal method, would do better.");
        return advice;
    }

    /// <summary>
    /// Pulses that resolve more than the grid does answer to where a spin lies within its cell, and a design for the grid points
    /// is blind to that. It shows as a large error for spins anywhere in their cells. Past half the prior's own spread, field
    /// maps come back with a tenth of their mass misplaced or more.
    /// </summary>
    public static string? OffGrid(Design design, Engine engine)
    {
        const int Refine = 3;
        const double LowNoise = 1e-3, TooMuch = 0.5, AffordableFlops = 3e11;
        Grid grid = design.Problem.Grid;
        double rows = 2.0 * design.Readings, points = Refine * Refine * grid.Count;
        if (rows < grid.Count || rows * points * Math.Min(rows, points) > AffordableFlops || 4 * rows * points > MemoryBudget.Doubles)
            return null;
        var prior = new SmoothPrior(grid, Refine);
        return Math.Sqrt(Criterion.ExpectedSquaredError(design, prior, LowNoise, engine.Workers) / prior.Variance) <= TooMuch ? null
            : "These shots suit spins on the grid points only: their signals change so fast within a cell that a real sample can come "
                + "back with much of its mass misplaced. Design with --method optimal --noise SIGMA --refine 3, or for a finer grid.";
    }

    private static IEnumerable<string> BeyondResolution(Design design, double wantedTurns)
    {
        var (grid, limits) = (design.Problem.Grid, design.Problem.Limits);

        // Little signal is left after two decay times, however long the pulse.
        double lifeS = 2 * (design.Problem.Relaxation?.T2S ?? double.PositiveInfinity), pulseS = Math.Min(limits.MaxDurationS, lifeS);
        string Longer(double neededS) => neededS > lifeS
            ? "A longer t_f would not help, because the signal decays first."
            : Invariant($"Or raise t_f to {neededS:G2} s (tf = {PaperUnits.FromSeconds(neededS):G2} in the paper's units).");

        double readoutS = design.Shots.Max(shot => shot.ReadoutS.Max());
        double offsetShare = Step(grid.OffsetHz) * Math.Min(pulseS + readoutS, lifeS) / wantedTurns;
        if (offsetShare < 1)
        {
            yield return Invariant($"Offsets {Step(grid.OffsetHz):G3} Hz apart are beyond the resolution of these pulses. ")
                + Invariant($"Use a grid of at most {Resolved(grid.OffsetHz, offsetShare)} offsets over this range. ")
                + Longer(wantedTurns / Step(grid.OffsetHz) - readoutS);
        }
        double alphaShare = Step(grid.Alpha) * limits.MaxFieldHz * pulseS / wantedTurns;
        if (alphaShare < 1)
        {
            double neededHz = limits.MaxAmplitudeHz / alphaShare;
            yield return Invariant($"Values of alpha {Step(grid.Alpha):G3} apart are beyond the resolution of these pulses. ")
                + Invariant($"Use a grid of at most {Resolved(grid.Alpha, alphaShare)} values of alpha over this range, ")
                + Invariant($"or raise u_m to {neededHz:F0} Hz (um = {PaperUnits.FromHz(neededHz):G3}). ") + Longer(pulseS / alphaShare);
        }
    }

    private static double Step(ImmutableArray<double> axis) =>
        axis.Length == 1 ? double.PositiveInfinity : axis.Zip(axis.Skip(1), (low, high) => high - low).Min();

    private static int Resolved(ImmutableArray<double> axis, double share) => 1 + (int)((axis[^1] - axis[0]) * share / Step(axis));
}
