using Spired.Kernels;
using Spired.Numerics;
using static Spired.Kernels.ProductMode;

namespace Spired;

/// <summary>
/// The squared error of the cells' masses, from a matrix as large as the points are many. With P summing points into cells, a prior
/// of covariance Σ and H = W + σ²·Σ⁻¹ = RᵀR, it is σ²·trace(P·H⁻¹·Pᵀ) = σ²·‖R⁻ᵀ·Pᵀ‖². Its gradient in W is −σ²·V·Vᵀ for
/// V = H⁻¹·Pᵀ. Without a prior it is the error of least squares, σ²·trace(W⁻¹).
/// </summary>
internal sealed class ErrorOverPoints : IErrorTerm
{
    /// <summary>Beyond this trace(W)·trace(W⁻¹), rounding in W swamps the smallest eigenvalues, unless a prior props them up.</summary>
    private const double MaxCondition = 1e16;

    /// <summary>The known shots' response is made this many shots at a time, since a readout makes it large.</summary>
    private const int ShotsAtOnce = 32;

    private readonly ShotPlan plan;
    private readonly SmoothPrior? prior;
    private readonly double noise, knownTrace;
    private readonly Workers workers;
    private readonly IEngine kernels;
    private readonly IAlgebra algebra;
    private readonly ShotGram? newShots;
    private readonly IResident factor, root;

    /// <summary>The part of H that the new shots do not change, or null if there is none.</summary>
    private readonly IResident? settled;

    /// <summary>Pᵀ, or null where the points are the cells.</summary>
    private readonly IResident? cellOfPoint;

    private IResident? outer;

    public ErrorOverPoints(ShotPlan plan, SmoothPrior? prior, double noise, IDevice device, Workers workers)
    {
        (this.plan, this.prior, this.noise, this.workers) = (plan, prior, noise, workers);
        Grid grid = prior?.Fine ?? plan.Problem.Grid;
        int points = grid.Count, cells = plan.Problem.Grid.Count;
        kernels = device.Load(plan.Spins(grid));
        double side = Math.Max(points, 2 * plan.NewShots);
        algebra = kernels.OpenAlgebra(points * (4.0 * points + 2.0 * cells + 6.0 * plan.NewShots), side * side, workers);
        (factor, root) = (algebra.Allocate(points, points), algebra.Allocate(points, cells));
        newShots = plan.NewShots > 0 ? new ShotGram(algebra, plan, grid) : null;
        cellOfPoint = points > cells ? algebra.Upload(prior!.CellOfPoint()) : null;
        if (prior is null && plan.Known.IsEmpty)
            return;
        Matrix sum = prior?.Precision(noise * noise) ?? new Matrix(points, points);
        foreach (Shot[] shots in plan.Known.Chunk(ShotsAtOnce))
        {
            Matrix response = Respond(Response.Batch(shots));
            device.AccumulateGram(response, sum);
            knownTrace += Products.Inner(response, response);
        }
        settled = algebra.Upload(sum);
    }

    /// <summary>Roughly, for an error and its gradient.</summary>
    public static double Flops(ShotPlan plan, double points) =>
        points * points * (points / 3 + 3 * plan.Problem.Grid.Count + (plan.NewShots > 0 ? 12 * plan.NewShots : plan.Rows));

    public SquaredError Of(ShotBatch shots)
    {
        Factorize(shots);
        if (cellOfPoint is null)
        {
            algebra.Invert(factor, root);
        }
        else
        {
            algebra.Copy(cellOfPoint, root);
            algebra.SolveTransposed(factor, root);
        }
        double trace = algebra.SquaredNorm(root);
        bool regular = prior is null
            ? plan.Rows >= factor.Rows && trace * (knownTrace + newShots!.Trace) < MaxCondition
            : double.IsFinite(trace);
        return new SquaredError(regular ? noise * noise * trace : double.PositiveInfinity, () => Gradient(shots));
    }

    public double[] CellVariances()
    {
        Matrix rows = algebra.Download(root);
        return [.. Products.ColumnSquares(cellOfPoint is null ? rows.Transposed : rows).Select(sum => noise * noise * sum)];
    }

    public void Dispose()
    {
        algebra.Dispose();
        kernels.Dispose();
    }

    private void Factorize(ShotBatch shots)
    {
        if (prior is not null && plan.NeedsQr(prior, noise))
        {
            FactorizeByQr(shots, prior);
            return;
        }
        if (settled is not null)
            algebra.Copy(settled, factor);
        newShots?.Accumulate(shots, factor, settled is null ? Replace : Add);
        algebra.Factor(factor);
    }

    /// <summary>On the host, from A above a root of the prior's share. W is formed only because the gradient uses its parts.</summary>
    private void FactorizeByQr(ShotBatch shots, SmoothPrior prior)
    {
        newShots?.Accumulate(shots, factor, Replace);
        var response = new Matrix(plan.Rows, factor.Rows);
        kernels.Respond(Response.Batch(plan.Known), response.RowRange(0, plan.KnownRows));
        kernels.Respond(shots, response.RowRange(plan.KnownRows, plan.NewRows));
        algebra.Upload(Householder.TriangularizeStack(response, prior.PrecisionRoot(noise), workers), factor);
    }

    private double[] Gradient(ShotBatch shots)
    {
        IResident v = root;
        if (cellOfPoint is null)
            algebra.MultiplyTriangleByTranspose(root, v = factor);
        else
            algebra.Solve(factor, v);
        outer ??= algebra.Allocate(factor.Rows, factor.Rows);

        // H⁻¹ is its own transpose, and a factor that runs along memory is quicker to read.
        algebra.Multiply(v, cellOfPoint is null ? v : v.Transposed, outer, Upper);
        algebra.MirrorUpper(outer);
        double[] gradient = newShots!.Pullback(shots, outer);
        Vectors.Scale(gradient, -noise * noise);
        return gradient;
    }

    private Matrix Respond(ShotBatch shots)
    {
        var response = new Matrix(shots.Rows, factor.Rows);
        kernels.Respond(shots, response);
        return response;
    }
}
