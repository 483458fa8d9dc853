using Spired.Kernels;

namespace Spired.Formats;

/// <summary>How a design as played differs from the design as made.</summary>
public sealed class ExportCost
{
    private ExportCost(DesignQuality before) => Before = After = before;

    /// <summary>The largest change of a segment's duration, in seconds.</summary>
    public double MaxDurationChangeS { get; private init; }

    /// <summary>The largest change of a reading's time, in seconds.</summary>
    public double MaxReadoutShiftS { get; private init; }

    /// <summary>The largest change of the signal of any one spin on the grid, from the rounding of the pulses alone.</summary>
    public double RoundingSignalChange { get; private init; }

    /// <summary>The same with the readings' shifts too.</summary>
    public double MaxSignalChange { get; private init; }

    /// <summary>The quality of the design as made.</summary>
    public DesignQuality Before { get; }

    /// <summary>The quality of the design as played.</summary>
    public DesignQuality After { get; private init; }

    internal static ExportCost Of(Design design, Design played, CancellationToken cancellation = default)
    {
        var pairs = design.Shots.Zip(played.Shots).ToArray();
        double duration =
            pairs.Max(pair => pair.First.Segments.Zip(pair.Second.Segments, (a, b) => Math.Abs(a.DurationS - b.DurationS)).Max());
        double shift = pairs.Max(pair => pair.First.ReadoutS.Zip(pair.Second.ReadoutS, (a, b) => Math.Abs(a - b)).Max());
        DesignQuality before = Inspector.Assess(design, cancellation: cancellation);
        return duration == 0 && shift == 0 ? new ExportCost(before) : new ExportCost(before)
        {
            MaxDurationChangeS = duration,
            MaxReadoutShiftS = shift,
            RoundingSignalChange = SignalChange(design, Raster.WithReadoutOf(design, played)),
            MaxSignalChange = SignalChange(design, played),
            After = Inspector.Assess(played, cancellation: cancellation),
        };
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
