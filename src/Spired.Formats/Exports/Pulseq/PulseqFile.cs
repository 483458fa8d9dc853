using System.Globalization;
using static System.FormattableString;

namespace Spired.Formats;

/// <summary>The text of a .seq file, signed.</summary>
internal sealed class PulseqFile
{
    private readonly PulseqTiming timing;
    private readonly bool legacy;
    private readonly Library rfs = new(), shapes = new();
    private readonly List<(long Us, int Rf, int Adc)> blocks = [];

    public PulseqFile(Design pulses, PulseqTiming timing, PulseqReadout readout, bool legacy, string label)
    {
        (this.timing, this.legacy) = (timing, legacy);
        foreach (Shot shot in pulses.Shots)
        {
            long pulseUs = Raster.Steps(shot.DurationS, 1e-6), delayUs = timing.RfDelayUs(pulseUs);
            // A block of no length is no valid block, and without a pulse its length does not matter.
            blocks.Add((Math.Max(PulseqTiming.BlockRasterUs, delayUs + pulseUs + timing.RingdownUs),
                pulseUs == 0 ? 0 : rfs.IdOf(Rf(shot, pulseUs, delayUs)), 0));
            blocks.Add((timing.AdcBlockUs(readout), 0, 1));
            blocks.Add((timing.RecoveryUs, 0, 0));
        }
        string body = Body(readout, label);
        Signature = Md5.Of(body);
        // The line break before the heading belongs to the signature, and is not hashed.
        Text = $"{body}\n[SIGNATURE]\nType md5\nHash {Signature}\n";
    }

    public string Text { get; }

    public string Signature { get; }

    public double TotalDurationS => Raster.Seconds(blocks.Sum(block => block.Us), 1e-6);

    private static string Section(string head, IEnumerable<string> rows) =>
        rows.Any() ? $"{head}\n{string.Concat(rows.Select(row => row + "\n"))}\n" : "";

    private static string Seconds(double seconds) => seconds.ToString("0.#########", CultureInfo.InvariantCulture);

    private string Body(PulseqReadout readout, string label) => string.Concat(
        $"# Pulseq sequence file\n# Created by Spired {DesignSummary.ProgramVersion}\n\n",
        Section("[VERSION]", legacy ? ["major 1", "minor 4", "revision 1"] : ["major 1", "minor 5", "revision 0"]),
        Section("[DEFINITIONS]",
        [
            $"AdcRasterTime {Seconds(PulseqTiming.AdcRasterNs * 1e-9)}",
            $"BlockDurationRaster {Seconds(PulseqTiming.BlockRasterUs * 1e-6)}",
            $"Fingerprint {label}",
            $"GradientRasterTime {Seconds(PulseqTiming.BlockRasterUs * 1e-6)}",
            "Name spired",
            $"RadiofrequencyRasterTime {Seconds(PulseqTiming.RfRasterS)}",
            $"TotalDuration {Seconds(TotalDurationS)}",
        ]),
        Section("# id duration rf gx gy gz adc ext\n[BLOCKS]",
            blocks.Select((block, i) => Invariant($"{i + 1} {block.Us / PulseqTiming.BlockRasterUs} {block.Rf} 0 0 0 {block.Adc} 0"))),
        Section(legacy
            ? "# id amplitude mag_id phase_id time_id delay freq phase\n[RF]"
            : "# id amplitude mag_id phase_id time_id center delay freq_ppm phase_ppm freq phase use\n[RF]", rfs.Rows("{0} {1}")),
        Section(legacy ? "# id num dwell delay freq phase\n[ADC]" : "# id num dwell delay freq_ppm phase_ppm freq phase phase_id\n[ADC]",
            [Invariant($"1 {readout.Samples} {readout.DwellNs} {readout.StartUs - timing.RingdownUs} {(legacy ? "0 0" : "0 0 0 0 0")}")]),
        Section("[SHAPES]\n", shapes.Rows("shape_id {0}\n{1}")));

    /// <summary>
    /// A pulse on a raster coarser than the scanner's has a sample for each of its own steps, and a shape of their times.
    /// </summary>
    private string Rf(Shot shot, long pulseUs, long delayUs)
    {
        long stepUs = pulseUs / timing.PulseStepUs >= PulseqShape.LeastRegularSamples ? timing.PulseStepUs : 1;
        var pulse = SampledPulse.Of(shot, stepUs * 1e-6);
        // Readers keep six digits of the amplitude, so it gets no more, and the magnitudes make up for that.
        string amplitude = (pulse.PeakHz * 1.00001).ToString("G6", CultureInfo.InvariantCulture);
        double amplitudeHz = double.Parse(amplitude, CultureInfo.InvariantCulture);
        int magnitudes =
            shapes.IdOf(PulseqShape.Text([.. pulse.Runs.Select(run => (run.FieldHz > 0 ? run.FieldHz / amplitudeHz : 0, run.Points))]));
        int phases = shapes.IdOf(PulseqShape.Text([.. pulse.Runs.Select(run => (run.Turns, run.Points))]));
        int times = stepUs == 1 ? 0 : shapes.IdOf(PulseqShape.RegularTimes(pulse.Points, stepUs));
        return legacy
            ? Invariant($"{amplitude} {magnitudes} {phases} {times} {delayUs} 0 0")
            : Invariant($"{amplitude} {magnitudes} {phases} {times} {pulseUs / 2.0} {delayUs} 0 0 0 0 e");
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
