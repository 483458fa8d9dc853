using Spired.Kernels;

namespace Spired;

/// <summary>A squared error.</summary>
/// <param name="Value">Infinite where it cannot be computed.</param>
/// <param name="FillGradient">Puts its gradient in the response into a matrix of zeros. It serves once, before the next error.</param>
internal readonly record struct SquaredError(double Value, Action<Matrix> FillGradient);

/// <summary>What an optimal design minimizes.</summary>
internal interface ICriterion
{
    /// <summary>The points whose response is wanted, side by side.</summary>
    Grid[] Grids { get; }

    SquaredError Of(Matrix response);

    /// <summary>The response to unknowns of unit variance, in units of the noise. The matrix passed in may be overwritten.</summary>
    Matrix Whiten(Matrix response);
}
