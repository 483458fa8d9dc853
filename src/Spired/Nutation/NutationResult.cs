using System.Collections.Immutable;

namespace Spired;

/// <summary>The distribution of an RF field in a few figures, each with its 95% interval.</summary>
/// <param name="Mode">The most common field, which a 90° pulse is calibrated for.</param>
/// <param name="Median">The field that half of the sample exceeds.</param>
/// <param name="Mean">The mean, which a long tail toward zero field pulls well below the mode.</param>
/// <param name="Spread">Half the central 68% range, which for a Gaussian is its standard deviation.</param>
/// <param name="PeakWidth">The full width of the main peak at half its height, which the tail hardly affects.</param>
public sealed record FieldSummary(Estimate Mode, Estimate Median, Estimate Mean, Estimate Spread, Estimate PeakWidth)
{
    internal FieldSummary Times(double factor)
    {
        Estimate Scaled(Estimate figure) => new(factor * figure.Value, factor * figure.Lower, factor * figure.Upper);
        return new(Scaled(Mode), Scaled(Median), Scaled(Mean), Scaled(Spread), Scaled(PeakWidth));
    }
}

/// <summary>The RF field that a nutation experiment shows.</summary>
public sealed class NutationResult
{
    internal NutationResult()
    {
    }

    /// <summary>The pulses with their nominal fields, and the grid that was chosen for them.</summary>
    public Design Design { get; internal init; } = null!;

    /// <summary>The nutation curve as measured.</summary>
    public Signals Signals { get; internal init; } = null!;

    /// <summary>The whole distribution, the fit and the instrument's effects. The field is 1 + α times the nominal one.</summary>
    public ReconstructionResult Reconstruction { get; internal init; } = null!;

    /// <summary>The line's offset from the carrier, in Hz.</summary>
    public double LineHz => Design.Problem.Grid.OffsetHz[0];

    /// <summary>
    /// The field that α counts from, in Hz: that of the given pulses, or else a first estimate. Null where the pulses differ in amplitude.
    /// </summary>
    public double? NominalHz { get; internal init; }

    /// <summary>The field as a multiple of the nominal one.</summary>
    public FieldSummary RelativeField { get; internal init; } = null!;

    /// <summary>The field in Hz, or null where the pulses differ in amplitude.</summary>
    public FieldSummary? FieldHz => NominalHz is { } nominalHz ? RelativeField.Times(nominalHz) : null;

    /// <summary>The time in which the field's mode turns a spin by 90°, in seconds. A fitted pulse delay comes on top.</summary>
    public Estimate? Pulse90S => FieldHz?.Mode is { } mode ? new Estimate(0.25 / mode.Value, 0.25 / mode.Upper, 0.25 / mode.Lower) : null;

    /// <summary>The length to set for a 90° pulse, in seconds, where a pulse delay was found and makes it longer. Otherwise null.</summary>
    public double? Pulse90WithDelayS => Reconstruction.Instrument.Where(fitted => fitted.Effect == Effect.PulseDelay)
        .Select(fitted => Pulse90S?.Value + fitted.Size.Value).FirstOrDefault();

    /// <summary>The height of the curve's second maximum, at 450°, over that of its first, on resonance and without relaxation.</summary>
    public Estimate Ratio450 { get; internal init; }

    /// <summary>The same for its third maximum, at 810°.</summary>
    public Estimate Ratio810 { get; internal init; }

    /// <summary>How far the longest pulse turns a spin at the mode, in degrees. A ratio beyond that is extrapolated.</summary>
    public double LargestAngleDeg { get; internal init; }

    /// <summary>What the user should know before relying on the answer. Empty for a clean fit.</summary>
    public ImmutableArray<Warning> Warnings { get; internal init; } = [];
}
