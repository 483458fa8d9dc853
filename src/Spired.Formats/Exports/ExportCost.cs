using Spired.Kernels;

namespace Spired.Formats;

/// <summary>How a design as played differs from the design as made.</summary>
internal sealed record ExportCost(
    double MaxDurationChangeS, double MaxReadoutShiftS, double RoundingSignalChange, double MaxSignalChange, DesignQuality Before,
    DesignQuality After)
{
    /// <summary>
    /// The signal changes are the largest of any one spin on the grid: from the pulses alone, and with the readings' shifts too.
    /// </summary>
    public static ExportCost Of(Design design, Design played, CancellationToken cancellation = default)
    {
        var pairs = design.Shots.Zip(played.Shots).ToArray();
        double duration =
            pairs.Max(pair => pair.First.Segments.Zip(pair.Second.Segments, (a, b) => Math.Abs(a.DurationS - b.DurationS)).Max());
        double shift = pairs.Max(pair => pair.First.ReadoutS.Zip(pair.Second.ReadoutS, (a, b) => Math.Abs(a - b)).Max());
        DesignQuality before = Inspector.Assess(design, cancellation: cancellation);
        if (duration == 0 && shift == 0)
            return new ExportCost(0, 0, 0, 0, before, before);
        var rounded = new Design(design.Problem, pairs.Select(pair => new Shot(pair.Second.Segments, pair.First.ReadoutS)));
        return new ExportCost(
            duration, shift, SignalChange(design, rounded), SignalChange(design, played), before,
            Inspector.Assess(played, cancellation: cancellation));
    }

    private static double SignalChange(Design design, Design changed)
    {
        Matrix a = Response.Of(design, design.Problem.Grid, Engine.Cpu()), b = Response.Of(changed, design.Problem.Grid, Engine.Cpu());
        double most = 0;
        for (int x = 0; x < a.Rows; x += 2)
        {
            for (int point = 0; point < a.Columns; point++)
                most = Math.Max(most, double.Hypot(a[x, point] - b[x, point], a[x + 1, point] - b[x + 1, point]));
        }
        return most;
    }
}
