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
        string folder = arguments.Get(Output);
        if (arguments.Get(Merge))
        {
            bool described = arguments.Operands.Count > 0 || Defining.Any(arguments.Has);
            StudyOutputs.Finish(call, folder, Study.Merge(folder, described ? StudyPlan.Jobs(call) : null));
            return;
        }

        StudyJob[] jobs = StudyPlan.Jobs(call);
        Outputs.CheckFolder(folder, StudyOutputs.Files, arguments.FilePath);
        string command = $"spired sweep {Arguments.Quoted(StudyWords(arguments))}";
        if (!arguments.Get(Slurm))
            StudyOutputs.Finish(call, folder, Design(call, folder, jobs, command));
        else if (!new SlurmSubmission(call, folder).SubmitUnfinished(jobs, Study.Prepare(folder, jobs, command)))
            StudyOutputs.Finish(call, folder, Study.Merge(folder));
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

    private static StudyResult Design(Invocation call, string folder, StudyJob[] jobs, string command)
    {
        Arguments arguments = call.Arguments;
        var options = new StudyOptions
        {
            Backend = arguments.Get(CommonSettings.Backend),
            Device = arguments.Has(CommonSettings.Device) ? arguments.Get(CommonSettings.Device) : null,
            Threads = arguments.Find(CommonSettings.Threads),
            Shard = arguments.Has(SweepSettings.Shard) ? arguments.Get(SweepSettings.Shard) : null,
            Command = command,
        };
        try
        {
            using var display = new StudyDisplay(call);
            return Study.Run(folder, jobs, options, display, call.Cancellation);
        }
        catch (OperationCanceledException)
        {
            call.Note("The finished cells are saved, and the same command resumes the study.");
            throw;
        }
    }
}
