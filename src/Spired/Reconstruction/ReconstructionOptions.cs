namespace Spired;

/// <summary>How a distribution is found from signals.</summary>
public enum Solver
{
    /// <summary>Non-negative and smooth on a finer grid, with intervals. The one for real samples.</summary>
    Regularized,

    /// <summary>The paper's least squares over P ≥ 0, ΣP = 1. It takes the spins to lie on the grid points.</summary>
    Constrained,

    /// <summary>The paper's truncated SVD, which constrains nothing.</summary>
    Svd,
}

/// <summary>How to reconstruct. An option that the solver cannot honour is refused, never ignored.</summary>
public sealed record ReconstructionOptions
{
    internal const int MaxRefine = 15;

    /// <summary>The solver; <see cref="Solver.Regularized"/> by default.</summary>
    public Solver Solver { get; init; } = Solver.Regularized;

    /// <summary>
    /// The noise on each of x and y, in the signals' own units. It takes the place of the readings' sigmas.
    /// With neither, the noise is estimated.
    /// </summary>
    public double? Noise { get; init; }

    /// <summary>The weight of the smoothness penalty, or null to choose it from the data. Regularized solver only.</summary>
    public double? PenaltyWeight { get; init; }

    /// <summary>
    /// The parts that each cell is split into along each axis, or null for what the pulses call for. Regularized solver only.
    /// </summary>
    public int? Refine { get; init; }

    /// <summary>
    /// Whether to fit the receiver's gain and phase and, with the regularized solver, the <see cref="Effects"/> of the instrument.
    /// Otherwise the signals must be in units of the full magnetization.
    /// </summary>
    public bool Calibrate { get; init; }

    /// <summary>Whether to conjugate the signals, for an instrument whose sense of rotation is the opposite of the model's.</summary>
    public bool Conjugate { get; init; }

    /// <summary>
    /// Whether a spin at offset Δ gives the model's signal for −Δ. Together with <see cref="Conjugate"/>, this mends a transmitter
    /// whose phase runs the other way. Such signals may also be negated, so without calibration the gain is 1 or −1, whichever fits.
    /// </summary>
    public bool MirrorOffsets { get; init; }

    /// <summary>
    /// Whether the sense of the offsets is known, so that <see cref="Conjugate"/> without <see cref="MirrorOffsets"/> draws no warning.
    /// </summary>
    public bool OffsetSignIsKnown { get; init; }

    /// <summary>
    /// The effects that calibration may fit, or null for all. Each is kept only where the signals call for it. Regularized solver only.
    /// </summary>
    public IReadOnlyCollection<Effect>? Effects { get; init; }

    /// <summary>The receiving coil's weight, which is taken out of the distribution.</summary>
    public Reception Receive { get; init; }

    /// <summary>The SVD solver cuts off singular values of W below this.</summary>
    public double TolSvd { get; init; } = 1e-10;

    /// <summary>The most iterations, after which a solver returns its best answer and says so. Null sets a generous cap.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>Refuses options that are out of range or do not go together.</summary>
    /// <exception cref="InputException">They are.</exception>
    public void Validate()
    {
        InputException.ThrowIf(!Enum.IsDefined(Receive), $"The reception must be uniform or reciprocal, not {Receive}.");
        InputException.ThrowIf(Effects?.Count > 0 && Solver != Solver.Regularized,
            $"Only the regularized solver fits effects of the instrument.");
        InputException.ThrowIf(Effects?.Count > 0 && !Calibrate,
            $"Effects of the instrument are fitted only together with the receiver's gain.", "effects_need_calibration");
        InputException.ThrowIf(!Enum.IsDefined(Solver), $"The solver must be regularized, constrained or svd, not {Solver}.");
        InputException.Positive(Noise ?? 1, "The noise");
        InputException.Positive(PenaltyWeight ?? 1, "The penalty weight");
        InputException.NotNegative(TolSvd, "tol_svd");
        InputException.ThrowIf(Refine is < 1 or > MaxRefine, $"The refinement must be from 1 to {MaxRefine}, not {Refine}.");
        InputException.ThrowIf(MaxIterations < 1, $"The number of iterations must be at least 1, not {MaxIterations}.");
        InputException.ThrowIf(Solver != Solver.Regularized && (PenaltyWeight is not null || Refine is not null),
            $"A penalty weight and a refinement apply only to the regularized solver.");
    }
}
