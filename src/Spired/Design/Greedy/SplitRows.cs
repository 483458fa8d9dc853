using Spired.Kernels;

namespace Spired;

/// <summary>
/// A row per basis element, split into the remaining ones, which lead, and the chosen ones, which trail.
/// When an element leaves the remaining ones, the last of them takes its number.
/// </summary>
internal sealed class SplitRows(Matrix rows, Workers workers)
{
    private const int RowsPerTask = 32;

    private int remaining = rows.Rows, chosen;

    /// <summary>The leading columns that are in use.</summary>
    public int Width { get; set; } = rows.Columns;

    public Matrix Remaining => rows.Block(0, 0, remaining, Width);

    public Matrix Chosen => rows.Block(rows.Rows - chosen, 0, chosen, Width);

    public void Choose(int element)
    {
        double[] row = Remaining.Row(element).ToArray();
        Drop(element);
        chosen++;
        row.CopyTo(Chosen.Row(0));
    }

    public void Drop(int element)
    {
        Remaining.Row(remaining - 1).CopyTo(Remaining.Row(element));
        remaining--;
    }

    /// <summary>
    /// A step of Gram–Schmidt: chooses an element at unit length, and takes it out of the remaining ones.
    /// Returns how much of it each held.
    /// </summary>
    public double[] Eliminate(int element)
    {
        Choose(element);
        Vectors.Scale(Chosen.Row(0), 1 / Vectors.Norm(Chosen.Row(0)));
        (Matrix others, double[] unit) = (Remaining, Chosen.Row(0).ToArray());
        return Map(others, row =>
        {
            double share = Vectors.Dot(others.Row(row), unit);
            Vectors.AddScaled(others.Row(row), -share, unit);
            return share;
        });
    }

    /// <summary>Work on each of these rows, shared among the threads.</summary>
    public double[] Map(Matrix part, Func<int, double> work)
    {
        var results = new double[part.Rows];
        workers.For((part.Rows + RowsPerTask - 1) / RowsPerTask, 4.0 * part.Rows * part.Columns, task =>
        {
            for (int row = task * RowsPerTask; row < Math.Min(part.Rows, (task + 1) * RowsPerTask); row++)
                results[row] = work(row);
        });
        return results;
    }
}
