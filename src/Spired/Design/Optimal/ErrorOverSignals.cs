using Spired.Kernels;
using Spired.Numerics;
using static Spired.Kernels.ProductMode;

namespace Spired;

/// <summary>
/// The expected squared error of the cells' masses, from a matrix as large as the signals are many. With unknowns u of unit variance
/// the masses are C·u, and the signals, in units of the noise, are G·u plus unit noise. The best linear estimate is Zᵀ·signals for
/// Z = (G·Gᵀ + I)⁻¹·G·Cᵀ. With G·Gᵀ + I = RᵀR it explains ‖R⁻ᵀ·G·Cᵀ‖² of the prior's variance.
/// </summary>
internal sealed class ErrorOverSignals : IErrorTerm
{
    /// <summary>What the signals explain cancels the prior's variance down to rounding, and no further.</summary>
    private const double Rounding = 1e-15;

    private readonly ShotPlan plan;
    private readonly SeenPrior seen;
    private readonly Workers workers;
    private readonly IEngine kernels;
    private readonly IAlgebra algebra;
    private readonly (IResident Slow, IResident Fast) whitening, cellRoot;
    private readonly IResident response, g, identity, factor, z;

    /// <summary>The gradient in the new shots' rows of G.</summary>
    private readonly IResident slopes;

    public ErrorOverSignals(ShotPlan plan, SeenPrior seen, IDevice device, Workers workers)
    {
        (this.plan, this.seen, this.workers) = (plan, seen, workers);
        int rows = plan.Rows, nodes = seen.Nodes.Count, cells = plan.Problem.Grid.Count;
        double largest = (double)rows * Math.Max(rows, seen.Prior.Fine.Count);
        kernels = device.Load(plan.Spins(seen.Nodes));
        algebra = kernels.OpenAlgebra(rows * (3.0 * nodes + 2.0 * rows + cells), largest, workers);
        whitening = (algebra.Upload(seen.Whitening.Slow), algebra.Upload(seen.Whitening.Fast));
        cellRoot = (algebra.Upload(seen.CellRoot.Slow), algebra.Upload(seen.CellRoot.Fast));
        (response, g, slopes) = (algebra.Allocate(rows, nodes), algebra.Allocate(rows, nodes), algebra.Allocate(plan.NewRows, nodes));
        (identity, factor, z) = (algebra.Upload(Matrix.Identity(rows)), algebra.Allocate(rows, rows), algebra.Allocate(rows, cells));
        algebra.Respond(Response.Batch(plan.Known), response.RowRange(0, plan.KnownRows));
    }

    /// <summary>Roughly, for an error and its gradient.</summary>
    public static double Flops(ShotPlan plan, double nodes) =>
        (double)plan.Rows * plan.Rows * (3 * nodes + 3 * plan.Problem.Grid.Count + plan.Rows / 3.0);

    public SquaredError Of(ShotBatch shots)
    {
        if (plan.NewShots > 0)
            algebra.Respond(shots, New(response));
        algebra.MultiplyKronecker(response, whitening.Slow, whitening.Fast, g, Replace);
        Factorize();
        algebra.MultiplyKronecker(g, cellRoot.Slow.Transposed, cellRoot.Fast.Transposed, z, Replace);
        algebra.SolveTransposed(factor, z);
        double variance = seen.Prior.Variance, left = variance - algebra.SquaredNorm(z);
        return new SquaredError(double.IsNaN(left) ? double.PositiveInfinity : Math.Max(left, Rounding * variance), () => Gradient(shots));
    }

    public double[] CellVariances() =>
        [.. Products.ColumnSquares(algebra.Download(z))
            .Select((explained, cell) => Math.Max(0, seen.Prior.CellVariance(cell) - explained))];

    public void Dispose()
    {
        algebra.Dispose();
        kernels.Dispose();
    }

    /// <summary>The signals miss the part (C − Zᵀ·G)·u of the masses, and the gradient in G is −2·Z times that: 2·(Z·Zᵀ·G − Z·C).</summary>
    private double[] Gradient(ShotBatch shots)
    {
        algebra.Solve(factor, z);
        IResident outer = factor, weights = New(response);
        algebra.Multiply(z, z.Transposed, outer, Upper);
        algebra.MirrorUpper(outer);
        algebra.MultiplyKronecker(New(z), cellRoot.Slow, cellRoot.Fast, slopes, Negated);
        algebra.Multiply(New(outer), g, slopes, Add);
        algebra.MultiplyKronecker(slopes, whitening.Slow.Transposed, whitening.Fast.Transposed, weights, Replace);
        double[] gradient = algebra.Pullback(shots, weights);
        Vectors.Scale(gradient, 2);
        return gradient;
    }

    private void Factorize()
    {
        if (plan.NeedsQr(seen.Prior, seen.Noise))
        {
            algebra.Upload(Householder.TriangularizeStack(algebra.Download(g).Transposed, Matrix.Identity(g.Rows), workers), factor);
            return;
        }
        algebra.Copy(identity, factor);
        algebra.Multiply(g, g.Transposed, factor, AddUpper);
        algebra.Factor(factor);
    }

    private IResident New(IResident rows) => rows.RowRange(plan.KnownRows, plan.NewRows);
}
