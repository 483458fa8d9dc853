namespace Spired;

/// <summary>
/// The study by which GPUs are timed and estimated: GRA and OGRA on 20 × 20 and on 40 × 40 points, each for 60 combinations of
/// t_f, Δ1 and the seed, which makes 240 cells.
/// </summary>
internal static class ReferenceStudy
{
    public const int CellsInAPart = 60;

    /// <summary>Its four parts, cheapest first. The cells of a part run in lock-step.</summary>
    public static IReadOnlyList<(DesignMethod Method, int Side)> Parts { get; } =
        [(DesignMethod.Gra, 20), (DesignMethod.Ogra, 20), (DesignMethod.Gra, 40), (DesignMethod.Ogra, 40)];

    /// <summary>The cells of a part. Pulses grow with the grid, as they must to resolve it: the first has t_f = 32 on 20 × 20.</summary>
    public static IEnumerable<StudyJob> Jobs(DesignMethod method, int side) =>
        from seed in Enumerable.Range(1, 4)
        from delta1 in (double[])[0.4, 0.5, 0.6]
        from tfPerPoint in (double[])[1.6, 1.8, 2, 2.2, 2.4]
        select new StudyJob(PaperUnits.Problem(side, side, um: 10, tfPerPoint * side, delta0: 4 * Math.PI, delta1),
            new DesignOptions { Method = method, Seed = seed });
}
