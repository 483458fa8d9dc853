using static Spired.Reports.Numbers;

namespace Spired.Reports;

/// <summary>The model in a reader's words.</summary>
internal static class Wording
{
    public const string Singular = "singular";

    public static string Of(DesignMethod method) => DesignMethods.Of(method).Title;

    public static string OrSingular(double? figure) => figure is null ? Singular : Short(figure);

    public static string RfField(double nominalHz) => $"RF field (Hz) for a nominal {Short(nominalHz, 5)} Hz";

    public static string Counted(int count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Range(double from, double to, int digits = 3) =>
        from == to ? Short(from, digits) : $"{Short(from, digits)} to {Short(to, digits)}";

    public static IEnumerable<(string, string)> Settings(Problem problem)
    {
        (Grid grid, PulseLimits limits) = (problem.Grid, problem.Limits);
        return
        [
            ("RF scale error α", $"{Range(grid.Alpha[0], grid.Alpha[^1], 6)}, {Counted(grid.Alpha.Length, "point")}"),
            ("Offset Δ", $"{Range(grid.OffsetHz[0], grid.OffsetHz[^1], 6)} Hz, {Counted(grid.OffsetHz.Length, "point")}"),
            ("Maximum amplitude", $"{Short(limits.MaxAmplitudeHz, 6)} Hz, {limits.Bound.ToString().ToLowerInvariant()} bound"),
            ("Maximum duration", $"{Short(limits.MaxDurationS, 6)} s"),
            ("Relaxation", problem.Relaxation is { } times ? $"T1 = {Short(times.T1S, 6)} s, T2 = {Short(times.T2S, 6)} s" : "none"),
        ];
    }
}
