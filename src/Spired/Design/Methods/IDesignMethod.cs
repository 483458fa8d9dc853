namespace Spired;

/// <summary>What a design is expected to take.</summary>
/// <param name="Doubles">The doubles that it holds at its peak.</param>
/// <param name="LargestArray">The doubles of its largest array.</param>
/// <param name="CoreSeconds">
/// Roughly its time on one core. It orders a study's cells and weighs their progress, so only its ratios matter. Shards are dealt
/// by it, so it keeps to arithmetic that every machine rounds alike.
/// </param>
internal readonly record struct DesignCost(double Doubles, double LargestArray, double CoreSeconds)
{
    /// <summary>A shot's objects and a descent's history come to some two hundred doubles a segment.</summary>
    private const double DoublesPerSegment = 200;

    /// <summary>The response matrix, and two copies of it while it is factorized.</summary>
    private const double ResponseCopies = 3;

    /// <summary>
    /// The time of the figures of merit, as a least time and one for each K²·(K + readings), from the benchmark's designs.
    /// </summary>
    private const double AssessmentS = 1e-3, AssessmentStepS = 3e-10;

    public static DesignCost operator +(DesignCost one, DesignCost other) =>
        new(one.Doubles + other.Doubles, Math.Max(one.LargestArray, other.LargestArray), one.CoreSeconds + other.CoreSeconds);

    /// <summary>What every method spends on holding this many shots and on their figures of merit.</summary>
    public static DesignCost OfShots(Problem problem, DesignOptions options, double shots)
    {
        double points = problem.Grid.Count, readings = shots * options.Readings + (options.Extend?.Readings ?? 0);
        double response = 2 * readings * problem.Grid.Refine(options.Refine, options.Refine).Count;
        return new DesignCost(ResponseCopies * response + DoublesPerSegment * shots * options.Segments, response,
            AssessmentS + AssessmentStepS * points * points * (points + readings));
    }
}

/// <summary>A way of choosing shots. <see cref="DesignMethods"/> lists them.</summary>
internal interface IDesignMethod
{
    DesignMethod Id { get; }

    /// <summary>As files and flags spell it.</summary>
    string Name { get; }

    /// <summary>As reports spell it.</summary>
    string Title { get; }

    /// <summary>The options that it goes by. Any other that is set and that <see cref="Validate"/> lets pass draws a warning.</summary>
    DesignOption Uses { get; }

    /// <summary>Refuses options that it cannot honour. Each value has been found to make sense by itself.</summary>
    void Validate(Problem problem, DesignOptions options);

    DesignCost Estimate(Problem problem, DesignOptions options);

    /// <summary>
    /// How many such designs the engine's device holds in lock-step, or 0 where it would do little or none of the work. A method that
    /// says nothing runs its designs there one at a time.
    /// </summary>
    int CellsAtOnce(Problem problem, DesignOptions options, Engine engine) => 1;

    /// <summary>The shots of each job. The jobs share an engine, and no job's shots depend on the others.</summary>
    ChosenShots[] Run(IReadOnlyList<DesignJob> jobs);
}
