namespace Spired.Formats;

/// <summary>Finds what was exported from a design, since signals that were recorded with an export need its played design.</summary>
public static class PlayedDesigns
{
    /// <summary>The member of a played design's summary that holds the fingerprint of the design that it was made from.</summary>
    internal const string SourceKey = "designed_fingerprint";

    /// <summary>This is a courtesy, which must not hold up a command in a folder of many experiments.</summary>
    private const int MostEntries = 1000;

    /// <summary>The played designs in a design's folder, or one below, that were made from these shots and differ from them.</summary>
    public static IReadOnlyList<string> Beside(string designPath, IEnumerable<Shot> shots)
    {
        string fingerprint = ExportRecord.FingerprintOf(shots), folder = Path.GetDirectoryName(designPath) ?? "";
        string[] names;
        try
        {
            names = [.. Directory.EnumerateFileSystemEntries(folder is "" ? "." : folder).Take(MostEntries)
                .Select(entry => Path.Combine(folder, Path.GetFileName(entry)))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
        return [.. names.Select(name => name.EndsWith(".played.json", StringComparison.Ordinal) ? name : Path.Combine(name, "played.json"))
            .Where(path => File.Exists(path) && IsChangedFrom(path, fingerprint)).Order(StringComparer.Ordinal)];
    }

    private static bool IsChangedFrom(string path, string fingerprint)
    {
        try
        {
            return InputFile.Reading(path, () => JsonFile.Parse(TextFile.Read(path)).Find("summary") is { } summary
                && summary.Find(SourceKey)?.Text() == fingerprint && summary["fingerprint"].Text() != fingerprint);
        }
        catch (InputException)
        {
            // The user did not ask for this file, so its damage is no reason to stop.
            return false;
        }
    }
}
