namespace Spired.Formats;

/// <summary>A format that pulses are written in, with its settings. <see cref="Prepare"/> applies it to a design.</summary>
public abstract record DesignExport
{
    private protected DesignExport()
    {
    }

    /// <summary>The time step that durations are rounded to, in seconds, or null for the format's own choice.</summary>
    public double? RasterS { get; init; }

    /// <summary>The instrument's signals are the conjugates of the model's. This is recorded in the played design.</summary>
    public bool Conjugate { get; init; }

    /// <summary>The instrument's offsets are mirrored. The files then get the opposite phases, so that the design plays as meant.</summary>
    public bool MirrorOffsets { get; init; }

    /// <summary>The finest raster that is worth advising for this format.</summary>
    internal abstract double FinestRasterS { get; }

    /// <summary>Works out the files, the design as they will play it, and what that costs. Nothing is written yet.</summary>
    /// <param name="design">The design.</param>
    /// <param name="path">The file to write, or the folder for a format of several files.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">A setting is out of range, or the format cannot hold the design.</exception>
    public PreparedExport Prepare(Design design, string path, CancellationToken cancellation = default) =>
        new(this, design, path, cancellation);

    /// <summary>Lays the design out in this format, or refuses it.</summary>
    internal abstract Rendering Render(Design design, string path);

    /// <summary>
    /// The pulses to put in the files. As m(ux, −uy, −Δ) = −conj m(ux, uy, Δ), reversed phases make spins whose offsets are mirrored
    /// move as the design means them to.
    /// </summary>
    private protected Design ForInstrument(Design played) => !MirrorOffsets ? played : new(played.Problem, played.Shots.Select(shot =>
        new Shot(shot.Segments.Select(segment => segment with { UyHz = 0 - segment.UyHz }), shot.ReadoutS)));

    private protected ExportRecord Record(string format) => new(format) { Conjugate = Conjugate, MirrorOffsets = MirrorOffsets };
}
