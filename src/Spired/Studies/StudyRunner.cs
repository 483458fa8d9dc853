using System.Runtime.ExceptionServices;

namespace Spired;

/// <summary>Runs a study's jobs side by side, in the order given, as far as the hardware and the memory allow.</summary>
internal static class StudyRunner
{
    /// <summary>
    /// Calls <paramref name="run"/> for each job on a thread of its own. The first exception cancels the others' token,
    /// and is thrown once they have stopped.
    /// </summary>
    public static void Run(IReadOnlyList<StudyJob> jobs, StudyHardware hardware,
        Action<StudyJob, EngineLease, CancellationToken> run, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        List<(Task Task, StudyJob Job, EngineLease Lease)> running = [];
        double workLeft = jobs.Sum(job => job.Cost);
        Exception? failure = null;
        for (int next = 0; running.Count > 0 || (next < jobs.Count && !stop.IsCancellationRequested);)
        {
            if (next < jobs.Count && !stop.IsCancellationRequested && hardware.TryTake(jobs[next], jobs[next].Cost / workLeft) is { } lease)
            {
                StudyJob job = jobs[next++];
                Task task = Task.Factory.StartNew(
                    () => run(job, lease, stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                running.Add((task, job, lease));
                continue;
            }
            int index = Task.WaitAny([.. running.Select(entry => entry.Task)], CancellationToken.None);
            var ended = running[index];
            running.RemoveAt(index);
            hardware.Return(ended.Lease);
            workLeft -= ended.Job.Cost;
            if ((failure ??= ended.Task.Exception?.InnerException) is not null)
                stop.Cancel();
        }
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        cancellation.ThrowIfCancellationRequested();
    }
}
