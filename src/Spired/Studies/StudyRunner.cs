using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Spired.Kernels;

namespace Spired;

/// <summary>What a study does with its cells. It is called from several threads, and at times twice for one cell.</summary>
internal interface ICellWork
{
    /// <summary>
    /// Designs these cells together and keeps the results. It releases the device once only the host has work left. An
    /// <see cref="IOException"/> ends the study.
    /// </summary>
    void Design(IReadOnlyList<StudyJob> batch, Engine engine, Action releaseDevice, CancellationToken cancellation);

    /// <summary>Records that not even the CPU could design a cell.</summary>
    void Fail(StudyJob job, Exception error);
}

/// <summary>
/// Runs a study's cells on the CPU's threads and on devices, each piece of work on a thread of its own. The calling thread hands
/// out the work and deals with its outcomes, so nothing here needs a lock.
/// </summary>
internal sealed class StudyRunner(IReadOnlyList<StudyJob> jobs, StudyHardware hardware, ICellWork work, StudyLog log)
{
    private readonly StudyBoard board = new(jobs, hardware.IsAuto);
    private readonly List<Activity> running = [];
    private readonly List<StudyDevice> devices = [];
    private readonly ConcurrentBag<StudyDevice> opened = [];
    private int opening;

    /// <summary>Returns or throws only once every thread has stopped.</summary>
    public void Run(CancellationToken cancellation)
    {
        try
        {
            foreach (DeviceInfo device in board.IsEmpty ? [] : hardware.Devices)
                Open(device);
            while (!board.IsEmpty)
            {
                cancellation.ThrowIfCancellationRequested();
                FeedDevices();
                FeedCpu();
                Task.WaitAny([.. running.Select(activity => activity.NextNews)], cancellation);
                running.ForEach(activity => activity.HoldsDevice &= !activity.Released.IsCompleted);
                foreach (Activity ended in running.FindAll(activity => activity.Task.IsCompleted))
                {
                    running.Remove(ended);
                    using (ended.Stop)
                        ended.Then(ended.Task.Result);
                }
                foreach (Activity overtaken in running.Where(activity => activity.IsOvertaken))
                    overtaken.Stop.Cancel();
            }
        }
        finally
        {
            running.ForEach(activity => activity.Stop.Cancel());
            Task.WaitAll([.. running.Select(activity => activity.Task)], CancellationToken.None);
            running.ForEach(activity => activity.Stop.Dispose());
            foreach (StudyDevice device in opened)
                device.Engine.Dispose();
        }
    }

    private void Open(DeviceInfo info)
    {
        StudyDevice? device = null;
        opening++;
        void TryToOpen(Action _, CancellationToken stop)
        {
            if ((device = StudyDevice.Open(info, hardware, log, stop)) is not null)
                opened.Add(device);
        }
        Start([], TryToOpen, error =>
        {
            opening--;
            if (error is not null)
                WarnOfRetirement(info.Name, error);
            if (device is not null)
                devices.Add(device);
        });
    }

    private void FeedDevices()
    {
        // A device that was asked for and is still starting gets its share too.
        double allSpeeds = devices.Sum(device => device.Speed) + (hardware.IsAuto ? hardware.Threads : opening);
        foreach (StudyDevice device in devices.Where(IsFree))
        {
            List<OpenCell> batch = board.NextForDevice(job => job.CellsAtOnce(device.Engine, hardware.Memory), device.Speed / allSpeeds);
            if (batch is not [{ Job: var first }, ..])
                return;

            // The cells are on the device. The host holds their factors, and a whole cell for each thread that finishes them.
            double memory = first.FactorMemory * batch.Count + first.Memory * Math.Min(batch.Count, device.Engine.Workers.Threads);
            if (!HasRoomFor(memory))
                return;
            batch.ForEach(cell => cell.IsOnDevice = true);
            Start(batch, (release, stop) => work.Design([.. batch.Select(cell => cell.Job)], device.Engine, release, stop),
                error => AfterDevice(device, batch, error), memory, device: device);
        }
    }

