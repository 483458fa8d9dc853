using System.Collections.Immutable;
using Spired.Kernels;

namespace Spired;

/// <summary>What a design can resolve, how well, and at what cost. A is its response matrix and W = AᵀA.</summary>
public sealed class DesignQuality
{
    /// <summary>The noise on each of x and y that is assumed where none is stated, for a signal of at most 1.</summary>
    public const double UsualNoise = 1e-3;

    /// <summary>The wait between shots, in T1. It leaves the spins within 1% of the equilibrium that every shot starts from.</summary>
    public const double RecoveryTimes = 5;

    /// <summary>At this noise gain, noise of 1e-4 leaves an error as large as the distribution itself.</summary>
    private const double IllPosedGain = 1e4;

    private readonly Design design;
    private readonly Lazy<ImmutableArray<double>> singularValues;
    private readonly Lazy<double?> misplacedMass;
    private readonly Lazy<ImmutableArray<Warning>> advice;

    internal DesignQuality(Design design, DesignOrigin? origin, Workers workers, IEnumerable<Warning> moreAdvice)
    {
        (this.design, IsForRealSamples) = (design, origin?.Refine > 1);
        singularValues = new(() => [.. Numerics.SingularValues.OfTriangle(Inspector.Factor(design, workers, default), workers)]);
        misplacedMass = new(() => Forecast.MisplacedMass(design, Noise ?? UsualNoise, workers));
        advice = new(() => [.. new DesignAdvice(design, origin, this).All(), .. moreAdvice]);
    }

    /// <summary>
    /// The share of a typical field map's mass that the regularized solver is expected to put in wrong cells, at <see cref="Noise"/>
    /// or else <see cref="UsualNoise"/>. It is an estimate, computed when first asked for, and null where that would take too long.
    /// </summary>
    public double? MisplacedMass => misplacedMass.Value;

    /// <summary>The pulses, the readouts and, where T1 is stated, the <see cref="RecoveryTimes"/> between shots, in seconds.</summary>
    public double ExperimentTimeS => PulseTimeS + ReadoutTimeS
        + (design.Problem.Relaxation?.T1S is double t1S && double.IsFinite(t1S) ? (design.Shots.Length - 1) * RecoveryTimes * t1S : 0);

    /// <summary>
    /// Whether the design is known to be made for spins between the grid points. It then gives up least squares on the grid points,
    /// so <see cref="MisplacedMass"/> is its measure, and its rank, condition number and noise gain are not.
    /// </summary>
    public bool IsForRealSamples { get; }

    /// <summary>
    /// The singular values of A, largest first. They are computed when first asked for, which takes seconds on a large grid.
    /// </summary>
    public ImmutableArray<double> SingularValues => singularValues.Value;

    /// <summary>The number of singular values that stand clear of rounding error.</summary>
    public int Rank { get; internal init; }

    /// <summary>The condition number of W, as (σmax/σmin)² of A, or null where the rank is below K.</summary>
    public double? ConditionNumber { get; internal init; }

    /// <summary>√trace(W⁻¹): the RMS error ‖P̂ − P‖₂ of least squares per unit of noise, or null where the rank is below K.</summary>
    public double? NoiseGain { get; internal init; }

    /// <summary>√(K/R), which no design of R readings can beat.</summary>
    public double NoiseGainLimit => Math.Sqrt((double)design.Problem.Grid.Count / design.Readings);

    /// <summary>The noise level that <see cref="ExpectedError"/> is for, or null where none was stated.</summary>
    public double? Noise { get; internal init; }

    /// <summary>The RMS error ‖P̂ − P‖₂ to expect at that noise for a smooth distribution, or null where no noise was stated.</summary>
    public double? ExpectedError { get; internal init; }

    /// <summary>The summed length of the pulses, in seconds.</summary>
    public double PulseTimeS => design.Shots.Sum(shot => shot.DurationS);

    /// <summary>The summed time from each pulse's end to its last reading, in seconds.</summary>
    public double ReadoutTimeS => design.Shots.Sum(shot => shot.ReadoutS.Max());

    /// <summary>∫(ux² + uy²) dt over all pulses, in Hz²·s, which the deposited RF energy is proportional to.</summary>
    public double RfEnergyHz2S =>
        design.Shots.SelectMany(shot => shot.Segments).Sum(segment => segment.FieldHz * segment.FieldHz * segment.DurationS);

    /// <summary>Whether W is singular, or so nearly that even tiny noise swamps a least-squares answer.</summary>
    public bool IsIllPosed => !(NoiseGain < IllPosedGain);

    /// <summary>What limits the design and what to change, in words. Empty for a sound design.</summary>
    public ImmutableArray<string> Advice => [.. AdviceDetails.Select(advice => advice.Message)];

    /// <summary>The same advice, each piece with its stable code and its figures.</summary>
    public ImmutableArray<Warning> AdviceDetails => advice.Value;
}
