namespace Spired;

/// <summary>A cell of a study, with the problem and the options that make its design.</summary>
internal sealed record StudyJob(StudyCell Cell, Problem Problem, DesignOptions Options)
{
    /// <summary>The doubles that the design holds at its peak.</summary>
    public double Memory => DesignChecks.Memory(Problem, Options).Doubles;

    /// <summary>
    /// Roughly the core-seconds that the design takes. It orders the cells and weighs their progress, so only its ratios matter.
    /// Shards are dealt by it, so it keeps to arithmetic that every machine rounds alike.
    /// </summary>
    public double Cost
    {
        get
        {
            double points = Cell.Points, shots = Options.Shots ?? points, readings = shots * (Options.Readout?.Count ?? 1);
            double assessment = 1e-3 + 3e-10 * points * points * (points + readings);
            return assessment + Cell.Method switch
            {
                DesignMethod.Gra => 2e-6 * points * Math.Min(shots, points),
                DesignMethod.Ogra => 4e-6 * points * Math.Min(shots, points),
                DesignMethod.Random => 0,
                _ => 2e-5 * points * shots * Cell.Segments + 5e-8 * points * points * points,
            };
        }
    }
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
