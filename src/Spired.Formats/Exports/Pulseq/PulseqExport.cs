using static System.FormattableString;

namespace Spired.Formats;

/// <summary>
/// A Pulseq sequence: for each shot a pulse, one continuous ADC and a recovery delay. The raster is a whole number of microseconds, by
/// default one. Its figures are recovery_s, adc_samples, adc_dwell_s, adc_first_sample_s and total_duration_s.
/// </summary>
public sealed record PulseqExport : DesignExport
{
    /// <summary>The delay after each shot, in seconds, or null for five times T1, and 5 s where the design has no T1.</summary>
    public double? RecoveryS { get; init; }

    /// <summary>Version 1.4 of the format in place of 1.5.</summary>
    public bool Legacy { get; init; }

    /// <summary>The pause that the scanner needs before a pulse, in seconds.</summary>
    public double RfDeadTimeS { get; init; } = 100e-6;

    /// <summary>The pause that the scanner needs after a pulse, in seconds.</summary>
    public double RfRingdownS { get; init; } = 60e-6;

    /// <summary>The pause that the scanner needs on either side of the ADC, in seconds.</summary>
    public double AdcDeadTimeS { get; init; } = 40e-6;

    /// <summary>
    /// The least time from the end of a pulse to the start of the ADC, in seconds. The two pauses between them may be longer.
    /// </summary>
    public double DeadTimeS { get; init; } = 40e-6;

    /// <summary>The time from one ADC sample to the next, in seconds, or null for one that suits the offsets and the readings.</summary>
    public double? AdcDwellS { get; init; }

    internal override double FinestRasterS => PulseqTiming.RfRasterS;

    internal override Rendering Render(Design design, string path)
    {
        double rasterS = RasterS ?? PulseqTiming.RfRasterS;
        Design rounded = Raster.Round(design, rasterS);
        var recovery = Recovery.For(design.Problem, RecoveryS);
        var timing = new PulseqTiming(this, rasterS, recovery.Seconds);
        var readout = new PulseqReadout(design, timing.EarliestAdcUs, AdcDwellS);
        var played = new Design(design.Problem,
            rounded.Shots.Zip(design.Shots, (pulse, shot) => new Shot(pulse.Segments, shot.ReadoutS.Select(readout.PlayedTimeS))));
        var file = new PulseqFile(ForInstrument(played), timing, readout, Legacy, ExportRecord.LabelOf(played));
        AdcTiming adc = readout.Adc;
        return new Rendering(played, Rendering.PlayedPathBeside(path), rasterS,
            Record("pulseq") with { Adc = adc, Signature = file.Signature }, [ExportFile.OfText(path, file.Text)])
        {
            Warnings = [.. recovery.Warnings, .. Doubts(adc, design.Problem.Grid)],
            Figures =
            [
                ("recovery_s", recovery.Seconds), ("adc_samples", adc.Samples), ("adc_dwell_s", adc.DwellS),
                ("adc_first_sample_s", adc.FirstSampleS), ("total_duration_s", file.TotalDurationS),
            ],
        };
    }

    private static IEnumerable<Warning> Doubts(AdcTiming adc, Grid grid)
    {
        if (adc.Samples > PulseqReadout.UsualMostSamples)
        {
            yield return new Warning("adc_too_long",
                Invariant($"The ADC has {adc.Samples} samples, and some scanners take no more than {PulseqReadout.UsualMostSamples}."),
                ("samples", adc.Samples));
        }
        double farthestHz = grid.OffsetHz.Max(Math.Abs);
        if (farthestHz * adc.DwellS > PulseqReadout.PassedTurns)
        {
            yield return new Warning("adc_too_slow",
                Invariant($"With a sample every {adc.DwellS:G3} s, the receiver damps or aliases the grid's offset of {farthestHz:G4} Hz."),
                ("adc_dwell_s", adc.DwellS), ("offset_hz", farthestHz));
        }
    }
}
