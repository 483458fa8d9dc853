using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// The expected squared error of the cells' masses under a <see cref="SmoothPrior"/>. With unknowns u of unit variance,
/// the masses are C·u and the signals, in units of the noise, are G·u plus unit noise, where G = A·L/σ. The best linear
/// estimate then leaves trace(C·(GᵀG + I)⁻¹·Cᵀ), which is computed in the smaller of G's two dimensions.
/// </summary>
internal sealed class ExpectedError : ICriterion
{
    private readonly SmoothPrior prior;
    private readonly Kronecker whitening;
    private readonly Engine engine;

    public ExpectedError(Grid grid, int refine, double noise, Engine engine)
    {
        (prior, this.engine) = (new SmoothPrior(grid, refine), engine);
        whitening = prior.Root with { Slow = Products.Of(prior.Root.Slow, Matrix.Identity(prior.Root.Slow.Rows, 1 / noise), Workers) };
    }

    public Grid[] Grids => [prior.Fine];

    /// <summary>The squared error before anything is measured.</summary>
    public double PriorVariance => prior.CellRoot.SquaredNorm;

    private Workers Workers => engine.Workers;

    public Matrix Whiten(Matrix response) => whitening.Apply(response, Workers);

    public SquaredError Of(Matrix response)
    {
        Matrix g = Whiten(response);
        var (value, slopes) = g.Rows >= g.Columns ? OverUnknowns(g) : OverSignals(g);
        return new SquaredError(value, gradient => whitening.Transposed.Apply(slopes(), Workers).CopyTo(gradient));
    }

    /// <summary>With H = GᵀG + I = RᵀR, the error is ‖C·R⁻¹‖², and its gradient is −2·G·X·Xᵀ for X = H⁻¹·Cᵀ.</summary>
    private (double Value, Func<Matrix> Gradient) OverUnknowns(Matrix g)
    {
        Matrix inverse = Triangular.Inverse(Factor(g), Workers);
        Matrix root = prior.CellRoot.Transposed.Apply(inverse.Transposed.Copy(), Workers);
        return (Products.Inner(root, root), () =>
        {
            var gradient = new Matrix(g.Rows, g.Columns);
            Products.Add(-2, g, Products.WithTranspose(Products.Of(inverse, root, Workers), Workers), gradient, Workers);
            return gradient;
        }
        );
    }

    /// <summary>
    /// By Woodbury's identity the estimate is Zᵀ·signals for Z = (GGᵀ + I)⁻¹·G·Cᵀ. Its error has a part E·u that the signals
    /// miss, with E = C − Zᵀ·G, and a part from their noise; the gradient is −2·Z·E = 2·(Z·Zᵀ·G − Z·C).
    /// </summary>
    private (double Value, Func<Matrix> Gradient) OverSignals(Matrix g)
    {
        Matrix r = Factor(g.Transposed.Copy()), z = prior.CellRoot.Transposed.Apply(g, Workers);
        Triangular.SolveTransposed(r, z, Workers);

        // What the signals explain cancels the prior's variance down to rounding, and no further.
        double variance = PriorVariance;
        return (Math.Max(variance - Products.Inner(z, z), 1e-15 * variance), () =>
        {
            Triangular.Solve(r, z, Workers);
            Matrix gradient = prior.CellRoot.Apply(z, Workers);
            for (int row = 0; row < gradient.Rows; row++)
                Vectors.Scale(gradient.Row(row), -2);
            Products.Add(2, Products.WithTranspose(z, Workers), g, gradient, Workers);
            return gradient;
        }
        );
    }

    /// <summary>The R of aᵀa + I = RᵀR. At very low noise the I would drown in the rounding of aᵀa, and QR takes over.</summary>
    private Matrix Factor(Matrix a)
    {
        const double MaxSquaredNorm = 1e12;
        Matrix gram = Matrix.Identity(a.Columns);
        if (Products.Inner(a, a) < MaxSquaredNorm)
        {
            engine.Device.AccumulateGram(a, gram);
            if (Cholesky.TryFactor(gram, Workers))
                return gram;
        }
        var stacked = new Matrix(a.Rows + a.Columns, a.Columns);
        a.CopyTo(stacked.RowRange(0, a.Rows));
        Matrix.Identity(a.Columns).CopyTo(stacked.RowRange(a.Rows, a.Columns));
        return Householder.Triangularize(stacked, Workers);
    }
}
