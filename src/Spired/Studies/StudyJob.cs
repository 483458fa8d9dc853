using Spired.Numerics;

namespace Spired;

/// <summary>A problem and the options for its design, as one cell of a study.</summary>
public sealed class StudyJob
{
    private readonly Lazy<DesignCost> estimate;

    /// <summary>A job. The last three values only label its cell, and are taken from the problem unless they are given.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">The options. A study cannot extend a design.</param>
    /// <param name="um">The amplitude limit in the paper's units.</param>
    /// <param name="tf">The duration limit in the paper's units.</param>
    /// <param name="delta1">The half-width of the offset range in the paper's units.</param>
    /// <exception cref="InputException">The options extend a design.</exception>
    public StudyJob(Problem problem, DesignOptions options, double? um = null, double? tf = null, double? delta1 = null)
    {
        InputException.ThrowIf(options.Extend is not null, $"A study cannot extend a design.");
        Grid grid = problem.Grid;
        (Problem, Options) = (problem, options);
        Cell = new StudyCell(options.Method, grid.Alpha.Length, grid.OffsetHz.Length,
            um ?? Unblurred(PaperUnits.FromHz(problem.Limits.MaxAmplitudeHz)),
            tf ?? Unblurred(PaperUnits.FromSeconds(problem.Limits.MaxDurationS)),
            delta1 ?? Unblurred(PaperUnits.Delta1((grid.OffsetHz[^1] - grid.OffsetHz[0]) / 2)),
            options.Shots, options.Segments, options.Seed);
        estimate = new(() => DesignMethods.Of(options.Method).Estimate(problem, options));
    }

    /// <summary>The problem.</summary>
    public Problem Problem { get; }

    /// <summary>The options.</summary>
    public DesignOptions Options { get; }

    /// <summary>What tells it from the study's other jobs.</summary>
    public StudyCell Cell { get; }

    /// <summary>The doubles that the design holds at its peak.</summary>
    internal double Memory => estimate.Value.Doubles;

    /// <summary>Roughly the core-seconds that the design takes.</summary>
    internal double Cost => estimate.Value.CoreSeconds;

    /// <summary>
    /// Whether a device would do most of the work. It does not for the paper's SVD, or for a method that does not search.
    /// </summary>
    internal bool SuitsDevice => Options.Method.Uses(DesignOption.Iterations) && Options.Greedy.Fit != FittingStep.Svd;

    /// <summary>The doubles of its factor, which the host holds from the end of its batch until it has the figures of merit.</summary>
    internal double FactorMemory => (double)Cell.Points * Cell.Points;

    /// <summary>How many such jobs a device holds, as long as their factors take no more than a quarter of this much on the host.</summary>
    internal int CellsAtOnce(Engine engine, double hostMemory) =>
        (int)Math.Max(1, Math.Min(Designer.CellsAtOnce(Problem, Options, engine), hostMemory / 4 / FactorMemory));

    /// <summary>Whether a device can take each step for both jobs in the same launches.</summary>
    internal bool KeepsStepWith(StudyJob other) => SuitsDevice && Options.Method.Uses(DesignOption.Fit) && Kind == other.Kind;

    private (DesignMethod, int, Relaxation?, GreedyOptions) Kind => (Options.Method, Cell.Points, Problem.Relaxation, Options.Greedy);

    /// <summary>A converted value without the last digits, which conversion has blurred.</summary>
    private static double Unblurred(double value) => Digits.Rounded(value, 14);
}
