namespace Spired.Formats;

/// <summary>A file of an export, and the way to write it to a path.</summary>
internal sealed record ExportFile(string Path, Action<string> Write)
{
    public static ExportFile OfText(string path, string text) => new(path, target => AtomicFile.WriteText(target, text));

    public static ExportFile OfLines(string path, IEnumerable<string> lines) =>
        new(path, target => AtomicFile.WriteText(target, string.Concat(lines.Select(line => line + "\n"))));
}

/// <summary>What a format makes of a design.</summary>
/// <param name="Played">The design that the files play, and so the one to reconstruct with.</param>
/// <param name="PlayedPath">Where that design is to be written.</param>
/// <param name="RasterS">The time step that durations were rounded to, or null where they were not.</param>
/// <param name="Record">What the played design's file says of the export.</param>
/// <param name="Files">The files for the instrument.</param>
internal sealed record Rendering(Design Played, string PlayedPath, double? RasterS, ExportRecord Record, IReadOnlyList<ExportFile> Files)
{
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Figures that only this format has. Those that are null are not known.</summary>
    public IReadOnlyList<(string Name, double? Value)> Figures { get; init; } = [];

    public static string PlayedPathBeside(string file) => Path.ChangeExtension(file, ".played.json");
}
