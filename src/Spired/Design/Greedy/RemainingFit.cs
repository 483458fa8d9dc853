using Spired.Kernels;

namespace Spired;

/// <summary>
/// OGRA's fitting step as a QR factorization of [√tol_svd·I; A]·Φ, updated as pulses and elements arrive.
/// A function v is held as the row (√tol_svd·v, A·v). The chosen rows are orthonormal, and the remaining ones, being
/// orthogonal to them, are the defects. Every update moves all the defects along one direction.
/// </summary>
internal sealed class RemainingFit : IRemainingFit
{
    private readonly SplitRows rows;
    private readonly Workers workers;
    private readonly int points;
    private readonly double damping;
    private readonly List<(double[] Direction, double[] Mixing)> changes = [];

    public RemainingFit(DesignJob job, int mostShots)
    {
        (workers, points, damping) = (job.Workers, job.Problem.Grid.Count, Math.Sqrt(job.Options.Greedy.TolSvd));
        Matrix functions = job.Options.Greedy.Basis.Functions(points, job.Options.Seed);
        rows = new SplitRows(new Matrix(functions.Rows, points + 2 * mostShots), job.Workers) { Width = points };
        for (int j = 0; j < functions.Rows; j++)
            Vectors.AddScaled(rows.Remaining.Row(j), damping, functions.Row(j));
    }

    public int Count => rows.Remaining.Rows;

    public double[] Defect(int element) => Weights(rows.Remaining.Row(element));

    public void Add(Matrix response)
    {
        for (int row = 0; row < response.Rows; row++)
            Add(response.Row(row).ToArray());
    }

    public void Choose(int element)
    {
        NoteMove(element);
        double[] shares = rows.Eliminate(element);
        Vectors.Scale(shares, -1);
        changes.Add((Weights(rows.Chosen.Row(0)), shares));
    }

    public void Drop(int element)
    {
        NoteMove(element);
        rows.Drop(element);
    }

    public double[] Residuals()
    {
        Matrix signals = rows.Remaining.ColumnRange(points, rows.Width - points);
        return rows.Map(signals, row => Vectors.Dot(signals.Row(row), signals.Row(row)));
    }

    public Matrix Signals(Matrix response)
    {
        var signals = new Matrix(Count, response.Rows);
        Products.Add(1 / damping, rows.Remaining.ColumnRange(0, points), response.Transposed, signals, workers);
        return signals;
    }

    public (Matrix Directions, Matrix Mixing)? TakeChanges()
    {
        Matrix directions = new(changes.Count, points), mixing = new(changes.Count, Count);
        for (int i = 0; i < changes.Count; i++)
        {
            changes[i].Direction.CopyTo(directions.Row(i));
            changes[i].Mixing.AsSpan(0, Count).CopyTo(mixing.Row(i));
        }
        changes.Clear();
        return (directions, mixing);
    }

    /// <summary>
    /// A new row a of A gives every function v one more entry, a·v. If those of the chosen rows Q are z, their Gram
    /// matrix becomes I + zzᵀ. With g = Qᵀz and s² = 1 + |z|², taking z·g/(s + s²) from Q makes it orthonormal again,
    /// and taking (a·v)·g/s² from a defect makes that orthogonal to Q again.
    /// </summary>
    private void Add(double[] response)
    {
        int column = rows.Width++;
        Matrix chosen = rows.Chosen, defects = rows.Remaining;
        double Extend(Matrix part, int row) => part[row, column] = Vectors.Dot(part.Row(row)[..points], response) / damping;

        double[] z = rows.Map(chosen, row => Extend(chosen, row)), g = Products.Of(z, chosen);
        double squared = 1 + Vectors.Dot(z, z);
        double Shift(Matrix part, int row, double factor)
        {
            Vectors.AddScaled(part.Row(row), factor, g);
            return factor;
        }
        rows.Map(chosen, row => Shift(chosen, row, -z[row] / (Math.Sqrt(squared) + squared)));
        changes.Add((Weights(g), rows.Map(defects, row => Shift(defects, row, -Extend(defects, row) / squared))));
    }

    /// <summary>The last defect is about to take this one's number.</summary>
    private void NoteMove(int element)
    {
        double[] difference = Defect(Count - 1), mixing = new double[Count];
        Vectors.AddScaled(difference, -1, Defect(element));
        mixing[element] = 1;
        changes.Add((difference, mixing));
    }

    private double[] Weights(ReadOnlySpan<double> row)
    {
        double[] weights = row[..points].ToArray();
        Vectors.Scale(weights, 1 / damping);
        return weights;
    }
}