    /// <summary>A device may begin a batch while the host finishes the one before it, but may not get further ahead.</summary>
    private bool IsFree(StudyDevice device) =>
        running.FindAll(activity => ReferenceEquals(activity.Device, device)) is [] or [{ HoldsDevice: false }];

    private void FeedCpu()
    {
        while (hardware.Threads - running.Sum(activity => activity.Threads) is > 0 and var free
            && board.NextForCpu(hasDevices: devices.Count + opening > 0) is { Job: var job } cell && HasRoomFor(job.Memory))
        {
            int threads = hardware.ThreadsFor(job, job.Cost / Math.Max(board.WorkLeft, job.Cost), free);
            cell.IsOnCpu = true;
            Start([cell], (release, stop) => work.Design([job], Engine.Cpu(threads), release, stop),
                error => AfterCpu(cell, error), job.Memory, threads);
        }
    }

    private void AfterCpu(OpenCell cell, Exception? error)
    {
        ThrowIfFatal(error);
        if (error is not null && !cell.IsFinished)
            work.Fail(cell.Job, error);
        board.Finish(cell);
    }

    private void AfterDevice(StudyDevice device, List<OpenCell> batch, Exception? error)
    {
        ThrowIfFatal(error);
        batch.ForEach(cell => cell.IsOnDevice = false);
        if (error is null)
        {
            batch.ForEach(board.Finish);
        }
        else if (error is DeviceFaultException { IsOutOfMemory: false })
        {
            devices.Remove(device);
            WarnOfRetirement(device.Engine.Name, error);
        }
        else
        {
            // Too little memory, or one cell's own trouble: halving the batch finds what fits, or the cell that is to blame.
            batch.ForEach(cell => cell.LargestBatch = batch.Count / 2);
            if (batch is [{ IsFinished: false } alone] && !hardware.IsAuto && error is not InputException)
                log.Warn(new("cell_moved", $"{alone.Job.Cell.Name} goes to the CPU. It failed on {device.Engine.Name}: {error.Message}"));
        }
    }

    private void WarnOfRetirement(string name, Exception error) =>
        log.Warn(new("device_retired", $"{name} has failed, and its cells go to another device or the CPU. {error.Message}"));

    private bool HasRoomFor(double memory) =>
        running.Sum(activity => activity.Memory) is var held && (held == 0 || held + memory <= hardware.Memory);

    private static void ThrowIfFatal(Exception? error)
    {
        if (error is IOException)
            ExceptionDispatchInfo.Throw(error);
    }

    private void Start(
        List<OpenCell> cells, Action<Action, CancellationToken> action, Action<Exception?> then, double memory = 0, int threads = 0,
        StudyDevice? device = null)
    {
        var stop = new CancellationTokenSource();
        var released = new TaskCompletionSource();
        Exception? Attempt()
        {
            try
            {
                action(released.SetResult, stop.Token);
                return null;
            }
            catch (Exception error)
            {
                return error is AggregateException ? error.GetBaseException() : error;
            }
        }
        var task = Task.Factory.StartNew(Attempt, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        running.Add(new Activity(task, released.Task, stop, then, cells, memory, threads, device));
    }

    /// <summary>Work on a thread of its own, what is to follow it, and what it holds meanwhile.</summary>
    private sealed record Activity(
        Task<Exception?> Task, Task Released, CancellationTokenSource Stop, Action<Exception?> Then, List<OpenCell> Cells, double Memory,
        int Threads, StudyDevice? Device)
    {
        public bool HoldsDevice { get; set; } = Device is not null;

        /// <summary>What the runner has to wait for next: the release of the device, which a failure skips, or the end.</summary>
        public Task NextNews => HoldsDevice ? System.Threading.Tasks.Task.WhenAny(Released, Task) : Task;

        /// <summary>Whether others have finished all its cells.</summary>
        public bool IsOvertaken => Cells.Count > 0 && Cells.TrueForAll(cell => cell.IsFinished);
    }
}
