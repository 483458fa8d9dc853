using System.Globalization;
using static System.FormattableString;

namespace Spired.Formats;

/// <summary>The settings of a Pulseq file.</summary>
/// <param name="RecoveryS">The delay after each shot.</param>
internal sealed record PulseqOptions(double RecoveryS)
{
    public const double UsualRasterS = 1e-6, UsualDeadTimeS = 4e-5;

    /// <summary>Version 1.4 in place of 1.5.</summary>
    public bool Legacy { get; init; }

    public double RasterS { get; init; } = UsualRasterS;

    /// <summary>The least time from the end of a pulse to the start of its first ADC event.</summary>
    public double DeadTimeS { get; init; } = UsualDeadTimeS;

    /// <summary>The length of a lone ADC sample, or null for one that suits the grid's offsets.</summary>
    public double? DwellS { get; init; }
}

/// <summary>A Pulseq sequence: for each shot an RF block, its ADC blocks and a recovery delay.</summary>
internal sealed class PulseqExport : IExport
{
    private readonly string path;
    private readonly PulseqOptions options;
    private readonly PulseqTiming timing;
    private readonly AdcBlock[][] readouts;
    private readonly long recoveryUs;

    public PulseqExport(string path, Design design, PulseqOptions options)
    {
        (this.path, this.options) = (path, options);
        Design rounded = Raster.Round(design, options.RasterS);
        timing = new PulseqTiming(options.RasterS, options.DeadTimeS, options.DwellS ?? DwellFor(design.Problem.Grid));
        readouts = [.. design.Shots.Select((shot, number) => timing.Readout(shot.ReadoutS, number))];
        recoveryUs = PulseqTiming.Up(Raster.Steps(options.RecoveryS, 1e-6), timing.BlockRasterUs);
        Played = new Design(design.Problem,
            rounded.Shots.Zip(readouts, (shot, blocks) => new Shot(shot.Segments, timing.SampleTimesS(blocks))));
    }

    public Design Played { get; }

    public double? RasterS => options.RasterS;

    public IReadOnlyList<string> Files => [path];

    public void Write() => AtomicFile.WriteText(path, writer =>
    {
        Library rfs = new(), adcs = new(), shapes = new();
        List<(long Us, int Rf, int Adc)> blocks = [];
        foreach (var (shot, readout) in Played.Shots.Zip(readouts))
        {
            long pulseUs = Raster.Steps(shot.DurationS, 1e-6), delayUs = timing.RfDelayUs(pulseUs);
            blocks.Add((delayUs + pulseUs + timing.RingdownUs, pulseUs == 0 ? 0 : rfs.IdOf(Rf(shot, pulseUs, delayUs, shapes)), 0));
            blocks.AddRange(readout.Select(adc => (adc.BlockUs, 0,
                adcs.IdOf(Invariant($"{adc.Samples} {adc.DwellNs} {adc.DelayUs} {(options.Legacy ? "0 0" : "0 0 0 0 0")}")))));
            blocks.Add((recoveryUs, 0, 0));
        }
        void Section(string head, IEnumerable<string> rows) =>
            writer.Write(rows.Any() ? $"{head}\n{string.Concat(rows.Select(row => row + "\n"))}\n" : "");
        static string Seconds(long steps, double stepS) =>
            Raster.Seconds(steps, stepS).ToString("0.#########", CultureInfo.InvariantCulture);

        writer.Write($"# Pulseq sequence file\n# Created by Spired {DesignSummary.ProgramVersion}\n\n");
        Section("[VERSION]", options.Legacy ? ["major 1", "minor 4", "revision 1"] : ["major 1", "minor 5", "revision 0"]);
        Section("[DEFINITIONS]",
        [
            $"AdcRasterTime {Seconds(PulseqTiming.AdcRasterNs, 1e-9)}",
            $"BlockDurationRaster {Seconds(timing.BlockRasterUs, 1e-6)}",
            $"GradientRasterTime {Seconds(timing.BlockRasterUs, 1e-6)}",
            "Name spired",
            $"RadiofrequencyRasterTime {Seconds(timing.RasterUs, 1e-6)}",
            $"TotalDuration {Seconds(blocks.Sum(block => block.Us), 1e-6)}",
        ]);
        Section("# id duration rf gx gy gz adc ext\n[BLOCKS]",
            blocks.Select((block, i) => Invariant($"{i + 1} {block.Us / timing.BlockRasterUs} {block.Rf} 0 0 0 {block.Adc} 0")));
        Section(options.Legacy
            ? "# id amplitude mag_id phase_id time_id delay freq phase\n[RF]"
            : "# id amplitude mag_id phase_id time_id center delay freq_ppm phase_ppm freq phase use\n[RF]", rfs.Rows("{0} {1}"));
        Section(options.Legacy
            ? "# id num dwell delay freq phase\n[ADC]"
            : "# id num dwell delay freq_ppm phase_ppm freq phase phase_id\n[ADC]", adcs.Rows("{0} {1}"));
        Section("[SHAPES]\n", shapes.Rows("shape_id {0}\n{1}"));
    });

    /// <summary>
    /// A sample averages over its dwell time, which at a fiftieth of a turn costs the farthest offset 7e-4 of its signal.
    /// </summary>
    private static double DwellFor(Grid grid) =>
        Raster.Seconds((long)Math.Clamp(0.02 / grid.OffsetHz.Max(Math.Abs) / 2e-6, 1, 50), 2e-6);

    private string Rf(Shot shot, long pulseUs, long delayUs, Library shapes)
    {
        Segment[] segments = [.. shot.Segments.Where(segment => segment.DurationS > 0)];
        // Readers keep six digits of the amplitude, so it gets no more, and the magnitudes make up for that.
        string amplitude = (segments.Max(segment => segment.FieldHz) * 1.00001).ToString("G6", CultureInfo.InvariantCulture);
        double amplitudeHz = double.Parse(amplitude, CultureInfo.InvariantCulture);
        int Shape(Func<Segment, double> level) =>
            shapes.IdOf(
                PulseqShape.Text([.. segments.Select(segment => (level(segment), Raster.Steps(segment.DurationS, options.RasterS)))]));
        int magnitude = Shape(segment => amplitudeHz > 0 ? segment.FieldHz / amplitudeHz : 0),
            phase = Shape(segment => segment.PhaseTurns());
        return options.Legacy
            ? Invariant($"{amplitude} {magnitude} {phase} 0 {delayUs} 0 0")
            : Invariant($"{amplitude} {magnitude} {phase} 0 {pulseUs / 2.0} {delayUs} 0 0 0 0 e");
    }

    /// <summary>Events or shapes, each stored once and numbered from 1.</summary>
    private sealed class Library
    {
        private readonly OrderedDictionary<string, int> ids = [];

        public int IdOf(string text) => ids.TryGetValue(text, out int id) ? id : ids[text] = ids.Count + 1;

        public IEnumerable<string> Rows(string format) =>
            ids.Select(entry => string.Format(CultureInfo.InvariantCulture, format, entry.Value, entry.Key));
    }
}
