namespace Spired;

/// <summary>What <see cref="Ogra"/> takes and costs.</summary>
internal sealed class OgraMethod : IDesignMethod
{
    /// <summary>The time for each grid point and pulse allowed, from the benchmark's design at K = 400.</summary>
    private const double StepS = 4e-6;

    public DesignMethod Id => DesignMethod.Ogra;

    public string Name => "ogra";

    public string Title => "OGRA";

    public DesignOption Uses => DesignOption.Iterations | DesignOption.Basis | DesignOption.Fit | DesignOption.Orthonormalize
        | DesignOption.Tol1 | DesignOption.Tol2 | DesignOption.TolSvd;

    public void Validate(Problem problem, DesignOptions options)
    {
        options.RefuseSegmentsAndReadout();
        options.RefuseOptimalOptions();
        options.Greedy.Basis.CheckedSingularValues(problem.Grid.Count);
    }

    public DesignCost Estimate(Problem problem, DesignOptions options)
    {
        double points = problem.Grid.Count, elements = options.Greedy.Basis.Count(problem.Grid.Count);
        double shots = Math.Min(options.Shots ?? points, points), rows = 2 * shots;
        double screen = elements * GreedyCells.ShapeOf(problem, options, isOrdered: false).SignalColumns;

        // Each element has a defect and a history. Outside the canonical basis it has its function too, and that three times over.
        double rest = elements * ((options.Greedy is { Fit: FittingStep.Qr } && options.Greedy.Basis == Basis.Canonical ? 1 : 5) * points + rows);
        return DesignCost.OfShots(problem, options, shots) + new DesignCost(screen + rest, Math.Max(screen, elements * (points + rows)), StepS * points * shots);
    }

    public ChosenShots[] Run(IReadOnlyList<DesignJob> jobs) => LockStep.Run(jobs, isOrdered: false, Ogra.Run);
}
