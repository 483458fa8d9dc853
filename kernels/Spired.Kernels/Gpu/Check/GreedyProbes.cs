namespace Spired.Kernels;

/// <summary>
/// The first steps of some greedy designs, as probes. A climb may end elsewhere on a device that rounds differently, and all later
/// steps would then differ. So the reference is made to follow the device's steps, and is asked only what it finds in the next one.
/// </summary>
/// <param name="spins">The grid.</param>
/// <param name="functions">A few basis functions.</param>
/// <param name="limit">The strongest field and the longest duration.</param>
/// <param name="candidates">How many are screened.</param>
/// <param name="climbs">How many are polished.</param>
internal sealed class GreedyProbes(Ensemble spins, Matrix functions, Pulse limit, int candidates, int climbs)
{
    /// <summary>Enough for OGRA to take pulses on a screen with a backlog, on one that was written back, and on a fresh one.</summary>
    private const int Steps = 11, RefreshPeriod = 9;

    /// <summary>So much damping that rounding errors are not amplified, and a tol2 that its leak stays below.</summary>
    private const double TolSvd = 1e-2, Tol2 = 1e-2;

    /// <summary>Under such short pulses every climb ends on a summit, whose height does not depend on how the way up was rounded.</summary>
    private const double ShortS = 0.004;

    /// <summary>These run every kernel that depends on the kind of motion.</summary>
    public Probe<IDevice>[] Gra =>
    [
        Followed("GRA steps", Cell(isOrdered: true, functions, limit, steps: 2)),
        new("polish", (double)spins.Points * candidates, "rotations",
            device => [Run(device, Cell(isOrdered: true, functions, limit with { DurationS = ShortS }, steps: 1))[0].Value]),
    ];

    public Probe<IDevice>[] Ogra =>
    [
        Followed("OGRA steps", Cell(isOrdered: false, null, limit, Steps)),
        Followed("OGRA steps in another basis", Cell(isOrdered: false, functions, limit, steps: 3)),
    ];

    /// <summary>One cell's steps, up to its limit on iterations.</summary>
    public static GreedyStep[] Run(IDevice device, GreedyCell cell)
    {
        using IGraBatch? gra = cell.Shape.IsOrdered ? device.OpenGra([cell]) : null;
        using IOgraBatch? ogra = cell.Shape.IsOrdered ? null : device.OpenOgra([cell]);
        IGreedyBatch batch = gra ?? (IGreedyBatch)ogra!;
        var steps = new GreedyStep[cell.Rules.Iterations];
        for (int k = 0; k < steps.Length; k++)
        {
            gra?.Discriminate(k);
            gra?.Fit(k);
            ogra?.FindWorstFitted(k);
            ogra?.Discriminate(k);
            ogra?.Fit(k);
            ogra?.Choose(k);
            steps[k] = batch.Report(k, 1)[0];
        }
        return steps;
    }

    private static Probe<IDevice> Followed(string name, GreedyCell cell)
    {
        GreedyStep[] steps = [];
        double[] Expect(IDevice reference, double[] _) => [.. steps.SelectMany((step, k) => Figures(Run(reference, cell with
        {
            Shape = cell.Shape with { RefreshPeriod = 1 },
            Rules = cell.Rules with { FirstLiveStep = k, Iterations = k + 1 },
            Shifts = [.. steps.Select(_ => cell.Shifts[k / cell.Shape.RefreshPeriod])],
            Replayed = steps,
        })[k]))];
        double candidates = cell.Rules.Iterations * cell.CandidatesFor(0).Count;
        var (work, unit) = cell.Shape.IsOrdered
            ? (candidates * cell.Shape.Points, "rotations")
            : (candidates * cell.Shape.Elements, "scores");
        return new(name, work, unit, device => [.. (steps = Run(device, cell)).SelectMany(Figures)], Expect);
    }

    /// <summary>What does not depend on where a climb ends: the best candidate's score, and the residual or a lossless polish.</summary>
    private static double[] Figures(GreedyStep step) =>
        [(int)step.Outcome, step.Screened, step.HasPulse ? Math.Min(step.Value, step.Screened) : step.Value];

    private GreedyCell Cell(bool isOrdered, Matrix? basis, Pulse within, int steps)
    {
        var shape = new CellShape(isOrdered, spins.Points, basis?.Rows ?? spins.Points, basis is null, spins.Relaxes)
        {
            Lines = candidates / Candidates.Durations,
            Climbs = climbs,
            RefreshPeriod = RefreshPeriod,
        };
        var rules = new CellRules
        {
            Limit = within,
            Damping = spins.DampingFor(within),
            Tol2 = Tol2,
            TolSvd = TolSvd,
            Iterations = steps,
            MostShots = steps,
            Orthonormalizes = isOrdered ? 0 : 1,
        };
        return new GreedyCell(shape, spins, rules, [.. Enumerable.Range(1, steps).Select(k => (0.3 / k, 0.7 / k))]) { Functions = basis };
    }
}
