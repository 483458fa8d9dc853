namespace Spired;

/// <summary>Where a study runs, and which part of it. None of this makes it a different study.</summary>
public sealed record StudyOptions
{
    /// <summary>
    /// The back end. With <see cref="Backend.Auto"/> the CPU starts at once, and in a long study each GPU joins it that proves
    /// right and fast. With a GPU back end, the CPU takes only the cells that its devices have failed on.
    /// </summary>
    public Backend Backend { get; init; } = Backend.Auto;

    /// <summary>Which of the back end's usable devices, from 0; all of them by default.</summary>
    public int? Device { get; init; }

    /// <summary>The most CPU threads that design cells; all by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>The part to run, or null for the whole study.</summary>
    public Shard? Shard { get; init; }

    /// <summary>The command or program that runs the study. A new folder records it, for the report and for whoever resumes it.</summary>
    public string Command { get; init; } = "";
}

/// <summary>One of several disjoint parts of a study, for separate machines to run.</summary>
public sealed class Shard
{
    /// <summary>Part <paramref name="number"/> of <paramref name="count"/>, counted from 1.</summary>
    /// <exception cref="InputException">There is no such part.</exception>
    public Shard(int number, int count)
    {
        InputException.ThrowIf(number < 1 || number > count, $"There is no part {number} of {count}. Parts are counted from 1.");
        (Number, Count) = (number, count);
    }

    /// <summary>Which part, from 1.</summary>
    public int Number { get; }

    /// <summary>How many there are.</summary>
    public int Count { get; }

    /// <summary>Its jobs, largest first. They are dealt like cards in that order, which gives each shard about the same work.</summary>
    public IEnumerable<StudyJob> Of(IEnumerable<StudyJob> jobs) => jobs.DistinctBy(job => job.Cell)
        .OrderByDescending(job => job.Cost).ThenBy(job => job.Cell, StudyCell.Order).Where((_, i) => i % Count == Number - 1);
}
