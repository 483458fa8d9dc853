using Spired.Kernels;

namespace Spired;

/// <summary>
/// How much of each remaining element lies outside the span of the chosen ones. A defect does not change when chosen
/// elements are added to its element, so orthonormalizing only scales it, by the inverse of that length.
/// </summary>
internal sealed class BasisSpan
{
    /// <summary>Gram–Schmidt leaves about this share of an element that lies inside the span.</summary>
    private const double Dependent = 1e-9;

    /// <summary>Null for the canonical basis, which is orthonormal throughout.</summary>
    private readonly SplitRows? outside;
    private readonly double[] givenLengths = [];
    private readonly bool orthonormalize;

    public BasisSpan(DesignJob job)
    {
        orthonormalize = job.Options.Greedy.Orthonormalize;
        if (job.Options.Greedy.Basis == Basis.Canonical)
            return;
        outside = new SplitRows(job.Options.Greedy.Basis.Functions(job.Problem.Grid.Count, job.Options.Seed), job.Workers);
        givenLengths = outside.Map(outside.Remaining, Length);
    }

    /// <summary>What a defect is multiplied by.</summary>
    public double Scale(int element) => orthonormalize ? 1 / Length(element) : 1;

    public bool IsDependent(int element) => outside is not null && Length(element) <= Dependent * givenLengths[element];

    public void Choose(int element)
    {
        outside?.Eliminate(element);
        Renumber(element);
    }

    public void Drop(int element)
    {
        outside?.Drop(element);
        Renumber(element);
    }

    private double Length(int element) => outside is null ? 1 : Vectors.Norm(outside.Remaining.Row(element));

    private void Renumber(int element)
    {
        if (outside is not null)
            givenLengths[element] = givenLengths[outside.Remaining.Rows];
    }
}
