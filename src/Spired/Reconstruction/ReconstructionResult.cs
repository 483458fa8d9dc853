using System.Collections.Immutable;
using System.Numerics;
using Spired.Kernels;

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

    /// <summary>The mass in each cell of the design's grid, as a share of all that lies within them.</summary>
    public Distribution Distribution { get; internal init; } = null!;

    /// <summary>The lower end of each cell's 95% interval. Null unless the solver is the regularized one.</summary>
    public Distribution? Lower { get; internal init; }

    /// <summary>The upper end of each cell's 95% interval. Null unless the solver is the regularized one.</summary>
    public Distribution? Upper { get; internal init; }

    /// <summary>
    /// The whole sample, on the finer and perhaps wider grid that it was sought on. Null unless the solver is the regularized one.
    /// </summary>
    public Distribution? Fine { get; internal init; }

    /// <summary>
    /// The share of the sample beyond the grid's cells, which <see cref="Distribution"/> leaves out. It is 0, with no interval, where the
    /// signals call for no wider grid. Null unless the solver is the regularized one.
    /// </summary>
    public Estimate? Outside { get; internal init; }

    /// <summary>The effects that were fitted and kept. Empty for an ideal instrument, and without calibration.</summary>
    public ImmutableArray<FittedEffect> Instrument { get; internal init; } = [];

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

    /// <summary>The receiver's complex gain, which applies after any conjugation. Its size is 1 without calibration.</summary>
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
    public ImmutableArray<string> Warnings => [.. WarningDetails.Select(warning => warning.Message)];

    /// <summary>The same warnings, with their codes and figures.</summary>
    public ImmutableArray<Warning> WarningDetails { get; internal init; } = [];

    /// <summary>The cells that <see cref="Fine"/> splits: the design's, with any that the solver added around them.</summary>
    internal Grid WholeCells { get; init; } = null!;

    /// <summary>
    /// Draws of what <see cref="Fine"/> might also be. They are linear in the error, so a single point's mass may be negative.
    /// </summary>
    internal double[][] Draws => LazyDraws.Value;

    internal Lazy<double[][]> LazyDraws { get; init; } = null!;

    /// <summary>How the fitted instrument plays other shots, at the middle of the experiment.</summary>
    internal Func<IReadOnlyList<Shot>, Playback> Play { get; init; } = null!;

    /// <summary>Rows x and y for each reading of these shots at unit gain, with a column per point of <see cref="Fine"/>.</summary>
    internal Matrix ResponseTo(IReadOnlyList<Shot> shots)
    {
        Grid grid = (Fine ?? Distribution).Grid;
        var response = new Matrix(2 * shots.Sum(shot => shot.ReadoutS.Length), grid.Count);
        int[] points = [.. Enumerable.Range(0, grid.Count)];
        Play(shots).Respond(Array.ConvertAll(points, grid.AlphaAt), Array.ConvertAll(points, grid.OffsetHzAt), Engine.Cpu(1), response);
        return response;
    }
}
