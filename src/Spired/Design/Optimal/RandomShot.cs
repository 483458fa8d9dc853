namespace Spired;

/// <summary>
/// A random shot of three kinds of segment: free precession, which encodes the offset alone; brief pulses that tip the spins in and
/// out of the plane; and long ones, which encode α. Draws overshoot the limits and are cut back, since the best shots often lie on them.
/// </summary>
internal static class RandomShot
{
    /// <summary>The chances of a brief pulse and of free precession. The rest are long pulses.</summary>
    private const double BriefChance = 0.45, FreeChance = 0.3;

    /// <summary>A brief pulse turns the spins by at least this share of half a turn.</summary>
    private const double LeastTip = 0.3;

    /// <summary>These leave a third of the long pulses at full strength, and a sixth of the shots at full length.</summary>
    private const double StrengthOvershoot = 1.5, LengthOvershoot = 1.2;

    /// <summary>Shares that sum to this keep a full-length pulse clear of the corner at 1, where scaling down sets in.</summary>
    private const double FullLengthShares = 1.2;

    /// <summary>The shot's variables.</summary>
    public static double[] Draw(Problem problem, ShotSpace space, SeededRandom random)
    {
        Part[] parts = [.. Enumerable.Range(0, space.Segments).Select(index => DrawPart(problem.Limits, index, space.Segments, random))];
        double briefShares = parts.Sum(part => part.IsBrief ? part.Share : 0),
            otherShares = parts.Sum(part => part.IsBrief ? 0 : part.Share);
        double length = DrawLength(problem, random), room = Math.Max(0, length - briefShares);
        double excess = length == 1 && space.Segments > 1 && otherShares > 0 ? FullLengthShares : 1;

        var variables = new double[space.VariablesPerShot];
        foreach (var (index, (strength, share, isBrief)) in parts.Index())
        {
            // A lone pulse's phase only turns its signal, and a box is widest along its diagonal.
            double phase = space.Segments == 1 ? Math.PI / 4 : Math.Tau * random.Uniform();
            space.Encode(strength, phase, excess * (isBrief ? share : room * share / otherShares), variables.AsSpan(3 * index, 3));
        }
        return variables;
    }

    private static Part DrawPart(PulseLimits limits, int index, int segments, SeededRandom random)
    {
        double halfTurn = Math.Min(1.0 / segments, 0.5 / (limits.MaxFieldHz * limits.MaxDurationS));
        double kind = segments == 1 ? 1 : random.Uniform(), share = -Math.Log(1 - random.Uniform());
        return kind < BriefChance ? new Part(Strength: 1, halfTurn * random.Uniform(LeastTip, 1), IsBrief: true)
            : kind < BriefChance + FreeChance && index > 0 ? new Part(Strength: 0, share, IsBrief: false)
            : new Part(Math.Min(1, random.Uniform(0, StrengthOvershoot)), share, IsBrief: false);
    }

    /// <summary>As a share of t_f. Long pulses resolve more, but relaxation favours shorter ones, down to T2.</summary>
    private static double DrawLength(Problem problem, SeededRandom random)
    {
        double length = Math.Min(1, Math.Sqrt(random.Uniform(0, LengthOvershoot)));
        return length * Math.Pow(Math.Min(1, problem.Relaxation?.T2S / problem.Limits.MaxDurationS ?? 1), random.Uniform());
    }

    /// <summary>A brief pulse's share is one of t_f. The others' are weights, by which they divide the rest of the shot.</summary>
    private readonly record struct Part(double Strength, double Share, bool IsBrief);
}
