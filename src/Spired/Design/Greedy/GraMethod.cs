namespace Spired;

/// <summary>What <see cref="Gra"/> takes and costs.</summary>
internal sealed class GraMethod : IDesignMethod
{
    /// <summary>The time for each grid point and pulse, from the benchmark's design at K = 400.</summary>
    private const double StepS = 8e-7;

    /// <summary>Singular values this far below the largest are rounding error.</summary>
    private const double Dependent = 1e-13;

    public DesignMethod Id => DesignMethod.Gra;

    public string Name => "gra";

    public string Title => "GRA";

    public DesignOption Uses => DesignOption.Iterations | DesignOption.Basis | DesignOption.Fit | DesignOption.TolSvd;

    public void Validate(Problem problem, DesignOptions options)
    {
        options.RefuseSegmentsAndReadout();
        options.RefuseOptimalOptions();
        int points = problem.Grid.Count, functions = options.Greedy.Basis.Count(points);
        string advice = "OGRA takes an over-complete basis.";
        InputException.ThrowIf(functions > points,
            $"GRA needs linearly independent basis functions, but there are {functions} on {points} grid points. {advice}");
        var singularValues = options.Greedy.Basis.CheckedSingularValues(points);
        InputException.ThrowIf(singularValues is [var largest, .., var least] && least <= Dependent * largest,
            $"GRA needs linearly independent basis functions, and these are not. OGRA removes dependent ones.");
    }

    public DesignCost Estimate(Problem problem, DesignOptions options)
    {
        double points = problem.Grid.Count, shots = Math.Min(options.Shots ?? points, points);

        // The defects fill one K × K matrix. Another basis or the paper's fit needs some five more.
        int squares = options.Greedy.Fit == FittingStep.Qr && options.Greedy.Basis == Basis.Canonical ? 1 : 6;
        return DesignCost.OfShots(problem, options, shots) + new DesignCost(squares * points * points, 0, StepS * points * shots);
    }

    public int CellsAtOnce(Problem problem, DesignOptions options, Engine engine) =>
        GreedyCells.AtOnce(problem, options, isOrdered: true, engine.Device);

    public ChosenShots[] Run(IReadOnlyList<DesignJob> jobs) => LockStep.Run(jobs, isOrdered: true, Gra.Run);
}
