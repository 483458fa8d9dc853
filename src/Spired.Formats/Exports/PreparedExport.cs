using System.Collections.Immutable;

namespace Spired.Formats;

/// <summary>A design made ready for an instrument. Whatever cannot be exported has been refused, and nothing is written yet.</summary>
public sealed class PreparedExport
{
    private readonly Rendering rendering;
    private readonly EarlierPlayedDesign? earlier;
    private readonly string designedFingerprint;

    internal PreparedExport(DesignExport format, Design design, string path, CancellationToken cancellation)
    {
        rendering = format.Render(design, path);
        designedFingerprint = ExportRecord.FingerprintOf(design.Shots);
        Cost = ExportCost.Of(design, Played, cancellation);
        earlier = EarlierPlayedDesign.InTheWayOf(rendering);
        var harm = new RoundingHarm(format, design, Cost.Before, path, cancellation);
        Warnings = [.. rendering.Warnings, .. harm.Of(rendering, Cost.After), .. earlier?.Warnings ?? []];
    }

    /// <summary>The design that the files play, and so the one to reconstruct with.</summary>
    public Design Played => rendering.Played;

    /// <summary>Where <see cref="Write"/> puts the played design.</summary>
    public string PlayedPath => rendering.PlayedPath;

    /// <summary>The played design's fingerprint, which the files carry.</summary>
    public string Fingerprint => ExportRecord.FingerprintOf(Played.Shots);

    /// <summary>What the played design's file says of this export.</summary>
    public ExportRecord Record => rendering.Record;

    /// <summary>The time step that durations were rounded to, in seconds, or null where they were not.</summary>
    public double? RasterS => rendering.RasterS;

    /// <summary>How the played design differs from the design as made.</summary>
    public ExportCost Cost { get; }

    /// <summary>The figures that the format's own description lists, under names that carry their unit. Null is not known.</summary>
    public IReadOnlyDictionary<string, double?> Figures =>
        new OrderedDictionary<string, double?>(rendering.Figures.Select(figure => KeyValuePair.Create(figure.Name, figure.Value)));

    /// <summary>What to know before the files are played.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    /// <summary>The paths that <see cref="Write"/> will write, ending with the played design's.</summary>
    public ImmutableArray<string> Files => [.. rendering.Files.Select(file => file.Path), PlayedPath];

    /// <summary>Writes the files. A different played design that is in the way is kept under another name, as a warning says.</summary>
    /// <param name="method">The name of the method that made the design, for the played design's summary.</param>
    public void Write(string method = "pulses")
    {
        earlier?.Keep();
        foreach (ExportFile file in rendering.Files)
            file.Write(file.Path);
        DesignFile.Write(PlayedPath, Played, json =>
        {
            DesignSummary.Write(json, Played, Cost.After, method);
            json.WriteNumberOrNull("raster_s", RasterS);
            json.WriteString("exported_as", Record.Format);
            json.WriteString("fingerprint", Fingerprint);
            json.WriteString(PlayedDesigns.SourceKey, designedFingerprint);
            Record.Write(json);
        });
    }
}
