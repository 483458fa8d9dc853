using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// Picks from a pool, again and again, the shot that says most about what is still unknown. This is pivoted
/// Gram–Schmidt with the noise kept in, so it goes on working past K rows.
/// </summary>
internal static class ShotSelection
{
    /// <summary>A pass over the pool is bound by memory unless it takes this many measured rows at once.</summary>
    private const int RowsPerPass = 32;

    /// <summary>Between passes, the picks come from a shortlist this many times their number.</summary>
    private const int Shortlist = 24;

    /// <summary>
    /// The numbers of the shots picked. The whitened response, which is overwritten, has <paramref name="known"/> rows
    /// that will be measured in any case, and then <paramref name="height"/> for each shot of the pool.
    /// </summary>
    public static List<int> Pick(Matrix rows, int known, int height, int shots, Workers workers, Action<int> observe)
    {
        for (int row = 0; row < known; row += RowsPerPass)
        {
            observe(0);
            Condition(rows.RowRange(row, rows.Rows - row), rows.RowRange(row, Math.Min(RowsPerPass, known - row)).Copy(), workers);
        }

        Matrix pool = rows.RowRange(known, rows.Rows - known);
        List<int> picked = [];
        while (picked.Count < shots)
        {
            // Towards the end, when few shots still add anything, the ranking goes stale fastest.
            int count = Math.Max(1, Math.Min(RowsPerPass / height, (shots - picked.Count) / 4));
            int[] leaders = Leaders(pool, height, picked, count == 1 ? 1 : Shortlist * count, workers);
            Matrix shortlist = Gather(pool, height, leaders);
            List<int> places = [];
            while (places.Count < count)
            {
                places.Add(Leaders(shortlist, height, places, 1, workers)[0]);
                Condition(shortlist, Gather(shortlist, height, [places[^1]]), workers);
            }
            picked.AddRange(places.Select(place => leaders[place]));
            Condition(pool, Gather(pool, height, [.. picked[^count..]]), workers);
            observe(picked.Count);
        }
        return picked;
    }

    /// <summary>The shots not yet taken that would add most to the log-determinant, counted a reading at a time.</summary>
    private static int[] Leaders(Matrix pool, int height, List<int> taken, int count, Workers workers)
    {
        const int ShotsPerTask = 64;
        var loss = new double[pool.Rows / height];
        workers.For((loss.Length + ShotsPerTask - 1) / ShotsPerTask, 3.0 * pool.Rows * pool.Columns, task =>
        {
            for (int row = task * ShotsPerTask * height; row < Math.Min(pool.Rows, (task + 1) * ShotsPerTask * height); row += 2)
            {
                Span<double> x = pool.Row(row), y = pool.Row(row + 1);
                double xx = Vectors.Dot(x, x), yy = Vectors.Dot(y, y), xy = Vectors.Dot(x, y);
                loss[row / height] -= Math.Log(1 + xx + yy + Math.Max(0, xx * yy - xy * xy));
            }
        });
        taken.ForEach(shot => loss[shot] = double.PositiveInfinity);
        return [.. Enumerable.Range(0, loss.Length).OrderBy(shot => loss[shot]).Take(Math.Min(count, loss.Length - taken.Count))];
    }

    private static Matrix Gather(Matrix pool, int height, int[] shots)
    {
        var rows = new Matrix(shots.Length * height, pool.Columns);
        for (int i = 0; i < shots.Length; i++)
            pool.RowRange(shots[i] * height, height).CopyTo(rows.RowRange(i * height, height));
        return rows;
    }

    /// <summary>
    /// Rewrites the rows for what stays unknown once these others, which are overwritten, are measured. Measuring u shrinks
    /// every row's part along u by 1/s, where s² = 1 + |u|²: it takes away (row·u)·u/(s² + s).
    /// </summary>
    private static void Condition(Matrix rows, Matrix measured, Workers workers)
    {
        var divisors = new double[measured.Rows];
        for (int i = 0; i < measured.Rows; i++)
        {
            Span<double> u = measured.Row(i);
            for (int j = 0; j < i; j++)
                Vectors.AddScaled(u, -Vectors.Dot(u, measured.Row(j)) / divisors[j], measured.Row(j));
            double squared = 1 + Vectors.Dot(u, u);
            divisors[i] = squared + Math.Sqrt(squared);
        }
        RankOneSteps.Apply(measured, i => divisors[i], rows, workers);
    }
}
