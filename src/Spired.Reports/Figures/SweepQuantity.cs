namespace Spired.Reports;

/// <summary>The median and the range of some values, in which infinity stands for a singular design.</summary>
internal readonly record struct Spread(double Median, double Min, double Max)
{
    public static Spread? Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0
            ? null
            : new Spread((sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2, sorted[0], sorted[^1]);
    }
}

/// <summary>A figure of merit that a study's report tabulates and maps.</summary>
internal sealed record SweepQuantity(string Title, string FileName, bool Logarithmic, Func<CellResult, double?> Value)
{
    public static SweepQuantity Shots { get; } = new("Shots", "shots", Logarithmic: false, result => result.Shots);

    /// <summary>Only designs for real samples have it.</summary>
    public static SweepQuantity MisplacedMass { get; } =
        new("Misplaced mass (%)", "misplaced-mass", Logarithmic: false, result => 100 * result.MisplacedMass);

    /// <summary>Those that every design has.</summary>
    public static IReadOnlyList<SweepQuantity> All { get; } =
    [
        Shots,
        new("Condition number", "condition-number", Logarithmic: true, result => result.ConditionNumber),
        new("Noise gain", "noise-gain", Logarithmic: true, result => result.NoiseGain),
    ];

    public Spread? Over(IEnumerable<CellResult> results) =>
        Spread.Of(results.Where(result => result.Status == CellStatus.Done).Select(result => Value(result) ?? double.PositiveInfinity));

    /// <summary>The median over these results, or why there is none.</summary>
    public string Median(IEnumerable<CellResult> results, int digits) => Over(results) is { } spread
        ? Text(spread.Median, digits)
        : results.Any(result => result.Status == CellStatus.Failed) ? "failed" : "missing";

    public string MedianAndRange(IEnumerable<CellResult> results) =>
        Median(results, 3)
            + (Over(results) is { } spread && spread.Min < spread.Max ? $" ({Text(spread.Min, 3)} to {Text(spread.Max, 3)})" : "");

    /// <summary>A count keeps all its digits.</summary>
    private string Text(double value, int digits) =>
        double.IsFinite(value) ? Numbers.Short(value, this == Shots ? 9 : digits) : Wording.Singular;
}
