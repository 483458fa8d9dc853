using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>A design's figures, as rows of a name and a value.</summary>
internal static class DesignText
{
    public const string Singular = "singular";

    public static List<string[]> Figures(string method, Design design, DesignQuality quality)
    {
        var (grid, limits) = (design.Problem.Grid, design.Problem.Limits);
        List<string[]> rows =
        [
            ["Method", method],
            ["Grid", $"{grid.Alpha.Length}x{grid.OffsetHz.Length}, alpha {Span(grid.Alpha)}, offset {Span(grid.OffsetHz)} Hz"],
            ["Limits", $"{Figure(limits.MaxAmplitudeHz, 5)} Hz ({Word(limits.Bound)}), {Figure(limits.MaxDurationS, 5)} s"],
            ["Shots", Shots(design)],
            ["Rank", $"{quality.Rank} of {grid.Count}"],
            ["Condition number", Figure(quality.ConditionNumber, absent: Singular)],
            ["Noise gain", $"{Figure(quality.NoiseGain, absent: Singular)} (limit sqrt(K/R) = {Figure(quality.NoiseGainLimit)})"],
        ];
        if (design.Problem.Relaxation is { } relaxation)
            rows.Insert(3, ["Relaxation", $"T1 {Time(relaxation.T1S)}, T2 {Time(relaxation.T2S)}"]);
        if (quality.ExpectedError is not null)
            rows.Add(["Expected error",
                $"{Figure(quality.ExpectedError)} at noise {Figure(quality.Noise)}, for a smooth distribution on the grid points"]);
        return rows;
    }

    public static string Shots(Design design) =>
        design.Readings == design.Shots.Length ? $"{design.Readings}" : $"{design.Shots.Length}, with {design.Readings} readings";

    private static string Time(double seconds) => double.IsFinite(seconds) ? $"{Figure(seconds, 5)} s" : "infinite";

    private static string Span(IList<double> axis) =>
        axis.Count == 1 ? Figure(axis[0], 5) : $"{Figure(axis[0], 5)} to {Figure(axis[^1], 5)}";
}
