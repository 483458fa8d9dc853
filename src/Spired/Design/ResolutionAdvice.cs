using System.Collections.Immutable;
using static System.FormattableString;

namespace Spired;

/// <summary>
/// Which axis of the grid is finer than the pulses can resolve. Two neighbouring points can be told apart once their spins drift a
/// good part of a turn apart: by δΔ·t for a step δΔ in offset, and by δα·u·t for a step δα.
/// </summary>
internal sealed class ResolutionAdvice(Design design, double wantedTurns)
{
    /// <summary>
    /// The drift that a well-conditioned design needs, in turns. Fourier's limit is ½; a constant pulse needs more, because its
    /// one frequency mixes α with the offset.
    /// </summary>
    public const double CompositeTurns = 0.65, ConstantTurns = 1.3;

    /// <summary>Little signal is left after this many T2, however long the pulse.</summary>
    private const double DecayTimes = 2;

    private readonly Grid grid = design.Problem.Grid;
    private readonly PulseLimits limits = design.Problem.Limits;
    private readonly double lifeS = DecayTimes * (design.Problem.Relaxation?.T2S ?? double.PositiveInfinity);

    private double PulseS => Math.Min(limits.MaxDurationS, lifeS);

    public Warning[] Findings() => [.. new[] { Offsets(), Alpha() }.OfType<Warning>()];

    private static double Step(ImmutableArray<double> axis) =>
        axis.Length == 1 ? double.PositiveInfinity : axis.Zip(axis.Skip(1), (low, high) => high - low).Min();

    private static int Resolved(ImmutableArray<double> axis, double share) => 1 + (int)((axis[^1] - axis[0]) * share / Step(axis));

    private static string Coarser(int points, string one, string several) =>
        points == 1 ? $"Use a grid with a single {one}." : Invariant($"Use a grid of at most {points} {several} over this range.");

    private Warning? Offsets()
    {
        double stepHz = Step(grid.OffsetHz), readoutS = design.Shots.Max(shot => shot.ReadoutS.Max());
        double share = stepHz * Math.Min(PulseS + readoutS, lifeS) / wantedTurns;
        if (share >= 1)
            return null;
        int points = Resolved(grid.OffsetHz, share);
        double neededS = wantedTurns / stepHz - readoutS;
        return new Warning("offsets_unresolved",
            Invariant($"Offsets {stepHz:G3} Hz apart are beyond the resolution of these pulses. ")
            + $"{Coarser(points, "offset", "offsets")} {Longer(neededS, readoutS)}",
            ("step_hz", stepHz), ("resolved_points", points), ("needed_duration_s", neededS));
    }

    private Warning? Alpha()
    {
        double step = Step(grid.Alpha), share = step * limits.MaxFieldHz * PulseS / wantedTurns;
        if (share >= 1)
            return null;
        int points = Resolved(grid.Alpha, share);
        double neededHz = limits.MaxAmplitudeHz / share, neededS = PulseS / share;
        return new Warning("alpha_unresolved",
            Invariant($"Values of alpha {step:G3} apart are beyond the resolution of these pulses. ")
            + Invariant($"{Coarser(points, "value of alpha", "values of alpha")} Or raise the amplitude to {neededHz:F0} Hz ")
            + Invariant($"(um = {PaperUnits.FromHz(neededHz):G3} in the paper's units). {Longer(neededS, readoutS: 0)}"),
            ("step", step), ("resolved_points", points), ("needed_amplitude_hz", neededHz), ("needed_duration_s", neededS));
    }

    private string Longer(double neededS, double readoutS) => neededS + readoutS > lifeS
        ? "Longer pulses would not help, because the signal decays first."
        : Invariant($"Or lengthen the pulses to {neededS:G2} s (tf = {PaperUnits.FromSeconds(neededS):G3} in the paper's units).");
}
