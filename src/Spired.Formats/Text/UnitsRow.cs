namespace Spired.Formats;

/// <summary>A row of units under a table's header, as Origin and lab notebooks write it. Its units must be those of the columns.</summary>
internal sealed class UnitsRow(int line, List<string> cells)
{
    private static readonly string[] Seconds = ["s", "sec", "second", "seconds"], Hertz = ["hz", "hertz", "cps"];

    /// <summary>Units that would scale a pure number.</summary>
    private static readonly string[] Scaled = ["%", "percent", "ppm", "db", "deg", "rad"];

    private static readonly string[] Known =
    [
        .. Seconds, .. Hertz, .. Scaled, "khz", "mhz", "rads", "ms", "us", "µs", "μs", "ns", "v", "mv", "au", "arb", "arbu", "arbunits",
        "counts", "index", "number", "no", "none", "unitless", "dimensionless", "fraction", "relative", "m0",
    ];

    /// <summary>The row, if these cells hold units and no data: no number but 1, and a known unit, a bracket, or dashes alone.</summary>
    public static UnitsRow? TryParse(int line, List<string> cells) =>
        cells.Count > 0 && cells.TrueForAll(cell => cell == "1" || !TypedNumber.TryParse(cell, out _))
        && (cells.Exists(cell => Known.Contains(TypedText.Key(cell)) || cell is ['[', .., ']'] or ['(', .., ')'])
            || cells.TrueForAll(cell => cell.Trim('-', '=').Length == 0))
            ? new UnitsRow(line, cells)
            : null;

    /// <summary>The header, where a name and the unit under it together make one of the wanted keys, as "offset" and "Hz" do.</summary>
    public List<string> Complete(List<string> header, string[] keys) => [.. header.Select((name, column) =>
        column < cells.Count && !keys.Contains(TypedText.Key(name)) && keys.Contains(TypedText.Key(name + cells[column]))
            ? $"{name} {cells[column]}"
            : name)];

    /// <summary>Refuses a unit other than the one in the column's name.</summary>
    public void Check(int column, string name)
    {
        string unit = column < cells.Count ? TypedText.Key(cells[column]) : "";
        (bool fits, string wanted) = name.Split('_')[^1] switch
        {
            "hz" => (Hertz.Contains(unit), "Hz"),
            "s" => (Seconds.Contains(unit), "seconds"),
            "alpha" or "x" or "y" or "sigma" => (!Scaled.Contains(unit), "plain numbers"),
            _ => (true, ""),
        };
        if (!fits && unit.Length > 0)
            throw new InputException($"Line {line} gives {name} in {TypedText.Quote(cells[column])}, but it must be in {wanted}.");
    }
}
