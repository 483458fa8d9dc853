namespace Spired;

/// <summary>What <see cref="Ogra"/> takes and costs.</summary>
internal sealed class OgraMethod : IDesignMethod
{
    /// <summary>The time for each grid point and pulse allowed, from the benchmark's design at K = 400.</summary>
    private const double StepS = 2e-6;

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

        // Each element has a defect and a history. Another basis or the paper's fit adds some four rows of that length.
        bool isSparse = options.Greedy.Fit == FittingStep.Qr && options.Greedy.Basis == Basis.Canonical;
        double fit = elements * ((isSparse ? 1 : 5) * points + rows);
        return DesignCost.OfShots(problem, options, shots)
            + new DesignCost(screen + fit, Math.Max(screen, elements * (points + rows)), StepS * points * shots);
    }

    public int CellsAtOnce(Problem problem, DesignOptions options, Engine engine) =>
        GreedyCells.AtOnce(problem, options, isOrdered: false, engine.Device);

    public ChosenShots[] Run(IReadOnlyList<DesignJob> jobs) => LockStep.Run(jobs, isOrdered: false, Ogra.Run);
}
