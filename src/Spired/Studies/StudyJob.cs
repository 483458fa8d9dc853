namespace Spired;

/// <summary>A cell of a study, with the problem and the options that make its design.</summary>
internal sealed record StudyJob(StudyCell Cell, Problem Problem, DesignOptions Options)
{
    /// <summary>The doubles that the design holds at its peak.</summary>
    public double Memory => Estimate.Doubles;

    /// <summary>Roughly the core-seconds that the design takes.</summary>
    public double Cost => Estimate.CoreSeconds;

    private DesignCost Estimate => DesignMethods.Of(Options.Method).Estimate(Problem, Options);
}

/// <summary>One of several disjoint parts of a study, for separate machines to run.</summary>
/// <param name="Number">Which part, from 1.</param>
/// <param name="Count">How many there are.</param>
internal sealed record Shard(int Number, int Count)
{
    /// <summary>Its jobs, largest first. They are dealt like cards in that order, which gives each shard about the same work.</summary>
    public IEnumerable<StudyJob> Of(IEnumerable<StudyJob> jobs) =>
        jobs.OrderByDescending(job => job.Cost).Where((_, i) => i % Count == Number - 1);
}
