using static Spired.Reports.Numbers;

namespace Spired.Reports;

/// <summary>A parameter that a study may vary.</summary>
internal sealed record SweepAxis(string Name, Func<StudyCell, string> Label, Func<StudyCell, double> Order, string? Unit = null)
{
    public static SweepAxis Tf { get; } = Numeric("t_f", cell => cell.Tf, "10 ms");

    public static SweepAxis Delta1 { get; } = Numeric("Δ_1", cell => cell.Delta1, "100 Hz");

    public static SweepAxis Um { get; } = Numeric("u_m", cell => cell.Um, "100 rad/s");

    public static SweepAxis Budget { get; } = new(
        "Shot budget", cell => cell.ShotBudget is { } shots ? Whole(shots) : "none", cell => cell.ShotBudget ?? 0);

    public static SweepAxis Segments { get; } = Numeric("Segments", cell => cell.Segments);

    public static SweepAxis Grid { get; } = new(
        "Grid", cell => $"{Whole(cell.AlphaPoints)}×{Whole(cell.OffsetPoints)}", cell => cell.Points);

    /// <summary>In the order in which they are chosen for the axes of a map.</summary>
    public static SweepAxis[] All { get; } = [Tf, Delta1, Um, Budget, Segments, Grid];

    public string Title => Unit is null ? Name : $"{Name} ({Unit})";

    /// <summary>Its distinct values among these results, in ascending order.</summary>
    public string[] Labels(IEnumerable<CellResult> results) =>
        [.. results.Select(result => result.Cell).OrderBy(Order).Select(Label).Distinct()];

    /// <summary>Whether any one method has several values of it.</summary>
    public bool Varies(IEnumerable<CellResult> results) =>
        results.GroupBy(result => result.Cell.Method).Any(method => Labels(method).Length > 1);

    public string Setting(StudyCell cell) => $"{Name} = {Label(cell)}";

    /// <summary>A cell's method, with the budget and segments that set it apart from the plain one.</summary>
    public static string Variant(StudyCell cell) => Wording.Of(cell.Method)
        + (cell.ShotBudget is { } shots ? $", {Wording.Counted(shots, "shot")}" : "")
        + (cell.Segments > 1 ? $", {Wording.Counted(cell.Segments, "segment")}" : "");

    // Results are grouped by label, so it must keep the digits that tell close values apart.
    private static SweepAxis Numeric(string name, Func<StudyCell, double> value, string? unit = null) =>
        new(name, cell => Minus(value(cell), "R"), value, unit);
}
