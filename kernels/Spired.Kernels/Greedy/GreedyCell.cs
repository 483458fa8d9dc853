namespace Spired.Kernels;

/// <summary>What the cells of a batch have in common.</summary>
/// <param name="IsOrdered">Whether the elements are taken in their given order, as in GRA, or picked, as in OGRA.</param>
/// <param name="Points">The spins.</param>
/// <param name="Elements">The basis functions.</param>
/// <param name="IsCanonical">Whether each function is one spin.</param>
/// <param name="Relaxes">Whether the spins relax.</param>
internal sealed record CellShape(bool IsOrdered, int Points, int Elements, bool IsCanonical, bool Relaxes)
{
    /// <summary>The objective's local maxima grow in number with the grid that the pulses must resolve: two candidates a point.</summary>
    public int Lines { get; init; } = Math.Clamp(2 * Points / Candidates.Durations, 32, 128) / Simd.Group * Simd.Group;

    /// <summary>The best candidates that a discriminatory step polishes. GRA's noise gain is no better with 256.</summary>
    public int Climbs { get; init; } = 8;

    /// <summary>
    /// Every so many steps the screen is computed afresh, on new candidates. For OGRA that clears its rounding errors, and gives a
    /// resumed run a place to start. It costs K times an update's arithmetic, so larger grids do it more rarely.
    /// </summary>
    public int RefreshPeriod { get; init; } = IsOrdered ? 1 : Math.Max(64, Points / 8);

    /// <summary>The length of a row of signals.</summary>
    public int SignalColumns => 2 * Lines * Candidates.Durations;
}

/// <summary>One design by GRA or OGRA, as a back end takes it.</summary>
/// <param name="Shape">What it must share with the others of its batch.</param>
/// <param name="Spins">The grid.</param>
/// <param name="Rules">Its limits and tolerances.</param>
/// <param name="Shifts">For each of the shape's refresh periods, the two numbers that pick a set of <see cref="Candidates"/>.</param>
internal sealed record GreedyCell(CellShape Shape, Ensemble Spins, CellRules Rules, (double Field, double Duration)[] Shifts)
{
    /// <summary>A row per basis function, or null for the canonical basis.</summary>
    public Matrix? Functions { get; init; }

    /// <summary>The steps before <see cref="CellRules.FirstLiveStep"/>, from an earlier run. They are followed without a search.</summary>
    public GreedyStep[] Replayed { get; init; } = [];

    /// <summary>A fitting step to use in place of the back end's. Only the CPU can.</summary>
    public Func<CpuFit>? OwnFit { get; init; }

    public Candidates CandidatesFor(int step)
    {
        var (field, duration) = Shifts[step / Shape.RefreshPeriod];
        return new Candidates(Shape.Lines, Rules.Limit, field, duration);
    }

    public double[] SquaredLengths() => [.. Enumerable.Range(0, Shape.Elements)
        .Select(element => Functions is Matrix functions ? Vectors.Dot(functions.Row(element), functions.Row(element)) : 1)];
}
