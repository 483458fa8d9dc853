namespace Spired;

/// <summary>What is to be measured, and with what: a grid, the admissible pulses and the sample's relaxation.</summary>
public sealed class Problem
{
    /// <summary>A problem from its parts.</summary>
    /// <exception cref="InputException">The grid is too large, or holds an α at which no RF reaches the spin.</exception>
    public Problem(Grid grid, PulseLimits limits, Relaxation? relaxation = null)
    {
        Grid.CheckSize(grid.Alpha.Length, grid.OffsetHz.Length);
        InputException.ThrowIf(grid.Alpha[0] <= -1,
            $"alpha must be above -1, where the RF field (1 + alpha)·u vanishes, but the grid reaches {grid.Alpha[0]}.");
        (Grid, Limits, Relaxation) = (grid, limits, relaxation);
        CheckRotation(limits.MaxFieldHz, limits.MaxDurationS, "The longest pulse");
    }

    /// <summary>The paper's example: 10 × 10 points, α in ±0.2, 200 ± 20 Hz, 159.15 Hz and 160 ms.</summary>
    public static Problem Test1 { get; } = PaperUnits.Problem(10, 10, um: 10, tf: 16, delta0: 4 * Math.PI, delta1: 0.2);

    /// <summary><see cref="Test1"/> with pulses along x alone.</summary>
    public static Problem Test2 { get; } = PaperUnits.Problem(10, 10, um: 10, tf: 16, delta0: 4 * Math.PI, delta1: 0.2, AmplitudeBound.X);

    /// <summary>α alone: 30 points at an offset of 5 Hz, with the limits of <see cref="Test1"/>.</summary>
    public static Problem Test3 { get; } = PaperUnits.Problem(30, 1, um: 10, tf: 16, delta0: Math.PI / 10, delta1: 0);

    /// <summary>The points on which the distribution is sought.</summary>
    public Grid Grid { get; }

    /// <summary>The admissible pulses.</summary>
    public PulseLimits Limits { get; }

    /// <summary>The sample's relaxation, or null for none.</summary>
    public Relaxation? Relaxation { get; }

    /// <summary>Refuses rotations so long that a double no longer holds their angle to 1e-6 rad: nearly always a slip of units.</summary>
    internal void CheckRotation(double fieldHz, double durationS, string what)
    {
        const double MaxTurns = 1e9;
        double offsetHz = Math.Max(-Grid.OffsetHz[0], Grid.OffsetHz[^1]);
        double turns = double.Hypot((1 + Grid.Alpha[^1]) * fieldHz, offsetHz) * durationS;
        InputException.ThrowIf(!(turns <= MaxTurns),
            $"{what} would turn a spin {turns:G3} times, and the limit is {MaxTurns:G3}. Check the units: Hz and seconds.");
    }
}
