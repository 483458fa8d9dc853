namespace Spired;

/// <summary>A job that is not finished, and who is working on it.</summary>
internal sealed class OpenCell(StudyJob job)
{
    /// <summary>Each cell of a batch keeps its checkpoint open, and this many fill the largest GPUs twice.</summary>
    private const int MostCells = 256;

    public StudyJob Job => job;

    public bool IsOnCpu { get; set; }

    public bool IsOnDevice { get; set; }

    public bool IsFinished { get; set; }

    /// <summary>The most cells in a batch that it may be part of. At 0 it is left to the CPU.</summary>
    public int LargestBatch { get; set; } = MostCells;
}

/// <summary>
/// A study's unfinished cells, in the order given, and the rules for who takes which. Where the CPU works beside the devices,
/// either side that has run out of waiting cells starts on those that the other still holds, and the first to finish a cell keeps
/// it. So a GPU that is slower than its timing promised cannot hold the study up.
/// </summary>
internal sealed class StudyBoard(IEnumerable<StudyJob> jobs, bool isAuto)
{
    private readonly LinkedList<OpenCell> cells = new(jobs.Select(job => new OpenCell(job)));

    public double WorkLeft { get; private set; } = jobs.Sum(job => job.Cost);

    public bool IsEmpty => cells.Count == 0;

    /// <summary>The cell that a free CPU thread should take, if any.</summary>
    public OpenCell? NextForCpu(bool hasDevices) => isAuto || !hasDevices
        ? cells.FirstOrDefault(IsWaiting) ?? cells.FirstOrDefault(cell => !cell.IsOnCpu)
        : cells.FirstOrDefault(cell => IsWaiting(cell) && cell.LargestBatch == 0);

    /// <summary>
    /// The cells that a free device should run in lock-step: the first that it may take and those that keep step with it, as far as
    /// its memory and its fair share of the work left allow.
    /// </summary>
    public List<OpenCell> NextForDevice(Func<StudyJob, int> cellsAtOnce, double share)
    {
        IEnumerable<OpenCell> allowed = cells.Where(cell => !cell.IsOnDevice && cell.LargestBatch > 0 && (!isAuto || cell.Job.SuitsDevice));
        return allowed.Any(IsWaiting) ? Batch(allowed.Where(IsWaiting), cellsAtOnce, share * WorkLeft)
            : isAuto && allowed.Any() ? Batch(allowed, cellsAtOnce, double.MaxValue)
            : [];
    }

    public void Finish(OpenCell cell)
    {
        if (!cells.Remove(cell))
            return;
        cell.IsFinished = true;
        WorkLeft = Math.Max(0, WorkLeft - cell.Job.Cost);
    }

    private static bool IsWaiting(OpenCell cell) => !cell.IsOnCpu && !cell.IsOnDevice;

    private static List<OpenCell> Batch(IEnumerable<OpenCell> offered, Func<StudyJob, int> cellsAtOnce, double work)
    {
        OpenCell first = offered.First();
        List<OpenCell> batch = [first];
        work -= first.Job.Cost;
        int most = Math.Min(first.LargestBatch, cellsAtOnce(first.Job));
        foreach (OpenCell cell in offered.Skip(1).Where(cell => first.Job.KeepsStepWith(cell.Job)).Take(most - 1))
        {
            // Half a cell over the share is let pass, or rounding would leave single cells for batches of their own.
            if (cell.Job.Cost / 2 > work)
                break;
            batch.Add(cell);
            work -= cell.Job.Cost;
        }
        return batch;
    }
}
