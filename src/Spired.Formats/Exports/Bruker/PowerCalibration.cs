namespace Spired.Formats;

/// <summary>How many watts a probe needs for an RF field. The power goes as the field's square.</summary>
public sealed class PowerCalibration
{
    private PowerCalibration(double oneWattHz, double? mostW) =>
        (OneWattHz, MostW) = (InputException.Positive(oneWattHz, "The RF field at 1 W"), mostW);

    /// <summary>The RF field at 1 W, in Hz.</summary>
    public double OneWattHz { get; }

    /// <summary>The power of the calibrated pulse, which is the most that the probe is known to take.</summary>
    internal double? MostW { get; }

    /// <summary>From a 90° pulse's length in seconds and its power in watts: TopSpin's p1 and plw1. No pulse may need more.</summary>
    /// <exception cref="InputException">A value is not positive and finite.</exception>
    public static PowerCalibration From90DegreePulse(double durationS, double powerW) => new(
        1 / (4 * InputException.Positive(durationS, "The length of the 90° pulse"))
            / Math.Sqrt(InputException.Positive(powerW, "The power of the 90° pulse")), powerW);

    /// <summary>From the RF field that 1 W gives, in Hz.</summary>
    /// <exception cref="InputException">It is not positive and finite.</exception>
    public static PowerCalibration FromFieldAtOneWatt(double fieldHz) => new(fieldHz, null);
}
