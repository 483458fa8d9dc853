using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>trace(W⁻¹), the squared error of least squares per unit of noise. Its gradient in A is −2·A·W⁻².</summary>
internal sealed class NoiseGain(Grid grid, Engine engine) : ICriterion
{
    /// <summary>Beyond this trace(W)·trace(W⁻¹), rounding in W swamps the smallest eigenvalues.</summary>
    private const double MaxCondition = 1e16;

    /// <summary>Least squares knows no prior, which is the limit of a very wide one.</summary>
    private const double PriorOverNoise = 1e6;

    public Grid[] Grids => [grid];

    public SquaredError Of(Matrix response)
    {
        var gram = new Matrix(grid.Count, grid.Count);
        engine.Device.AccumulateGram(response, gram);
        Matrix? inverse = response.Rows >= grid.Count && Cholesky.TryFactor(gram, engine.Workers) ? Triangular.Inverse(gram, engine.Workers) : null;
        double trace = inverse is Matrix r ? Products.Inner(r, r) : double.PositiveInfinity;
        return new SquaredError(trace * Products.Inner(response, response) < MaxCondition ? trace : double.PositiveInfinity, () =>
        {
            var gradient = new Matrix(response.Rows, response.Columns);
            Matrix squared = Products.WithTranspose(Products.WithTranspose(inverse!.Value, engine.Workers), engine.Workers);
            Products.Add(-2, response, squared, gradient, engine.Workers);
            return gradient;
        });
    }

    public Matrix Whiten(Matrix response)
    {
        for (int row = 0; row < response.Rows; row++)
            Vectors.Scale(response.Row(row), PriorOverNoise);
        return response;
    }
}
