using Spired.Kernels;

namespace Spired;

/// <summary>A squared error.</summary>
/// <param name="Value">Infinite where it cannot be computed.</param>
/// <param name="Gradient">Gives its gradient in the shots' controls. It serves once, before the next error is asked for.</param>
internal readonly record struct SquaredError(double Value, Func<double[]> Gradient);

/// <summary>An error that an optimal design minimizes, for the new shots of one <see cref="ShotPlan"/>.</summary>
internal interface IErrorTerm : IDisposable
{
    SquaredError Of(ShotBatch shots);

    /// <summary>Each cell's part of the latest error, whose gradient has not been taken.</summary>
    double[] CellVariances();
}
