namespace Spired;

/// <summary>What <see cref="Optimal"/> takes and costs.</summary>
internal sealed class OptimalMethod : IDesignMethod
{
    /// <summary>The time for each grid point and segment, and for each K³, from the benchmark's design at K = 400.</summary>
    private const double SegmentS = 2e-5, AlgebraS = 5e-8;

    /// <summary>The criterion's matrices, in responses on the fine grid. The pool's response is held beside them.</summary>
    private const double CriterionResponses = 4;

    public DesignMethod Id => DesignMethod.Optimal;

    public string Name => "optimal";

    public string Title => "Optimal";

    public DesignOption Uses => DesignOption.Shots | DesignOption.Segments | DesignOption.Readout | DesignOption.TargetError
        | DesignOption.Refine | DesignOption.Extend | DesignOption.Iterations;

    public void Validate(Problem problem, DesignOptions options)
    {
        InputException.ThrowIf(options.Noise is null && options.TargetError is not null,
            $"A target error needs the noise level that it is to be reached at.");
        InputException.ThrowIf(options.Noise is null && options.Refine > 1, $"Designing for a refined grid needs the noise level.");
        options.RefuseGreedyOptions();
    }

    public DesignCost Estimate(Problem problem, DesignOptions options)
    {
        double points = problem.Grid.Count, shots = Optimal.MostShots(problem, options);
        double finePoints = problem.Grid.Refine(options.Refine, options.Refine).Count;
        double pool = Effort.PoolSize(problem, options, shots) * 2 * options.Readings * finePoints;
        DesignCost held = DesignCost.OfShots(problem, options, shots);
        return held + new DesignCost(pool + CriterionResponses * held.LargestArray, pool,
            SegmentS * points * (options.Shots ?? points) * options.Segments + AlgebraS * points * points * points);
    }

    public ChosenShots[] Run(IReadOnlyList<DesignJob> jobs) => [.. jobs.Select(Run)];

    private static ChosenShots Run(DesignJob job)
    {
        ChosenShots chosen = Optimal.Run(job);
        if (job.Options.Refine == 1 && DesignAdvice.SuitsGridPointsOnly(new Design(job.Problem, chosen.Shots), job.Engine) is { } warning)
            job.Warnings.Add(warning);
        return chosen;
    }
}
