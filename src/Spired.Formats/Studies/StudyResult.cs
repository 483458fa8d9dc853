using System.Text.Json;

namespace Spired.Formats;

/// <summary>What a study's folder holds after a call of <see cref="Study"/>.</summary>
public sealed class StudyResult
{
    private readonly StudyFolder folder;

    /// <summary>The results of this run count even where the folder would not take the record of them.</summary>
    internal StudyResult(StudyFolder folder, Dictionary<StudyCell, CellResult> fresh, IReadOnlyList<Warning> warnings)
    {
        (this.folder, Warnings) = (folder, warnings);
        Cells = [.. folder.Manifest.Cells.Select(cell => fresh.GetValueOrDefault(cell) ?? folder.Read(cell))];
        Attempted = [.. Cells.Where(result => fresh.ContainsKey(result.Cell))];
    }

    /// <summary>Every cell of the study, in the order of results.csv.</summary>
    public IReadOnlyList<CellResult> Cells { get; }

    /// <summary>The cells that this call designed, or tried to.</summary>
    public IReadOnlyList<CellResult> Attempted { get; }

    /// <summary>What went wrong in this call without costing a cell, such as a GPU that failed or an option that was ignored.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Whether every cell is done or has failed.</summary>
    public bool IsComplete => Cells.All(result => result.Status != CellStatus.Missing);

    /// <summary>The command that began the study.</summary>
    internal string Command => folder.Manifest.Command;

    /// <summary>For each setting that a design depends on, its values in the study.</summary>
    internal IReadOnlyDictionary<string, string> Settings => folder.Manifest.Settings;

    /// <summary>The file of a cell's design, for <see cref="DesignFile"/> to read once the cell is done.</summary>
    public string DesignPath(StudyCell cell) => folder[StudyFolder.DesignOf(cell)];

    /// <summary>Writes the members of summary.json into an open object.</summary>
    public void WriteSummary(Utf8JsonWriter json)
    {
        json.WriteString("format", "spired-sweep-summary");
        json.WriteNumber("version", 1);
        json.WriteString("program_version", DesignSummary.ProgramVersion);
        json.WriteNumber("cells", Cells.Count);
        json.WriteNumber("done", Cells.Count(result => result.Status == CellStatus.Done));
        foreach (var (key, status) in new[] { ("failed", CellStatus.Failed), ("missing", CellStatus.Missing) })
            json.WriteStrings(key, Cells.Where(result => result.Status == status).Select(result => result.Cell.Name));
        json.WriteStrings("warnings", Warnings.Select(warning => warning.Message));
        json.WriteStrings("warning_codes", Warnings.Select(warning => warning.Code));
        json.WriteStartArray("results");
        foreach (CellResult result in Cells.Where(result => result.Status != CellStatus.Missing))
        {
            json.WriteStartObject();
            CellColumns.Write(json, CellColumns.Of(result));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    internal StudyResult Saved()
    {
        CellColumns.WriteCsv(folder[StudyFolder.Results], Cells);
        JsonOutput.Write(folder[StudyFolder.Summary], WriteSummary);
        return this;
    }
}
