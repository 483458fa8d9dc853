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

    // Fresh matrices at every step would cost a sixth of a descent in page faults.
    private readonly Matrix gram = new(grid.Count, grid.Count), root = new(grid.Count, grid.Count), squared = new(grid.Count, grid.Count);

    public Grid[] Grids => [grid];

    public SquaredError Of(Matrix response)
    {
        gram.Clear();
        engine.Device.AccumulateGram(response, gram);
        bool regular = response.Rows >= grid.Count && Cholesky.TryFactor(gram, engine.Workers);
        double trace = regular ? Products.Inner(Triangular.Invert(gram, root, engine.Workers), root) : double.PositiveInfinity;
        return new SquaredError(trace * Products.Inner(response, response) < MaxCondition ? trace : double.PositiveInfinity, gradient =>
        {
            Matrix inverse = Triangular.WithTranspose(root, gram, engine.Workers);
            squared.Clear();
            Products.Add(1, inverse, inverse, squared, engine.Workers, upperOnly: true);
            squared.MirrorUpper();
            Products.Add(-2, response, squared, gradient, engine.Workers);
        });
    }

    public Matrix Whiten(Matrix response)
    {
        for (int row = 0; row < response.Rows; row++)
            Vectors.Scale(response.Row(row), PriorOverNoise);
        return response;
    }
}
