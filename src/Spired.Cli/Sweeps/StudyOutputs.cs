using Spired.Formats;
using Spired.Reports;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>What a sweep hands back: the report, and the results in brief on the terminal.</summary>
internal static class StudyOutputs
{
    public const string Results = "results.csv", Page = "report.html";

    private const int MostRowsPrinted = 40;

    /// <summary>The files at the top of a study's folder.</summary>
    public static IReadOnlyList<string> Files { get; } = ["study.json", Results, "summary.json", Page];

    /// <summary>A shard answers for its own cells, and writes the report only once no cell is missing.</summary>
    public static void Finish(Invocation call, string folder, StudyResult study)
    {
        bool isShard = call.Arguments.Has(SweepSettings.Shard), writes = !isShard || study.IsComplete;
        if (writes)
            SweepReport.Create(study).Save(folder);
        int singular = study.Cells.Count(result => result is { Status: CellStatus.Done, ConditionNumber: null, MisplacedMass: null });
        if (singular > 0)
            call.Note($"W is singular in {singular} cells, which have no condition number or noise gain.");
        Print(call, study, writes
            ? $"See {Path.Combine(folder, Results)} and {Path.Combine(folder, Page)}."
            : "The last shard to finish writes the results, as --merge does at any time.");
        RequireDone(isShard ? study.Attempted : study.Cells);
    }

    private static void Print(Invocation call, StudyResult study, string closing)
    {
        int designed = study.Attempted.Count(IsDone);
        call.Print(
            json =>
            {
                json.WriteNumber("designed_now", designed);
                study.WriteSummary(json);
            },
            output =>
            {
                CellResult[] done = [.. study.Cells.Where(IsDone)];
                if (done.Length is > 0 and <= MostRowsPrinted)
                    output.WriteTable(done.All(IsForRealSamples) ? MisplacedMasses(done) : NoiseGains(done));
                output.WriteLine($"{done.Length} of {study.Cells.Count} cells are done, {designed} of them in this run. {closing}");
            });
    }

    private static List<string[]> MisplacedMasses(CellResult[] done) =>
    [
        ["Design", "Shots", "Misplaced mass"],
        .. done.Select(result => new[] { result.Cell.Name, $"{result.Shots}", $"about {Figure(100 * result.MisplacedMass, 2)}%" }),
    ];

    private static List<string[]> NoiseGains(CellResult[] done) =>
    [
        ["Design", "Shots", "Condition", "Noise gain"],
        .. done.Select(result => new[]
        {
            result.Cell.Name, $"{result.Shots}", Figure(result.ConditionNumber, absent: "singular"),
                Figure(result.NoiseGain, absent: "singular"),
        }),
    ];

    private static bool IsForRealSamples(CellResult result) => result.MisplacedMass is not null;

    /// <summary>Ends the command as a failure unless all these cells are done, and names those that are not.</summary>
    private static void RequireDone(IReadOnlyList<CellResult> results)
    {
        string[] lines = [.. results.Where(result => !IsDone(result)).Select(result => $"\n  {result}")];
        if (lines.Length > 0)
            throw new FailureException($"{lines.Length} of {results.Count} cells are not done. The study's command, run again, "
                + $"does only these:{string.Concat(lines)}");
    }

    private static bool IsDone(CellResult result) => result.Status == CellStatus.Done;
}
