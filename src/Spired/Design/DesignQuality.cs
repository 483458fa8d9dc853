using System.Collections.Immutable;

namespace Spired;

/// <summary>What a design can resolve, how well, and at what cost. A is its response matrix and W = AᵀA.</summary>
public sealed class DesignQuality
{
    private readonly Lazy<ImmutableArray<double>> singularValues;

    internal DesignQuality(Func<ImmutableArray<double>> singularValues) => this.singularValues = new(singularValues);

    /// <summary>The singular values of A, largest first. They are computed when first asked for, which takes seconds on a large grid.</summary>
    public ImmutableArray<double> SingularValues => singularValues.Value;

    /// <summary>The number of singular values that stand clear of rounding error.</summary>
    public int Rank { get; internal init; }

    /// <summary>The condition number of W, as (σmax/σmin)² of A, or null where the rank is below K.</summary>
    public double? ConditionNumber { get; internal init; }

    /// <summary>√trace(W⁻¹): the RMS error ‖P̂ − P‖₂ of least squares per unit of noise, or null where the rank is below K.</summary>
    public double? NoiseGain { get; internal init; }

    /// <summary>√(K/R), which no design of R readings can beat.</summary>
    public double NoiseGainLimit { get; internal init; }

    /// <summary>The noise level that <see cref="ExpectedError"/> is for, or null where none was stated.</summary>
    public double? Noise { get; internal init; }

    /// <summary>The RMS error ‖P̂ − P‖₂ to expect at that noise for a smooth distribution, or null where no noise was stated.</summary>
    public double? ExpectedError { get; internal init; }

    /// <summary>The summed length of the pulses, in seconds.</summary>
    public double PulseTimeS { get; internal init; }

    /// <summary>The summed time from each pulse's end to its last reading, in seconds.</summary>
    public double ReadoutTimeS { get; internal init; }

    /// <summary>∫(ux² + uy²) dt over all pulses, in Hz²·s, which the deposited RF energy is proportional to.</summary>
    public double RfEnergyHz2S { get; internal init; }

    /// <summary>Whether W is singular, or so nearly that even tiny noise swamps a least-squares answer.</summary>
    public bool IsIllPosed { get; internal init; }

    /// <summary>What limits the design and what to change, in words. Empty for a sound design.</summary>
    public ImmutableArray<string> Advice => [.. AdviceDetails.Select(advice => advice.Message)];

    /// <summary>The same advice, each piece with its stable code and its figures.</summary>
    public ImmutableArray<Warning> AdviceDetails { get; internal init; } = [];
}
