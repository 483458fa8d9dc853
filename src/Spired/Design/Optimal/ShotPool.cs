using Spired.Kernels;

namespace Spired;

/// <summary>
/// The start of an optimal design: from a pool of random shots, again and again the one that says most about what is
/// still unknown. This is pivoted Gram–Schmidt with the noise kept in, so it goes on working past K rows.
/// </summary>
internal static class ShotPool
{
    /// <summary>The size of the pool's response matrix.</summary>
    public static double Entries(double shots, int readings, double points) => Size(shots, readings, points) * 2 * readings * points;

    /// <summary>The variables of this many shots, to follow those whose response is <paramref name="known"/>.</summary>
    public static double[] Pick(DesignJob job, ShotSpace space, ICriterion criterion, IEngine kernels, Matrix known, int shots)
    {
        int size = (int)Size(shots, job.Options.Readings, criterion.Grid.Count), height = space.RowsPerShot;
        var pool = new Matrix(new double[size * space.VariablesPerShot], size, space.VariablesPerShot);
        for (int shot = 0; shot < size; shot++)
            Draw(job.Problem, space, new SeededRandom(job.Options.Seed, shot), pool.Row(shot));

        var response = new Matrix(known.Rows + size * height, known.Columns);
        known.CopyTo(response.RowRange(0, known.Rows));
        kernels.Respond(space.Batch(pool.Reshaped(1, size * pool.Columns).Row(0).ToArray()), response.RowRange(known.Rows, size * height));
        Matrix rows = criterion.Whiten(response), candidates = rows.RowRange(known.Rows, size * height);
        for (int row = 0; row < known.Rows; row += 2)
        {
            job.ThrowIfCancelled();
            Condition(rows.RowRange(row, rows.Rows - row), rows.RowRange(row, 2), 2, job.Workers);
        }

        List<double> picked = [];
        var taken = new bool[size];
        double[] information = Condition(candidates, new Matrix(0, rows.Columns), height, job.Workers);
        for (int shot = 0; shot < shots; shot++)
        {
            int best = Array.IndexOf(taken, false);
            for (int other = best + 1; other < size; other++)
                best = !taken[other] && information[other] > information[best] ? other : best;
            taken[best] = true;
            picked.AddRange(pool.Row(best));
            information = Condition(candidates, candidates.RowRange(best * height, height), height, job.Workers);
            job.Report("Picking shots", shot + 1, shots);
        }
        return [.. picked];
    }

    /// <summary>Picking costs the pool's entries once for every row picked, so a large design gets a pool closer to its own size.</summary>
    private static double Size(double shots, int readings, double points)
    {
        double work = 2e9;
        return Math.Ceiling(Math.Clamp(work / (4.0 * readings * readings * shots * points), 3 * shots, Math.Max(3 * shots, 4000)));
    }

    /// <summary>
    /// A shot of three kinds of segment: free precession, which encodes the offset alone; brief pulses that tip the spins
    /// in and out of the plane; and long ones, which encode α.
    /// </summary>
    private static void Draw(Problem problem, ShotSpace space, SeededRandom random, Span<double> variables)
    {
        PulseLimits limits = problem.Limits;
        double halfTurn = Math.Min(1.0 / space.Segments, 0.5 / (limits.MaxFieldHz * limits.MaxDurationS));
        var segments = new (double Strength, double Share, bool Brief)[space.Segments];
        for (int i = 0; i < segments.Length; i++)
        {
            double kind = space.Segments == 1 ? 1 : random.Uniform(), share = -Math.Log(1 - random.Uniform());
            bool free = kind < 0.3 && i > 0, brief = kind is > 0.3 && kind < 0.3 + 0.3;
            segments[i] = free ? (0, share, false) : brief ? (1, halfTurn * random.Uniform(), true) : (Math.Min(1, random.Uniform(0, 1.3)), share, false);
        }

        // Most composite pulses take all of t_f. Relaxation favours shorter ones, down to a few times T2.
        double length = space.Segments > 1 && random.Uniform() < 0.7 ? 1 : Math.Min(1, Math.Sqrt(random.Uniform(0, 1.2)));
        length *= Math.Pow(Math.Min(1, problem.Relaxation?.T2S / limits.MaxDurationS ?? 1), random.Uniform());
        double room = Math.Max(0, length - segments.Sum(segment => segment.Brief ? segment.Share : 0));
        double shares = segments.Sum(segment => segment.Brief ? 0 : segment.Share);

        // Shares that sum to more than 1 keep a full-length pulse clear of the corner where scaling down sets in.
        double excess = length == 1 && space.Segments > 1 && shares > 0 ? 1.2 : 1;
        for (int i = 0; i < segments.Length; i++)
        {
            var (strength, share, brief) = segments[i];
            double phase = space.Segments == 1 ? Math.PI / 4 : Math.Tau * random.Uniform();
            space.Encode(strength, phase, excess * (brief ? share : room * share / shares), variables.Slice(3 * i, 3));
        }
    }

    /// <summary>
    /// Rewrites the rows for what stays unknown once these are measured: measuring u shrinks every row's part along u by
    /// 1/√(1 + |u|²). Returns what each group of rows would then add to the log-determinant, taken a reading at a time.
    /// </summary>
    private static double[] Condition(Matrix rows, Matrix measured, int group, Workers workers)
    {
        Matrix directions = measured.Copy();
        var factors = new double[directions.Rows];
        void Shrink(Span<double> row, int count)
        {
            for (int i = 0; i < count; i++)
                Vectors.AddScaled(row, -factors[i] * Vectors.Dot(row, directions.Row(i)), directions.Row(i));
        }
        for (int i = 0; i < directions.Rows; i++)
        {
            Shrink(directions.Row(i), i);
            double squared = 1 + Vectors.Dot(directions.Row(i), directions.Row(i));
            factors[i] = 1 / (squared + Math.Sqrt(squared));
        }

        const int GroupsPerTask = 16;
        var information = new double[rows.Rows / group];
        workers.For((information.Length + GroupsPerTask - 1) / GroupsPerTask, 4.0 * rows.Rows * rows.Columns * (directions.Rows + 1), task =>
        {
            for (int row = task * GroupsPerTask * group; row < Math.Min(rows.Rows, (task + 1) * GroupsPerTask * group); row += 2)
            {
                Span<double> x = rows.Row(row), y = rows.Row(row + 1);
                Shrink(x, directions.Rows);
                Shrink(y, directions.Rows);
                double xx = Vectors.Dot(x, x), yy = Vectors.Dot(y, y), xy = Vectors.Dot(x, y);
                information[row / group] += Math.Log(1 + xx + yy + Math.Max(0, xx * yy - xy * xy));
            }
        });
        return information;
    }
}
