using System.Collections.Immutable;
using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// The part of a prior that a plan's signals can see. A response cannot oscillate faster than the plan's bands allow, so its values
/// at a few of the fine points, the nodes, fix it at all of them. As many unknowns u of unit variance then account for every signal.
/// </summary>
internal sealed class SeenPrior
{
    /// <summary>The interpolation's RMS error over the noise. A response at the very edge of the band has some ten times more.</summary>
    private const double Tolerance = 1.0 / 30;

    public SeenPrior(SmoothPrior prior, ShotPlan plan, double noise)
    {
        (Prior, Noise) = (prior, noise);
        var alpha = Axis(prior.Fine.Alpha, plan.AlphaBand, prior.Root.Slow, prior.CellRoot.Slow);
        var offset = Axis(prior.Fine.OffsetHz, plan.OffsetBandS, prior.Root.Fast, prior.CellRoot.Fast);
        for (int row = 0; row < alpha.Root.Rows; row++)
            Vectors.Scale(alpha.Root.Row(row), 1 / noise);
        Nodes = new Grid(alpha.Nodes, offset.Nodes);
        (Whitening, CellRoot) = (new Kronecker(alpha.Root, offset.Root), new Kronecker(alpha.CellRoot, offset.CellRoot));
    }

    public SmoothPrior Prior { get; }

    public double Noise { get; }

    public Grid Nodes { get; }

    /// <summary>L/σ: the signals, in units of the noise, are A·L·u/σ for the response A on the nodes.</summary>
    public Kronecker Whitening { get; }

    /// <summary>C: the cells' masses are C·u, plus a part that no signal sees.</summary>
    public Kronecker CellRoot { get; }

    /// <summary>
    /// With T the interpolation and L the prior's root, the signals see the unknowns through Tᵀ·L. The Q of Lᵀ·T = Q·R turns them
    /// so that only the leading ones are seen, through Rᵀ, and the same rows of the factor hold Qᵀ times the cells' root.
    /// </summary>
    private (IEnumerable<double> Nodes, Matrix Root, Matrix CellRoot) Axis(
        ImmutableArray<double> points, double band, Matrix root, Matrix cellRoot)
    {
        var (nodes, interpolation) = BandLimited.Interpolation(points.AsSpan(), band, Tolerance * Noise);
        var columns = new Matrix(nodes.Length + cellRoot.Rows, points.Length);
        Products.Add(1, interpolation, root, columns.RowRange(0, nodes.Length), Workers.Single);
        cellRoot.CopyTo(columns.RowRange(nodes.Length, cellRoot.Rows));
        Matrix turned = Householder.TriangularizeColumns(columns, Workers.Single).RowRange(0, nodes.Length).Transposed.Copy();
        return (nodes.Select(node => points[node]), turned.RowRange(0, nodes.Length), turned.RowRange(nodes.Length, cellRoot.Rows));
    }
}
