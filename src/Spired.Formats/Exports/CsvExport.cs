namespace Spired.Formats;

/// <summary>The pulses as a table. It is for no hardware in particular, so it is rounded only where a raster is named.</summary>
internal sealed class CsvExport(string path, Design design, double? rasterS) : IExport
{
    public Design Played { get; } = rasterS is null ? design : Raster.Round(design, rasterS.Value);

    public double? RasterS => rasterS;

    public IReadOnlyList<string> Files => [path];

    public void Write() => PulsesFile.Write(path, Played);
}
