using System.Diagnostics;
using Spired.Formats;
using static Spired.Cli.SweepSettings;

namespace Spired.Cli;

/// <summary>Hands a study to Slurm: a job array with a task per shard, and a merge that runs however the tasks end.</summary>
internal sealed class SlurmSubmission(Invocation call, string folder)
{
    private readonly Arguments arguments = call.Arguments;
    private readonly string scripts = Path.GetFullPath(Path.Combine(folder, "slurm"));

    /// <summary>This program, as the nodes start it.</summary>
    private static string[] Program => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(Application).Assembly.Location]
        : [Environment.ProcessPath!];

    /// <exception cref="InputException">This machine cannot submit jobs.</exception>
    public static void RequireSbatch() => InputException.ThrowIf(
        !(Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, "sbatch"))),
        $"--slurm needs Slurm's sbatch, which is not on the PATH. With another scheduler, run --shard I/N in each job and then --merge.");

    /// <summary>Submits the shards that hold a cell that is not done. False if there is none.</summary>
    public bool SubmitUnfinished(IReadOnlyList<StudyJob> jobs, StudyResult study)
    {
        call.Warn(study.Warnings);
        HashSet<StudyCell> pending = [.. study.Cells.Where(result => result.Status != CellStatus.Done).Select(result => result.Cell)];
        if (pending.Count < study.Cells.Count)
            call.Note($"Resuming: {study.Cells.Count - pending.Count} of {study.Cells.Count} cells are already done.");
        if (pending.Count == 0)
            return false;
        int count = Math.Min(arguments.Get(Shards), study.Cells.Count);
        int[] tasks = [.. Enumerable.Range(1, count)
            .Where(number => new Shard(number, count).Of(jobs).Any(job => pending.Contains(job.Cell)))];

        // Left to itself a task would take every core of its node, not just those that it was given.
        string threads = arguments.Has(CommonSettings.Threads) ? "" : " --threads \"${SLURM_CPUS_ON_NODE:-1}\"";
        string array = Sbatch("task", $"--shard \"$SLURM_ARRAY_TASK_ID/{count}\"{threads} {Arguments.Quoted(StudyWords(arguments))}",
        [
            $"--array={(tasks.Length == count ? $"1-{count}" : string.Join(',', tasks))}", Log("task", "%A_%a"),
            .. Option("--gres=gpu:", Gpus), .. Option("--mem=", Memory), .. Option("--cpus-per-task=", CommonSettings.Threads),
        ], "Nothing was submitted.");
        string merging = Arguments.Quoted([Merge.Flag, $"{Output.Flag}={folder}"]);
        string merge = Sbatch("merge", merging, [$"--dependency=afterany:{array}", Log("merge", "%j")],
            $"The array is job {array}. Once it has ended, run: spired sweep {merging}");
        call.Print(
            json =>
            {
                json.WriteString("array_job", array);
                json.WriteString("merge_job", merge);
                json.WriteNumber("shards", count);
                json.WriteNumbers("tasks", tasks.Select(task => (double)task));
                json.WriteNumber("cells", pending.Count);
            },
            output => output.WriteLine(
                $"Submitted {pending.Count} cells as job {array}, an array of {tasks.Length} tasks, and their merge as job {merge}.\n"
                + $"The logs will be in {Path.Combine(folder, "slurm")}, "
                + $"and the results in {Path.Combine(folder, StudyOutputs.Results)}."));
        return true;
    }

    /// <summary>
    /// Slurm reads % in a log's path as a pattern. A backslash switches all patterns off, and the jobs then share one log.
    /// </summary>
    private string Log(string name, string pattern) => scripts.Contains('\\')
        ? $"--output={scripts.Replace(@"\", @"\\")}/{name}.log"
        : $"--output={scripts.Replace("%", "%%")}/{name}-{pattern}.log";

    private string[] Option(string prefix, Setting setting) => arguments.Source(setting) is { } given ? [prefix + given.Text] : [];

    /// <summary>Submits a script that runs spired sweep with these shell words, and returns the job's number.</summary>
    private string Sbatch(string name, string words, string[] options, string consequence)
    {
        string script = Path.Combine(scripts, $"{name}.sh");
        string home = Arguments.Quoted([Environment.CurrentDirectory]);
        AtomicFile.WriteText(script, $"#!/bin/sh\ncd {home} || exit 1\nexec {Arguments.Quoted(Program)} sweep {words}\n");
        var start = new ProcessStartInfo("sbatch",
        [
            "--parsable", $"--job-name=spired-{name}", "--open-mode=append", .. options,
            .. Option("--partition=", Partition), .. Option("--account=", Account), .. Option("--time=", Time), script,
        ])
        { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process sbatch = Process.Start(start)!;
        Task<string> complaint = sbatch.StandardError.ReadToEndAsync();

        // Its last line is the number, followed by the cluster's name where there are several.
        string job = sbatch.StandardOutput.ReadToEnd().TrimEnd().Split('\n')[^1].Split(';')[0];
        sbatch.WaitForExit();
        if (sbatch.ExitCode != 0 || job.Length == 0 || !job.All(char.IsAsciiDigit))
            throw new FailureException($"Slurm refused the {name} job. {consequence}\n{complaint.Result.TrimEnd()}");
        if (complaint.Result.Length > 0)
            call.Note(complaint.Result.TrimEnd());
        return job;
    }
}
