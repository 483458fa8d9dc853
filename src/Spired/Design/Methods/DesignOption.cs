namespace Spired;

/// <summary>Those members of <see cref="DesignOptions"/> and <see cref="GreedyOptions"/> that only some methods go by.</summary>
[Flags]
public enum DesignOption
{
    /// <summary>None of them.</summary>
    None = 0,

    /// <summary><see cref="DesignOptions.Shots"/> as the number to make. A method without it takes that for an upper limit.</summary>
    Shots = 1 << 0,

    /// <summary><see cref="DesignOptions.Segments"/>.</summary>
    Segments = 1 << 1,

    /// <summary><see cref="DesignOptions.Readout"/>.</summary>
    Readout = 1 << 2,

    /// <summary><see cref="DesignOptions.TargetError"/>.</summary>
    TargetError = 1 << 3,

    /// <summary><see cref="DesignOptions.Refine"/>.</summary>
    Refine = 1 << 4,

    /// <summary><see cref="DesignOptions.Extend"/>.</summary>
    Extend = 1 << 5,

    /// <summary><see cref="DesignOptions.Iterations"/>.</summary>
    Iterations = 1 << 6,

    /// <summary><see cref="GreedyOptions.Basis"/>.</summary>
    Basis = 1 << 7,

    /// <summary><see cref="GreedyOptions.Fit"/>.</summary>
    Fit = 1 << 8,

    /// <summary><see cref="GreedyOptions.Orthonormalize"/>.</summary>
    Orthonormalize = 1 << 9,

    /// <summary><see cref="GreedyOptions.Tol1"/>.</summary>
    Tol1 = 1 << 10,

    /// <summary><see cref="GreedyOptions.Tol2"/>.</summary>
    Tol2 = 1 << 11,

    /// <summary><see cref="GreedyOptions.TolSvd"/>.</summary>
    TolSvd = 1 << 12,
}
