using System.Text.Json;
using Spired.Formats;
using Spired.Reports;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>What a study hands back: results.csv, summary.json, the report, and the same in brief on the terminal.</summary>
internal static class StudyOutputs
{
    private const int MostRowsPrinted = 40;

    public static void Write(StudyFolder folder, IReadOnlyList<CellResult> results)
    {
        CellColumns.WriteCsv(folder[StudyFolder.Results], results);
        var provenance = new Provenance(folder.Study.Command,
        [
            .. folder.Study.Settings.Select(setting => (setting.Key, setting.Value)),
            ("back end", string.Join("; ", results.Select(result => result.Backend).OfType<string>().Distinct())),
            ("program version", DesignSummary.ProgramVersion),
        ]);
        foreach (ReportFile file in SweepReport.Create(results, provenance).Files)
            AtomicFile.Write(folder[file.Path], stream => stream.Write(file.Content));
        JsonFile.Write(folder[StudyFolder.Summary], json => Summary(json, results));
    }

    public static void Print(Invocation call, IReadOnlyList<CellResult> results, int designed, string closing) => call.Print(
        json =>
        {
            json.WriteNumber("designed_now", designed);
            Summary(json, results);
        },
        output =>
        {
            CellResult[] done = [.. results.Where(result => result.Status == CellStatus.Done)];
            if (done.Length is > 0 and <= MostRowsPrinted)
            {
                output.WriteTable([["Design", "Shots", "Condition", "Noise gain"], .. done.Select(result => new[]
                {
                    result.Cell.Name, $"{result.Shots}", Figure(result.ConditionNumber, absent: "singular"),
                    Figure(result.NoiseGain, absent: "singular"),
                })]);
            }
            output.WriteLine($"{done.Length} of {results.Count} cells are done, {designed} of them in this run. {closing}");
        });

    /// <summary>Ends the command as a failure unless all these cells are done, and names those that are not.</summary>
    public static void RequireDone(IReadOnlyList<CellResult> results)
    {
        string[] lines = [.. results.Where(result => result.Status != CellStatus.Done).Select(result => $"\n  {result.Complaint}")];
        if (lines.Length > 0)
            throw new FailureException($"{lines.Length} of {results.Count} cells are not done. The study's command, run again, "
                + $"does only these:{string.Concat(lines)}");
    }

    private static void Summary(Utf8JsonWriter json, IReadOnlyList<CellResult> results)
    {
        json.WriteString("format", "spired-sweep-summary");
        json.WriteNumber("version", 1);
        json.WriteString("program_version", DesignSummary.ProgramVersion);
        json.WriteNumber("cells", results.Count);
        json.WriteNumber("done", results.Count(result => result.Status == CellStatus.Done));
        foreach (var (key, status) in new[] { ("failed", CellStatus.Failed), ("missing", CellStatus.Missing) })
            json.WriteStrings(key, results.Where(result => result.Status == status).Select(result => result.Cell.Name));
        json.WriteStartArray("results");
        foreach (CellResult result in results.Where(result => result.Status != CellStatus.Missing))
        {
            json.WriteStartObject();
            CellColumns.Write(json, CellColumns.Of(result));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
