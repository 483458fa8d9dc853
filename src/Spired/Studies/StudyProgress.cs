namespace Spired;

/// <summary>How much of a study's work is done, each job weighed by its cost. Any thread may report to it.</summary>
internal sealed class StudyProgress(IReadOnlyList<StudyJob> jobs)
{
    private readonly Dictionary<StudyCell, double> running = [];
    private readonly double total = jobs.Sum(job => job.Cost);
    private double work;
    private int finished;

    /// <summary>Notes that a job is this far along, and returns the jobs finished and the share of all the work done.</summary>
    public (int Finished, double Share) Advance(StudyJob job, double share)
    {
        lock (running)
        {
            double before = running.GetValueOrDefault(job.Cell), now = Math.Max(before, share);
            running[job.Cell] = now;
            work += (now - before) * job.Cost;
            finished += now == 1 && before < 1 ? 1 : 0;
            return (finished, Math.Min(1, work / total));
        }
    }

    /// <summary>The time left at the pace so far.</summary>
    public static TimeSpan Left(TimeSpan elapsed, double share) => elapsed * ((1 - share) / Math.Max(share, 1e-6));
}
