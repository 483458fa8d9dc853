namespace Spired.Kernels;

/// <summary>How much of each remaining element lies outside the span of the chosen ones, by Gram–Schmidt.</summary>
internal sealed class BasisSpan(GreedyCell cell, Workers workers)
{
    /// <summary>Null for the canonical basis, which is orthonormal throughout.</summary>
    private readonly Matrix? outside = cell.Functions?.Copy();
    private readonly double[] squaredLengths = cell.SquaredLengths();

    /// <summary>See <see cref="CellRules.Emphasis"/>.</summary>
    public double[] Emphasis { get; } = Array.ConvertAll(cell.SquaredLengths(), whole => cell.Rules.Emphasis(whole, whole));

    /// <summary>Makes the element at this position the k-th chosen one.</summary>
    public void Choose(int k, int position)
    {
        if (outside is not Matrix rows)
            return;
        rows.SwapRows(k, position);
        squaredLengths.Swap(k, position);
        double squared = Vectors.Dot(rows.Row(k), rows.Row(k));
        workers.ForRows(k + 1, rows.Rows, 6.0 * rows.Columns, (first, end) =>
        {
            for (int row = first; row < end; row++)
            {
                Vectors.AddScaled(rows.Row(row), -Vectors.Dot(rows.Row(row), rows.Row(k)) / squared, rows.Row(k));
                Emphasis[row] = cell.Rules.Emphasis(Vectors.Dot(rows.Row(row), rows.Row(row)), squaredLengths[row]);
            }
        });
    }
}
