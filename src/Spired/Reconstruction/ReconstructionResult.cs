using System.Collections.Immutable;
using System.Numerics;

namespace Spired;

/// <summary>Where a reconstruction's noise level came from.</summary>
public enum NoiseSource
{
    /// <summary><see cref="ReconstructionOptions.Noise"/>.</summary>
    Given,

    /// <summary>The readings' own sigmas.</summary>
    Sigmas,

    /// <summary>The fit: no level was stated, or the signals contradict the stated one.</summary>
    Estimated,

    /// <summary>Nowhere: no level was stated, and the fit leaves no residual to estimate it from.</summary>
    Unknown,
}

/// <summary>A reconstructed distribution, how sure it is, and how well it fits.</summary>
public sealed class ReconstructionResult
{
    internal ReconstructionResult()
    {
    }

    /// <summary>The options that produced it.</summary>
    public ReconstructionOptions Options { get; internal init; } = null!;

    /// <summary>The mass in each cell of the design's grid.</summary>
    public Distribution Distribution { get; internal init; } = null!;

    /// <summary>The lower end of each cell's 95% interval. Null unless the solver is the regularized one.</summary>
    public Distribution? Lower { get; internal init; }

    /// <summary>The upper end of each cell's 95% interval. Null unless the solver is the regularized one.</summary>
    public Distribution? Upper { get; internal init; }

    /// <summary>The distribution on the finer grid that it was sought on. Null unless the solver is the regularized one.</summary>
    public Distribution? Fine { get; internal init; }

    /// <summary>The distribution of α alone.</summary>
    public AxisSummary Alpha { get; internal init; } = null!;

    /// <summary>The distribution of the offset alone, in Hz.</summary>
    public AxisSummary OffsetHz { get; internal init; } = null!;

    /// <summary>The correlation of α with the offset, or null where one of them does not vary.</summary>
    public Estimate? Correlation { get; internal init; }

    /// <summary>The model's value for each reading that was given, in the signals' own units and sense of rotation.</summary>
    public Signals Fitted { get; internal init; } = null!;

    /// <summary>Each given reading less its fitted value.</summary>
    public Signals Residuals { get; internal init; } = null!;

    /// <summary>The root mean square of the residuals' x and y.</summary>
    public double ResidualRms { get; internal init; }

    /// <summary>The noise on each of x and y in the signals' units (a typical reading's, where they differ), or null if unknown.</summary>
    public double? Noise { get; internal init; }

    /// <summary>Where <see cref="Noise"/> came from.</summary>
    public NoiseSource NoiseSource { get; internal init; }

    /// <summary>The weight of the smoothness penalty, as given or chosen. Null unless the solver is the regularized one.</summary>
    public double? PenaltyWeight { get; internal init; }

    /// <summary>The receiver's complex gain, which applies after any conjugation. It is 1 without calibration.</summary>
    public Complex Gain { get; internal init; }

    /// <summary>
    /// The largest violation of the optimality conditions, relative to the problem's scale. Null unless the solver is the constrained one.
    /// </summary>
    public double? KktResidual { get; internal init; }

    /// <summary>The iterations that the solver took.</summary>
    public int Iterations { get; internal init; }

    /// <summary>False where the solver stopped at its iteration cap.</summary>
    public bool Converged { get; internal init; }

    /// <summary>Why the solver stopped, in words.</summary>
    public string StopReason { get; internal init; } = "";

    /// <summary>The back end that did the work.</summary>
    public string Backend { get; internal init; } = "";

    /// <summary>What the user should know before relying on the answer. Empty for sound data.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];
}
