using static System.FormattableString;

namespace Spired.Formats;

/// <summary>The power that a design asks of a probe. Watts are known only with a calibration.</summary>
internal sealed class PowerBudget
{
    /// <summary>TopSpin's value for no power.</summary>
    private const double OffDb = 1000;

    /// <summary>A field that equals the calibrated one but for the rounding of its digits is not above it.</summary>
    public const double FieldTolerance = 1e-6;

    private readonly PowerCalibration? calibration;

    public PowerBudget(Design played, PowerCalibration? calibration, double recoveryS)
    {
        this.calibration = calibration;
        static Segment[] Pulsed(Shot shot) => [.. shot.Segments.Where(segment => segment.FieldHz > 0 && segment.DurationS > 0)];
        // The acquisition is left out of a shot's time, so these figures err on the safe side.
        double MostPerSecond(Func<Segment, double> amount) =>
            played.Shots.Max(shot => Pulsed(shot).Sum(amount) / (shot.DurationS + recoveryS));
        PeakHz = played.Shots.SelectMany(Pulsed).Select(segment => segment.FieldHz).DefaultIfEmpty().Max();
        DutyCycle = MostPerSecond(segment => segment.DurationS);
        MeanW = Watts(Math.Sqrt(MostPerSecond(segment => segment.FieldHz * segment.FieldHz * segment.DurationS)));
        InputException.ThrowIf(PeakW > calibration?.MostW * (1 + 2 * FieldTolerance),
            $"The strongest pulse, {PeakHz:G5} Hz, would need {PeakW:G4} W, and the calibrated 90° pulse has only {calibration?.MostW} W.",
            "power_above_calibration");
    }

    public double PeakHz { get; }

    public double? PeakW => Watts(PeakHz);

    /// <summary>The largest share of a shot and its recovery during which the RF is on.</summary>
    public double DutyCycle { get; }

    /// <summary>The largest mean power over a shot and its recovery.</summary>
    public double? MeanW { get; }

    /// <summary>The RF field at 0 dB in valist.</summary>
    public double ReferenceHz => calibration?.OneWattHz ?? PeakHz;

    public Warning[] Warnings => calibration is not null ? [] :
    [
        new Warning("power_uncalibrated",
            Invariant($"The power is not calibrated, so valist puts the strongest pulse, {PeakHz:G5} Hz, at 0 dB. ")
            + "TopSpin plays 0 dB at 1 W, which may be hundreds of times too much and can damage the probe or the sample: do not play "
            + "this valist. The pulse program does not use it, and takes its power from the console's p1 and plw1.", ("peak_hz", PeakHz)),
    ];

    public double? Watts(double fieldHz) => calibration is null ? null : Math.Pow(fieldHz / calibration.OneWattHz, 2);

    public double AttenuationDb(double fieldHz) => fieldHz > 0 ? 20 * Math.Log10(ReferenceHz / fieldHz) : OffDb;
}
