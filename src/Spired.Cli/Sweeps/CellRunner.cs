using System.Diagnostics;
using Spired.Formats;

namespace Spired.Cli;

/// <summary>Designs a study's cells on this machine, saves each as it finishes, and says how far the study is.</summary>
internal sealed class CellRunner(Invocation call, StudyFolder folder, IReadOnlyList<StudyJob> jobs)
{
    private const int BarSteps = 10_000;

    private readonly StudyProgress progress = new(jobs);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Dictionary<StudyCell, CellResult> results = [];

    /// <summary>What became of each job, even where the folder would not take the record of it.</summary>
    public Dictionary<StudyCell, CellResult> Run(StudyHardware hardware)
    {
        Display display = call.IsQuiet ? Display.Off : call.Arguments.Get(CommonSettings.Display);
        bool hasBar = display == Display.Auto && call.Terminal.IsInteractive;
        using var bar = new ProgressDisplay(call.Terminal, hasBar ? Display.Auto : Display.Off);
        (int Finished, double Share) Advance(StudyJob job, double share)
        {
            var now = progress.Advance(job, share);
            bar.Report(new ProgressUpdate($"{now.Finished} of {jobs.Count} designs", (int)(BarSteps * now.Share), BarSteps));
            return now;
        }

        StudyRunner.Run(jobs, hardware, (job, lease, cancellation) =>
        {
            CellResult result = Attempt(job, lease, new Steps(share => Advance(job, share)), cancellation);
            lock (results)
            {
                results[job.Cell] = result;
                var (finished, share) = Advance(job, 1);
                string left = finished == jobs.Count ? "" : $"; about {Duration(StudyProgress.Left(clock.Elapsed, share))} left";
                if (display != Display.Off && !hasBar)
                    call.Note($"[{finished}/{jobs.Count}] {job.Cell.Name} {(result.Status == CellStatus.Done ? "done" : "failed")}{left}");
            }
        }, call.Cancellation);
        return results;
    }

    private static string Duration(TimeSpan time) => time switch
    {
        { TotalSeconds: < 100 } => $"{Math.Ceiling(time.TotalSeconds)} s",
        { TotalMinutes: < 100 } => $"{time.TotalMinutes:0} min",
        _ => $"{time.TotalHours:0.#} h",
    };

    /// <summary>ENOSPC and a used-up quota on Linux and macOS, then on Windows.</summary>
    private static bool IsDiskFull(Exception error) =>
        error is IOException && (uint)error.HResult is 28 or 122 or 69 or 0x80070027 or 0x80070070 or 0x8007050F;

    private CellResult Attempt(StudyJob job, EngineLease lease, Steps steps, CancellationToken cancellation)
    {
        try
        {
            return Design(job, lease.Engine.Value, steps, cancellation);
        }
        catch (Exception error) when (IsDiskFull(error))
        {
            // Going on would only compute designs that cannot be kept.
            throw new FailureException(
                $"{folder.Root}: The disk is full. Make room, and the same command resumes the study. ({error.Message})");
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return RecordFailure(job.Cell, error.GetBaseException().Message);
        }
    }

    private CellResult Design(StudyJob job, Engine engine, Steps steps, CancellationToken cancellation)
    {
        string path = folder[StudyFolder.DesignOf(job.Cell)];
        using var checkpoint = new DesignCheckpoint(path, job.Problem, job.Options, engine.Name);
        if (checkpoint.Recorded.Count > 0)
            call.Note($"Resuming {job.Cell.Name} from its checkpoint.");
        long start = Stopwatch.GetTimestamp();
        DesignResult design = Designer.Run(job.Problem, job.Options with { Journal = checkpoint }, engine, steps, cancellation);
        var result = CellResult.Of(job.Cell, design, Stopwatch.GetElapsedTime(start).TotalSeconds);
        folder.Tidy(Path.GetDirectoryName(path)!);
        DesignFile.Write(path, design);
        checkpoint.Complete();
        folder.Save(result);
        return result;
    }

    private CellResult RecordFailure(StudyCell cell, string cause)
    {
        // Another process on the same study may have finished the cell meanwhile.
        if (folder.Read(cell) is { Status: CellStatus.Done } done)
            return done;
        var failure = new CellResult(cell, CellStatus.Failed) { Error = cause };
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
    private sealed class Steps(Action<double> advance) : IProgress<ProgressUpdate>
    {
        public void Report(ProgressUpdate value) => advance(value.Total > 1 ? 0.9 * Math.Pow((double)value.Done / value.Total, 2) : 0);
    }
}
