using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>
/// min ‖A·x − b‖ over x ≥ 0, by Lawson and Hanson's active-set method. [A b] is kept turned so that the columns in use,
/// which stand first, form a triangle. Nothing is squared, and every update runs along rows.
/// </summary>
internal sealed class NonNegativeLeastSquares
{
    /// <summary>What rounding leaves of a column of unit length that depends on the others.</summary>
    private const double Rounding = 1e-14;

    private readonly Matrix system;
    private readonly int unknowns;
    private readonly int[] order;
    private readonly double[] lengths, x, slopes, reflector, projection;
    private int used;

    private NonNegativeLeastSquares(Matrix augmented, Workers workers)
    {
        unknowns = augmented.Columns - 1;
        system = augmented.Rows > 1.2 * augmented.Columns ? Householder.Triangularize(augmented, workers) : augmented.Copy();
        order = [.. Enumerable.Range(0, unknowns)];
        (x, slopes, projection, reflector) =
            (new double[unknowns], new double[unknowns], new double[unknowns + 1], new double[system.Rows]);
        lengths = NormalizeColumns(system);
    }

    /// <summary>Solves the problem given as [A b]. At the cap on steps it returns the best feasible x so far.</summary>
    public static (double[] X, int Steps, bool Converged) Solve(Matrix augmented, int maxSteps, Workers workers,
        CancellationToken cancellation)
    {
        var solver = new NonNegativeLeastSquares(augmented, workers);
        solver.UpdateSlopes();
        int steps = 0, column;
        for (; (column = solver.Steepest()) >= 0 && steps < maxSteps; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            solver.Admit(column);
            if (solver.Descend())
                solver.UpdateSlopes();
        }
        var solution = new double[solver.unknowns];
        for (int j = 0; j < solver.used; j++)
            solution[solver.order[j]] = solver.x[j] * solver.lengths[^1] / solver.lengths[solver.order[j]];
        return (solution, steps, column < 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] NormalizeColumns(Matrix a)
    {
        var lengths = new double[a.Columns];
        for (int i = 0; i < a.Rows; i++)
        {
            for (int j = 0; j < a.Columns; j++)
                lengths[j] += a[i, j] * a[i, j];
        }
        lengths = Array.ConvertAll(lengths, square => square > 0 ? Math.Sqrt(square) : 1);
        for (int i = 0; i < a.Rows; i++)
        {
            for (int j = 0; j < a.Columns; j++)
                a[i, j] /= lengths[j];
        }
        return lengths;
    }

    /// <summary>Aᵀ·residual for the unused columns. The residual is what lies below the triangle in b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateSlopes()
    {
        Array.Clear(slopes);
        for (int i = used; i < system.Rows; i++)
            Vectors.AddScaled(slopes.AsSpan(used), system[i, unknowns], system.Row(i)[used..unknowns]);
    }

    /// <summary>The steepest column that is independent of those in use and gains more than rounding, or −1 at the optimum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Steepest()
    {
        while (used < Math.Min(unknowns, system.Rows))
        {
            int best = used;
            for (int j = used; j < unknowns; j++)
                best = slopes[j] > slopes[best] ? j : best;
            if (!(slopes[best] > 0))
                break;
            double square = 0, slope = 0;
            for (int i = used; i < system.Rows; i++)
            {
                reflector[i] = system[i, best];
                square += reflector[i] * reflector[i];
                slope += reflector[i] * system[i, unknowns];
            }
            if (square > Rounding * Rounding && slope > Rounding / 100 * Math.Sqrt(square))
                return best;
            slopes[best] = 0;
        }
        return -1;
    }

    /// <summary>Moves the column that <see cref="Steepest"/> has just gathered to the triangle, and clears it below the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Admit(int column)
    {
        (order[used], order[column]) = (order[column], order[used]);
        for (int i = 0; i < system.Rows; i++)
            (system[i, used], system[i, column]) = (system[i, column], system[i, used]);
        double diagonal = Householder.Reflect(reflector.AsSpan(used));
        int first = used++;
        Span<double> projected = projection.AsSpan(used);
        projected.Clear();
        for (int i = first; i < system.Rows; i++)
            Vectors.AddScaled(projected, reflector[i], system.Row(i)[used..]);

        // Each row adds to the new slopes while it is in cache.
        Array.Clear(slopes);
        for (int i = first; i < system.Rows; i++)
        {
            Span<double> row = system.Row(i);
            Vectors.AddScaled(row[used..], -reflector[i], projected);
            row[first] = i == first ? diagonal : 0;
            if (i > first)
                Vectors.AddScaled(slopes.AsSpan(used), row[unknowns], row[used..unknowns]);
        }
        x[first] = 0;
    }

    /// <summary>Moves x to the least squares of the columns in use, dropping each that reaches zero on the way. True if any did.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Descend()
    {
        for (bool dropped = false; ; dropped = true)
        {
            Span<double> target = projection.AsSpan(0, used);
            for (int i = 0; i < used; i++)
                target[i] = system[i, unknowns];
            Triangular.Solve(system, target);
            (int blocking, double step) = (-1, 1);
            for (int j = 0; j < used; j++)
            {
                if (target[j] < 0 && x[j] / (x[j] - target[j]) <= step)
                    (blocking, step) = (j, x[j] / (x[j] - target[j]));
            }
            for (int j = 0; j < used; j++)
                x[j] = Math.Max(0, double.Lerp(x[j], target[j], step));
            if (blocking < 0)
                return dropped;
            Drop(blocking);
        }
    }

    /// <summary>Moves a column behind those in use, and restores the triangle by plane rotations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drop(int column)
    {
        MoveFirstToEnd(order.AsSpan(column..used));
        MoveFirstToEnd(x.AsSpan(column..used));
        for (int i = 0; i < used; i++)
            MoveFirstToEnd(system.Row(i)[column..used]);
        used--;
        for (int i = column; i < used; i++)
        {
            double length = double.Hypot(system[i, i], system[i + 1, i]);
            Vectors.Rotate(system.Row(i)[i..], system.Row(i + 1)[i..], system[i, i] / length, system[i + 1, i] / length);
            system[i + 1, i] = 0;
        }
    }

    private static void MoveFirstToEnd<T>(Span<T> items)
    {
        T first = items[0];
        items[1..].CopyTo(items);
        items[^1] = first;
    }
}
