using Spired.Kernels;

namespace Spired;

/// <summary>A squared error, infinite where it cannot be computed, and a way to get its gradient in the response matrix.</summary>
internal readonly record struct SquaredError(double Value, Func<Matrix> Gradient);

/// <summary>What an optimal design minimizes.</summary>
internal interface ICriterion
{
    /// <summary>The points whose response is wanted, side by side.</summary>
    Grid[] Grids { get; }

    SquaredError Of(Matrix response);

    /// <summary>The response to unknowns of unit variance, in units of the noise. The matrix passed in may be overwritten.</summary>
    Matrix Whiten(Matrix response);
}
