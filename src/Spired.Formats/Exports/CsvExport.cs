namespace Spired.Formats;

/// <summary>The pulses as a table, with a row per segment. It is for no hardware, so it is rounded only where a raster is named.</summary>
public sealed record CsvExport : DesignExport
{
    internal override double FinestRasterS => Raster.FinestS;

    internal override Rendering Render(Design design, string path)
    {
        Design played = RasterS is { } rasterS ? Raster.Round(design, rasterS) : design;
        return new Rendering(played, Rendering.PlayedPathBeside(path), RasterS, Record("csv"),
            [new ExportFile(path, target => Write(target, ForInstrument(played), ExportRecord.LabelOf(played)))]);
    }

    /// <summary>
    /// The columns of pulses.csv, then each segment's number and its field as the amplitude and phase that consoles take.
    /// </summary>
    private static void Write(string path, Design pulses, string label) => CsvWriter.Write(path,
        ["shot", "ux_hz", "uy_hz", "duration_s", "segment", "amplitude_hz", "phase_deg", "fingerprint"],
        pulses.Shots.SelectMany((shot, number) => shot.Segments.Select(object?[] (segment, place) =>
            [number + 1, segment.UxHz, segment.UyHz, segment.DurationS, place + 1, segment.FieldHz, 360 * Phase.Turns(segment), label])));
}
