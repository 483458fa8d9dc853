namespace Spired.Formats;

/// <summary>
/// A study on disk: study.json, and a folder under cells/ for each design. Every file appears whole or not at all, and
/// result.json comes after its design, so a study can be stopped at any moment. Shards share the folder and no file.
/// </summary>
internal sealed class StudyFolder
{
    public const string ManifestFile = "study.json", Results = "results.csv", Summary = "summary.json";

    private const string Cells = "cells", DesignBytes = "design_bytes", TakenCode = "study_folder_taken";

    private readonly DateTime opened = DateTime.UtcNow;

    private StudyFolder(string root, StudyManifest study) => (Root, Manifest) = (root, study);

    public string Root { get; }

    public StudyManifest Manifest { get; }

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>The design's file, relative to the study's folder.</summary>
    public static string DesignOf(StudyCell cell) => $"{Cells}/{cell.Name}/design.json";

    /// <summary>The study that a folder holds.</summary>
    /// <exception cref="InputException">It holds none, or one other than <paramref name="expected"/>.</exception>
    public static StudyFolder Open(string root, StudyManifest? expected = null)
    {
        string manifest = Path.Combine(root, ManifestFile);
        InputException.ThrowIf(!File.Exists(manifest), $"{root}: This folder holds no study: it has no {ManifestFile}.");
        StudyManifest stored = StudyFile.Read(manifest);
        string? difference = expected?.Difference(stored);
        string origin = stored.Command == "" ? "" : $" It was begun with `{stored.Command}`, which resumes it.";
        InputException.ThrowIf(difference is not null, $"{root} holds a different study: {difference}.{origin}", TakenCode);
        return new StudyFolder(root, stored);
    }

    /// <summary>Begins the study in a folder, or takes it up again.</summary>
    /// <exception cref="InputException">The folder holds a different study, or results that are no study's.</exception>
    public static StudyFolder Begin(string root, StudyManifest study)
    {
        // Another shard may be starting too. It writes study.json first, so that is looked for last.
        string? other = Array.Find([Cells, Results, Summary, "report.html"], name => Path.Exists(Path.Combine(root, name)));
        if (!File.Exists(Path.Combine(root, ManifestFile)))
        {
            InputException.ThrowIf(other is not null,
                $"{root} holds {other} from different work, as it has no {ManifestFile}.", TakenCode);
            StudyFile.Write(Path.Combine(root, ManifestFile), study);
        }
        return Open(root, study);
    }

    /// <summary>What became of a cell. One whose files are damaged or gone is missing, and so will be done again.</summary>
    public CellResult Read(StudyCell cell)
    {
        var missing = new CellResult(cell, CellStatus.Missing);
        if (!File.Exists(ResultOf(cell)))
            return missing;
        try
        {
            JsonField file = JsonFile.Parse(TextFile.Read(ResultOf(cell)));
            CellResult result = CellColumns.ReadResult(file);
            bool isWhole = result.Status == CellStatus.Failed || file[DesignBytes].Number() == LengthOf(cell);
            return result.Cell == cell && isWhole ? result : missing;
        }
        catch (InputException)
        {
            return missing;
        }
    }

    public void Save(CellResult result) => JsonOutput.Write(ResultOf(result.Cell), json =>
    {
        CellColumns.Write(json, CellColumns.Of(result));
        json.WriteNumberOrNull(DesignBytes, result.Status == CellStatus.Done ? LengthOf(result.Cell) : null);
    });

    /// <summary>Removes the half-written files that killed runs left in a folder. Newer ones belong to a process that is running.</summary>
    public void Tidy(string folder)
    {
        foreach (FileInfo file in Directory.Exists(folder) ? new DirectoryInfo(folder).GetFiles(".spired-*.tmp") : [])
        {
            if (file.LastWriteTimeUtc < opened)
                file.Delete();
        }
    }

    private string ResultOf(StudyCell cell) => this[$"{Cells}/{cell.Name}/result.json"];

    private long? LengthOf(StudyCell cell) => new FileInfo(this[DesignOf(cell)]) is { Exists: true } design ? design.Length : null;
}
