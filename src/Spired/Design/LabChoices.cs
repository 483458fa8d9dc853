using Spired.Numerics;

namespace Spired;

/// <summary>Options that suit a real sample, whose spins lie between the grid points and whose signals are noisy.</summary>
public static class LabChoices
{
    /// <summary>Four segments tell α from the offset. Eight gain another tenth, for twice the work.</summary>
    private const int Segments = 4;

    /// <summary>
    /// From one reading to the next, the two ends of the offset range drift this many turns apart. A whole turn would alias.
    /// </summary>
    private const double TurnsPerDwell = 0.6;

    /// <summary>The same for the outer cells' edges, which matters where there are only a few offsets.</summary>
    private const double MostTurnsPerDwell = 0.7;

    /// <summary>
    /// With this many readings for each offset, neighbouring offsets drift a turn and a half apart, which resolves a cell's parts.
    /// </summary>
    private const double ReadingsPerOffset = 2.4;

    /// <summary>The readout ends within this many T2, when a fifth of the signal is left.</summary>
    private const double DecayTimes = 1.5;

    /// <summary>
    /// The most fine points, for cells split in three and in two along each axis. Each keeps a design to minutes on a laptop.
    /// </summary>
    private static readonly (int Refine, int MostPoints)[] Refinements = [(3, 4000), (2, 8000)];

    /// <summary>
    /// The options with segments, readout, noise and refinement chosen from the problem, as far as the method goes by them and they
    /// are not stated. A readout or a noise that the options hold counts as stated.
    /// </summary>
    /// <param name="problem">What is to be measured.</param>
    /// <param name="options">The options so far.</param>
    /// <param name="stated">Which of segments, readout and refinement to leave as they are, even at their defaults.</param>
    public static DesignOptions Complete(Problem problem, DesignOptions options, DesignOption stated = DesignOption.None)
    {
        bool IsOpen(DesignOption option) => options.Method.Uses(option) && !stated.HasFlag(option);
        return options with
        {
            Segments = IsOpen(DesignOption.Segments) && options.Segments == 1 ? SegmentsFor(problem, options.RasterS) : options.Segments,
            Readout = options.Readout ?? (IsOpen(DesignOption.Readout) ? ReadoutFor(problem, options.RasterS) : null),
            Noise = options.Noise ?? DesignQuality.UsualNoise,
            Refine = IsOpen(DesignOption.Refine) && options.Refine == 1 ? RefineFor(problem.Grid) : options.Refine,
        };
    }

    private static int SegmentsFor(Problem problem, double? rasterS) =>
        rasterS > 0 ? (int)Math.Clamp(problem.Limits.MaxDurationS / rasterS.Value, 1, Segments) : Segments;

    /// <summary>None where there is one offset, or where the signal is gone before a second reading.</summary>
    private static Readout? ReadoutFor(Problem problem, double? rasterS)
    {
        var offsets = problem.Grid.OffsetHz;
        if (offsets.Length == 1)
            return null;
        double[] edges = Grid.Edges(offsets);
        double dwellS = Rounded(Math.Min(TurnsPerDwell / (offsets[^1] - offsets[0]), MostTurnsPerDwell / (edges[^1] - edges[0])), rasterS);
        double lifeS = DecayTimes * problem.Relaxation?.T2S ?? double.PositiveInfinity;
        int count = (int)Math.Min(Math.Round(ReadingsPerOffset * offsets.Length), 1 + lifeS / dwellS);
        return count > 1 ? new Readout(count, dwellS) : null;
    }

    /// <summary>To two digits, as one would type it, and then to a whole number of the raster's steps.</summary>
    private static double Rounded(double dwellS, double? rasterS)
    {
        double typed = Digits.Rounded(dwellS, 2);
        return rasterS is > 0 and double stepS && Math.Max(1, Math.Round(typed / stepS)) * stepS is var stepped
            && Math.Abs(stepped - typed) > 1e-9 * typed ? stepped : typed;
    }

    private static int RefineFor(Grid grid) => Refinements
        .Where(choice => grid.Refine(choice.Refine, choice.Refine).Count <= choice.MostPoints)
        .Select(choice => choice.Refine).FirstOrDefault(1);
}
