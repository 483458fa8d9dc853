namespace Spired.Formats;

/// <summary>
/// A parameter study: many designs, kept in a folder. Each is saved as it finishes, so after any interruption the same call resumes.
/// </summary>
public static class Study
{
    /// <summary>
    /// Designs the cells that the folder lacks, and writes results.csv and summary.json. A shard writes these only once no cell is
    /// missing. A cell that fails is recorded in the result, and the others go on.
    /// </summary>
    /// <exception cref="InputException">A job makes no sense, the back end is missing, or the folder holds other work.</exception>
    /// <exception cref="IOException">The disk is full.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled. The finished cells are saved.</exception>
    public static StudyResult Run(
        string folder, IEnumerable<StudyJob> jobs, StudyOptions? options = null, IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options ??= new StudyOptions();
        StudyJob[] all = StudyManifest.Arrange(jobs);

        // Memory differs from machine to machine, so a cell too large for this one only fails, unless all are.
        Validate(all.Any(Fits) ? all.Where(Fits) : all);
        StudyJob[] mine = [.. (options.Shard ?? new Shard(1, 1)).Of(all)];

        // A missing back end is refused before the folder is touched.
        StudyHardware.For(options, []);
        var store = StudyFolder.Begin(folder, StudyManifest.Of(options.Command, all));
        StudyJob[] pending = [.. mine.Where(job => store.Read(job.Cell).Status != CellStatus.Done)];
        var log = new StudyLog(pending, progress);
        Array.ForEach(IgnoredOptions(all), log.Warn);
        if (pending.Length < mine.Length)
            log.Note($"Resuming: {mine.Length - pending.Length} of {mine.Length} cells are already done.");
        if (pending.Length > 0)
        {
            StudyHardware hardware = StudyHardware.For(options, pending);
            log.Note($"Designing {pending.Length} cells on {hardware.Name}.");
            new StudyRunner(pending, hardware, new CellWriter(store, log), log).Run(cancellation);
        }
        var result = new StudyResult(store, log.Results, log.Warnings);
        return options.Shard is null ? Conclude(store, result) : result.IsComplete ? result.Saved() : result;
    }

    /// <summary>Checks the jobs and begins the folder, for other machines to run its shards. The result says what is missing.</summary>
    /// <param name="folder">The study's folder, which may hold it already.</param>
    /// <param name="jobs">All the study's jobs.</param>
    /// <param name="command">As <see cref="StudyOptions.Command"/>.</param>
    /// <exception cref="InputException">A job makes no sense, or the folder holds other work.</exception>
    public static StudyResult Prepare(string folder, IEnumerable<StudyJob> jobs, string command = "")
    {
        StudyJob[] all = StudyManifest.Arrange(jobs);
        Validate(all.Where(Fits));
        return new StudyResult(StudyFolder.Begin(folder, StudyManifest.Of(command, all)), [], IgnoredOptions(all));
    }

    /// <summary>Designs nothing, and writes results.csv and summary.json from the cells that the folder holds.</summary>
    /// <param name="folder">The study's folder.</param>
    /// <param name="jobs">The jobs that it should hold, if that is to be checked.</param>
    /// <exception cref="InputException">The folder holds no study, or a different one.</exception>
    public static StudyResult Merge(string folder, IEnumerable<StudyJob>? jobs = null)
    {
        var store = StudyFolder.Open(folder, jobs is null ? null : StudyManifest.Of("", StudyManifest.Arrange(jobs)));
        return Conclude(store, new StudyResult(store, [], []));
    }

    private static bool Fits(StudyJob job) => job.Memory <= MemoryBudget.Doubles;

    private static Warning[] IgnoredOptions(StudyJob[] jobs) =>
        [.. jobs.SelectMany(job => job.Options.Ignored(DesignMethods.Of(job.Options.Method))).DistinctBy(warning => warning.Message)];

    private static void Validate(IEnumerable<StudyJob> jobs)
    {
        foreach (StudyJob job in jobs)
            Designer.Validate(job.Problem, job.Options);
    }

    /// <summary>Only a run of the whole study tidies up, since a shard would take the files that another is writing.</summary>
    private static StudyResult Conclude(StudyFolder store, StudyResult result)
    {
        store.Tidy(store.Root);
        store.Tidy(store["figures"]);
        return result.Saved();
    }
}
