using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>
/// What a new row a of the response does to one defect, by Bierman's update. The defects u of the chosen elements are orthogonal
/// under W + tol_svd·I, so its inverse is Σ d·u·uᵀ, where the variance d is one over a defect's squared length. With the signals
/// f = a·u, and with α = 1 + Σ d·f² and g = Σ d·f·u over the defects before it, a defect becomes u − (f/α)·g, and its variance
/// d·α/(α + d·f²). An element that is not yet chosen has no variance. Unlike the triangular factor of W, this needs no solve.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct RowGain(double signal, double variance, double alpha)
{
    /// <summary>How much of g the defect takes, and how much of the defect g takes.</summary>
    public readonly double Takes = -signal / alpha, Gives = variance * signal;

    /// <summary>What the defect adds to α.</summary>
    public readonly double Growth = variance * signal * signal;

    public readonly double Variance = variance * (alpha / (alpha + variance * signal * signal));

    /// <summary>One entry of the defect, and the same entry of g.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Apply<T>(T entry, ref T g, T takes, T gives) where T : struct, ILane<T>
    {
        T updated = T.Fma(takes, g, entry);
        g = T.Fma(gives, entry, g);
        return updated;
    }

    /// <summary>
    /// A second row's signal once the defect has taken in the first, from its signal before. The second row's signal of g is
    /// <paramref name="overlap"/>, so both rows are served by one pass over the defects.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Carry(double secondSignal, double overlap) => secondSignal + Takes * overlap;
}

/// <summary>
/// The choice of an element in OGRA. Each remaining element has a history h, with an entry f/√α for every row so far, such that
/// the inner products of the defects under W + tol_svd·I are those of their histories. In the canonical basis an element's own spin
/// adds tol_svd to its squared length, and in any other a history starts with √tol_svd times the function. A Householder
/// reflection takes the chosen element out of the others.
/// </summary>
/// <param name="squaredHistory">That of the chosen element.</param>
/// <param name="ownDamping">tol_svd in the canonical basis, and otherwise 0.</param>
internal readonly struct Elimination(double squaredHistory, double ownDamping)
{
    /// <summary>The chosen defect's variance. Times the histories' inner product, it is how much of it another defect holds.</summary>
    public readonly double Variance = 1 / (squaredHistory + ownDamping);

    /// <summary>Times the same inner product, this is how much of the chosen history another history loses.</summary>
    public readonly double Reflection = 1 / (squaredHistory + ownDamping + Math.Sqrt((squaredHistory + ownDamping) * ownDamping));
}
