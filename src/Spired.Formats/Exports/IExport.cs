namespace Spired.Formats;

/// <summary>
/// A design made ready for an instrument. Whatever cannot be exported is refused on construction, before anything is written.
/// </summary>
internal interface IExport
{
    /// <summary>The design that the files describe, and so the one to reconstruct with.</summary>
    Design Played { get; }

    /// <summary>The time step that durations were rounded to, or null where they were not.</summary>
    double? RasterS { get; }

    /// <summary>The paths that <see cref="Write"/> will write.</summary>
    IReadOnlyList<string> Files { get; }

    void Write();
}
