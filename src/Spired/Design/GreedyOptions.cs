namespace Spired;

/// <summary>How GRA and OGRA solve the fitting step.</summary>
public enum FittingStep
{
    /// <summary>A damped QR factorization, updated as pulses and elements arrive.</summary>
    Qr,

    /// <summary>A truncated SVD of W at every step, as in the paper. Far slower.</summary>
    Svd,
}

/// <summary>The settings of GRA and OGRA. The defaults are those of the paper's tables.</summary>
public sealed record GreedyOptions
{
    /// <summary>The functions that distributions are expanded in.</summary>
    public Basis Basis { get; init; } = Basis.Canonical;

    /// <summary>How the fitting step is solved.</summary>
    public FittingStep Fit { get; init; } = FittingStep.Qr;

    /// <summary>Whether OGRA orthonormalizes the remaining elements against the chosen ones. It drops dependent ones either way.</summary>
    public bool Orthonormalize { get; init; }

    /// <summary>OGRA stops once no pulse gives a squared signal above this.</summary>
    public double Tol1 { get; init; } = 1e-14;

    /// <summary>OGRA needs no new pulse while some element's squared fitting residual is above this.</summary>
    public double Tol2 { get; init; } = 1e-4;

    /// <summary>The fitting step cuts off, or damps, singular values of W below this.</summary>
    public double TolSvd { get; init; } = 1e-10;
}
