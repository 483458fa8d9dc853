using System.Diagnostics;

namespace Spired;

/// <summary>How far a run of a study has come, and what has just happened. Updates come from several threads, one at a time.</summary>
public sealed record StudyProgress
{
    internal StudyProgress()
    {
    }

    /// <summary>The cells that this run has finished.</summary>
    public int Finished { get; internal init; }

    /// <summary>The cells that this run has to design.</summary>
    public int Total { get; internal init; }

    /// <summary>The share of the work that is done, with each cell weighed by its expected time.</summary>
    public double Share { get; internal init; }

    /// <summary>The time left at the pace so far.</summary>
    public TimeSpan Left { get; internal init; }

    /// <summary>The cell that has just finished, if one has.</summary>
    public CellResult? Result { get; internal init; }

    /// <summary>A remark for a log, such as that a GPU has joined, if there is one.</summary>
    public string? Note { get; internal init; }

    /// <summary>A warning that has just arisen, if one has. The study's result lists it too.</summary>
    public Warning? Warning { get; internal init; }
}

/// <summary>Keeps count of a run and tells its listener. Any thread may call it.</summary>
internal sealed class StudyLog(IReadOnlyList<StudyJob> jobs, IProgress<StudyProgress>? listener)
{
    private const double LeastShare = 1e-6;

    private readonly Lock gate = new();
    private readonly Dictionary<StudyJob, double> shares = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly double total = jobs.Sum(job => job.Cost);
    private double work;

    public Dictionary<StudyCell, CellResult> Results { get; } = [];

    public List<Warning> Warnings { get; } = [];

    public void Note(FormattableString note) => Tell(new() { Note = FormattableString.Invariant(note) });

    public void Warn(Warning warning)
    {
        lock (gate)
        {
            Warnings.Add(warning);
            Tell(new() { Warning = warning });
        }
    }

    /// <summary>Notes that a job is this far along. With a result, it has finished.</summary>
    public void Advance(StudyJob job, double share, CellResult? result = null)
    {
        lock (gate)
        {
            double before = shares.GetValueOrDefault(job);
            work += ((shares[job] = Math.Max(before, share)) - before) * job.Cost;
            if (result is not null)
                Results[job.Cell] = result;
            Tell(new() { Result = result });
        }
    }

    private void Tell(StudyProgress news)
    {
        lock (gate)
        {
            double share = total > 0 ? Math.Min(1, work / total) : 1;
            TimeSpan left = clock.Elapsed * ((1 - share) / Math.Max(share, LeastShare));
            listener?.Report(news with { Finished = Results.Count, Total = jobs.Count, Share = share, Left = left });
        }
    }
}
