namespace Spired;

/// <summary>Random shots for an optimal design to start from.</summary>
internal static class ShotPool
{
    /// <summary>The size of the pool's response matrix.</summary>
    public static double Entries(DesignOptions options, double shots, double points) =>
        Size(options, shots, points) * 2 * options.Readings * points;

    /// <summary>The variables of a pool for a design of this many shots. Each round has its own.</summary>
    public static double[] Draw(DesignJob job, ShotSpace space, int shots, int points, int round)
    {
        var random = new SeededRandom(job.Options.Seed, round);
        var pool = new double[(int)Size(job.Options, shots, points) * space.VariablesPerShot];
        for (int first = 0; first < pool.Length; first += space.VariablesPerShot)
            DrawShot(job.Problem, space, random, pool.AsSpan(first, space.VariablesPerShot));
        return pool;
    }

    /// <summary>
    /// A larger pool lowers the error more than further descent does, until it covers the two dimensions of a constant pulse.
    /// Picking costs the pool's entries once for every row picked, so a large design gets a pool closer to its own size.
    /// </summary>
    private static double Size(DesignOptions options, double shots, double points)
    {
        const double Work = 3e9;
        double affordable = Work / (4.0 * options.Readings * options.Readings * shots * points),
            ample = options.Segments == 1 ? 2000 : 12000;
        return Math.Ceiling(Math.Max(4 * shots, Math.Min(affordable, ample)));
    }

    /// <summary>
    /// A shot of three kinds of segment: free precession, which encodes the offset alone; brief pulses that tip the spins
    /// in and out of the plane; and long ones, which encode α. Draws overshoot the limits and are cut back, since the best
    /// shots often lie on them.
    /// </summary>
    private static void DrawShot(Problem problem, ShotSpace space, SeededRandom random, Span<double> variables)
    {
        const double Free = 0.3, Brief = 0.45;
        PulseLimits limits = problem.Limits;
        double halfTurn = Math.Min(1.0 / space.Segments, 0.5 / (limits.MaxFieldHz * limits.MaxDurationS));
        var segments = new (double Strength, double Share, bool IsBrief)[space.Segments];
        double briefShares = 0, otherShares = 0;
        for (int i = 0; i < segments.Length; i++)
        {
            double kind = space.Segments == 1 ? 1 : random.Uniform(), share = -Math.Log(1 - random.Uniform());
            segments[i] = kind < Brief ? (1, halfTurn * random.Uniform(0.3, 1), true)
                : kind < Brief + Free && i > 0 ? (0, share, false)
                : (Math.Min(1, random.Uniform(0, 1.5)), share, false);
            (segments[i].IsBrief ? ref briefShares : ref otherShares) += segments[i].Share;
        }

        // Relaxation favours shorter pulses, down to T2.
        double length = Math.Min(1, Math.Sqrt(random.Uniform(0, 1.2)));
        length *= Math.Pow(Math.Min(1, problem.Relaxation?.T2S / limits.MaxDurationS ?? 1), random.Uniform());

        // Shares that sum to more than 1 keep a full-length pulse clear of the corner where scaling down sets in.
        double excess = length == 1 && space.Segments > 1 && otherShares > 0 ? 1.2 : 1, room = Math.Max(0, length - briefShares);
        for (int i = 0; i < segments.Length; i++)
        {
            var (strength, share, isBrief) = segments[i];
            double phase = space.Segments == 1 ? Math.PI / 4 : Math.Tau * random.Uniform();
            space.Encode(strength, phase, excess * (isBrief ? share : room * share / otherShares), variables.Slice(3 * i, 3));
        }
    }
}
