using System.Collections.Concurrent;
using System.Diagnostics;

namespace Spired.Formats;

/// <summary>Designs a study's cells from their checkpoints, and saves each in the study's folder.</summary>
internal sealed class CellWriter(StudyFolder folder, StudyLog log) : ICellWork
{
    /// <summary>Saving a cell waits for the disk, so it is always worth sharing among threads.</summary>
    private const double SavingFlops = double.MaxValue;

    /// <summary>The CPU and a GPU may both finish a cell, and the first one keeps it.</summary>
    private readonly ConcurrentDictionary<StudyJob, bool> kept = [];

    public void Design(IReadOnlyList<StudyJob> batch, Engine engine, Action releaseDevice, CancellationToken cancellation)
    {
        DesignCheckpoint[] checkpoints = [.. batch.Select(job => new DesignCheckpoint(PathOf(job), job.Problem, job.Options, engine.Name))];
        try
        {
            foreach (StudyJob job in batch.Where((_, i) => checkpoints[i].Recorded.Count > 0))
                log.Note($"Resuming {job.Cell.Name} from its checkpoint.");
            DesignRequest[] requests = [.. batch.Zip(checkpoints, (job, checkpoint) =>
                new DesignRequest(job.Problem, job.Options with { Journal = checkpoint }, new Steps(job, log)))];
            long start = Stopwatch.GetTimestamp();
            DesignResult[] designs = Designer.RunTogether(requests, engine, cancellation, releaseDevice);
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds / batch.Count;
            engine.Workers.For(batch.Count, SavingFlops, i => Keep(batch[i], () => Save(batch[i], designs[i], seconds, checkpoints[i])));
        }
        finally
        {
            foreach (var (job, checkpoint) in batch.Zip(checkpoints))
            {
                if (kept.GetValueOrDefault(job))
                    checkpoint.Complete();
                checkpoint.Dispose();
            }
        }
    }

    public void Fail(StudyJob job, Exception error) => Keep(job, () => SaveFailure(job.Cell, error));

    /// <summary>ENOSPC and a used-up quota on Linux and macOS, then on Windows.</summary>
    private static bool IsDiskFull(Exception error) =>
        error is IOException && (uint)error.HResult is 28 or 122 or 69 or 0x80070027 or 0x80070070 or 0x8007050F;

    private string PathOf(StudyJob job) => folder[StudyFolder.DesignOf(job.Cell)];

    private void Keep(StudyJob job, Func<CellResult> save)
    {
        if (!kept.TryAdd(job, false))
            return;
        CellResult result = save();
        kept[job] = result.Status == CellStatus.Done;
        log.Advance(job, 1, result);
    }

    private CellResult Save(StudyJob job, DesignResult design, double seconds, DesignCheckpoint checkpoint)
    {
        try
        {
            var result = CellResult.Of(job.Cell, design, seconds);
            folder.Tidy(Path.GetDirectoryName(PathOf(job))!);
            DesignFile.Write(PathOf(job), design);
            checkpoint.Complete();
            folder.Save(result);
            return result;
        }
        catch (Exception error) when (IsDiskFull(error))
        {
            // Going on would only compute designs that cannot be kept.
            throw new IOException($"{folder.Root}: The disk is full. Make room, and the study can be resumed. ({error.Message})", error);
        }
        catch (Exception error)
        {
            return SaveFailure(job.Cell, error);
        }
    }

    private CellResult SaveFailure(StudyCell cell, Exception cause)
    {
        // Another process on the same study may have finished the cell meanwhile.
        if (folder.Read(cell) is { Status: CellStatus.Done } done)
            return done;
        var failure = new CellResult(cell, CellStatus.Failed) { Error = cause.GetBaseException().Message };
        try
        {
            folder.Save(failure);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            // The study's results still record it.
        }
        return failure;
    }

    /// <summary>A design's steps as a share of its cell. Later steps cost more, and a short last stage must not count as the end.</summary>
    private sealed class Steps(StudyJob job, StudyLog log) : IProgress<ProgressUpdate>
    {
        private const double BeforeLastStage = 0.9;

        public void Report(ProgressUpdate value) =>
            log.Advance(job, value.Total > 1 ? BeforeLastStage * Math.Pow((double)value.Done / value.Total, 2) : 0);
    }
}
