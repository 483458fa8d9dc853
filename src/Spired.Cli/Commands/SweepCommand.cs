using Spired.Formats;
using static Spired.Cli.SweepSettings;

namespace Spired.Cli;

/// <summary>spired sweep: a design for every combination of some lists, here or on a cluster.</summary>
internal static class SweepCommand
{
    public static Verb Verb { get; } = new("sweep", "Run a parameter study: a design for every combination of settings", Run)
    {
        Details = "PROBLEM may be a study file, whose keys take lists as the flags do. Each design is saved as it finishes, so after "
            + "any interruption the same command resumes. The folder gets results.csv, summary.json, "
            + "report.html and the designs under cells/.",
        Operands = [Operand.Problem],
        Settings =
        [
            .. Defining, CommonSettings.Backend, CommonSettings.Device with { Otherwise = "all of them" }, CommonSettings.Threads,
            .. Modes, .. ForSlurm, Output, CommonSettings.Display, .. CommonSettings.Printed,
        ],
        Examples =
        [
            "spired sweep --grid 10x10,20x20 --tf 8,16 --delta1 0.1,0.2 --method gra,ogra -o study",
            "spired sweep --method optimal --shots 50,75 --segments 1,4 --seed 1,2,3 -o budgets",
            "spired sweep study.toml --slurm --shards 32 --partition gpu --gpus 1 --time 2:00:00 -o study",
            "spired sweep --merge -o study",
        ],
    };

    private static void Run(Invocation call)
    {
        Arguments arguments = call.Arguments;
        CheckMode(arguments);
        string root = arguments.Get(Output);
        if (arguments.Get(Merge))
        {
            bool described = arguments.Operands.Count > 0 || Defining.Any(arguments.Has);
            Finish(call, StudyFolder.Open(root, described ? Study.Of("", StudyPlan.Jobs(call)) : null), []);
            return;
        }

        StudyJob[] jobs = StudyPlan.Jobs(call);
        StudyJob[] mine = [.. arguments.Get(SweepSettings.Shard).Of(jobs)];
        Validate(call, jobs);
        Outputs.CheckFolder(root, [StudyFolder.Manifest, StudyFolder.Results, StudyFolder.Summary, "report.html"], arguments.FilePath);
        using StudyHardware? hardware = arguments.Get(Slurm)
            ? null
            : StudyHardware.Open(CommonSettings.EngineOptions(arguments), oneDevice: arguments.Has(CommonSettings.Device), jobs);
        var folder = StudyFolder.Begin(root, Study.Of($"spired sweep {Arguments.Quoted(StudyWords(arguments))}", jobs));
        StudyJob[] pending = [.. mine.Where(job => folder.Read(job.Cell).Status != CellStatus.Done)];
        if (pending.Length < mine.Length)
            call.Note($"Resuming: {mine.Length - pending.Length} of {mine.Length} cells are already done.");
        if (hardware is null && pending.Length > 0)
            new SlurmSubmission(call, folder).Submit(jobs, pending.Select(job => job.Cell).ToHashSet());
        else
            Finish(call, folder, hardware is null ? [] : Design(call, folder, pending, hardware));
    }

    private static void CheckMode(Arguments arguments)
    {
        foreach (Setting mode in Modes)
        {
            if (arguments.File.Find(mode) is { } key)
                throw new InputException($"{key.Place} cannot stand in a file. Give {mode.Flag} as a flag.");
        }
        bool[] asked = [arguments.Has(SweepSettings.Shard), arguments.Get(Merge), arguments.Get(Slurm)];
        InputException.ThrowIf(asked.Count(mode => mode) > 1, $"Give only one of --shard, --merge and --slurm.");
        if (arguments.Get(Slurm))
            SlurmSubmission.RequireSbatch();
        else
            arguments.RefuseFlags(ForSlurm, "needs --slurm");
    }

    /// <summary>
    /// Refuses nonsense in any cell. Memory differs from machine to machine, so a cell too large for this one only fails.
    /// </summary>
    private static void Validate(Invocation call, StudyJob[] jobs)
    {
        bool isElsewhere = call.Arguments.Get(Slurm), anyFits = jobs.Any(job => job.Memory <= MemoryBudget.Doubles);
        foreach (StudyJob job in jobs.Where(job => job.Memory <= MemoryBudget.Doubles || !(anyFits || isElsewhere)))
            Designer.Validate(job.Problem, job.Options);
    }

    private static Dictionary<StudyCell, CellResult> Design(Invocation call, StudyFolder folder, StudyJob[] pending, StudyHardware hardware)
    {
        if (pending.Length > 0)
            call.Note($"Designing {pending.Length} cells on {hardware.Name}.");
        try
        {
            return new CellRunner(call, folder, pending).Run(hardware);
        }
        catch (OperationCanceledException)
        {
            call.Note("The finished cells are saved, and the same command resumes the study.");
            throw;
        }
    }

    /// <summary>Writes and prints the results. A shard answers for its own cells, and writes results only once none is missing.</summary>
    private static void Finish(Invocation call, StudyFolder folder, Dictionary<StudyCell, CellResult> fresh)
    {
        CellResult[] results = [.. folder.Study.Cells.Select(cell => fresh.GetValueOrDefault(cell) ?? folder.Read(cell))];
        bool isShard = call.Arguments.Has(SweepSettings.Shard);
        bool writes = !isShard || results.All(result => result.Status != CellStatus.Missing);
        if (!isShard)
            Array.ForEach([folder.Root, folder["figures"]], folder.Tidy);
        if (writes)
            StudyOutputs.Write(folder, results);
        int singular = results.Count(result => result is { Status: CellStatus.Done, ConditionNumber: null });
        if (singular > 0)
            call.Note($"W is singular in {singular} cells, which have no condition number or noise gain.");
        StudyOutputs.Print(call, results, fresh.Values.Count(result => result.Status == CellStatus.Done), writes
            ? $"See {folder[StudyFolder.Results]} and {folder["report.html"]}."
            : "The last shard to finish writes the results, as --merge does at any time.");
        StudyOutputs.RequireDone(isShard ? [.. results.Where(result => fresh.ContainsKey(result.Cell))] : results);
    }
}
