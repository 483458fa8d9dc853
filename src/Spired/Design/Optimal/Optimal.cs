using static System.FormattableString;

namespace Spired;

/// <summary>Shots that minimize the reconstruction error: so many of them, or as few as reach a wanted error.</summary>
internal static class Optimal
{
    /// <summary>The search for the fewest shots ends within this share, by which the error scatters from seed to seed anyway.</summary>
    private const double ShotTolerance = 0.03;

    /// <summary>By default it ends at this many times the usual shots, which lower the noise's part of the error fourfold.</summary>
    private const int MostOverUsual = 16;

    public static ChosenShots Run(DesignJob job)
    {
        DesignOptions options = job.Options;
        ChosenShots chosen = options.TargetError is double target ? FewestShots(job, target) : BestShots(job);
        return chosen with { Shots = [.. options.Extend?.Shots ?? [], .. chosen.Shots] };
    }

    /// <summary>The most shots that a job will try.</summary>
    public static int MostShots(Problem problem, DesignOptions options) =>
        options.Shots ?? (options.TargetError is null ? 1 : MostOverUsual) * UsualShots(problem, options);

    /// <summary>
    /// K/2 readings give as many numbers as there are unknowns. The readings of one shot tell only offsets apart, and not
    /// independently, so with a readout it is twice as many as would just do.
    /// On resonance, pulses along one axis give one number a reading and not two.
    /// </summary>
    private static int UsualShots(Problem problem, DesignOptions options)
    {
        Grid grid = problem.Grid;
        bool oneAxis = options.Segments == 1 || problem.Limits.Bound == AmplitudeBound.X;
        double numbers = grid.Count + (oneAxis && grid.OffsetHz.Contains(0) ? grid.Alpha.Length : 0);
        return (int)Math.Ceiling(numbers / Math.Max(2, Math.Min(options.Readings, grid.OffsetHz.Length)));
    }

    private static ChosenShots BestShots(DesignJob job)
    {
        int shots = MostShots(job.Problem, job.Options);
        if (job.Options.Noise is null)
        {
            if (ShotDescent.Run(job, shots, noise: null) is (var chosen, < double.PositiveInfinity))
                return chosen;
            job.Warnings.Add(new Warning("noise_assumed",
                "These shots cannot determine every grid point, so they minimize the expected error for a smooth distribution "
                + Invariant($"at an assumed noise of {DesignQuality.UsualNoise}. State your own noise level to design for it."),
                ("noise", DesignQuality.UsualNoise)));
        }
        return ShotDescent.Run(job, shots, job.Options.Noise ?? DesignQuality.UsualNoise).Chosen;
    }

    /// <summary>Doubles the number of shots until the error is reached, then bisects.</summary>
    private static ChosenShots FewestShots(DesignJob job, double target)
    {
        (ChosenShots Chosen, double Error) With(int shots) => ShotDescent.Run(job, shots, job.Options.Noise);
        int most = MostShots(job.Problem, job.Options), tooFew = 0, enough = Math.Min(most, UsualShots(job.Problem, job.Options));
        var best = With(enough);
        while (best.Error > target && enough < most)
        {
            (tooFew, enough) = (enough, (int)Math.Min(most, 2L * enough));
            best = With(enough);
        }
        if (best.Error > target)
        {
            job.Warnings.Add(new Warning("target_missed",
                Invariant($"The target error of {target} was not reached: {enough} shots leave {best.Error:G3}. ")
                + "Allow more shots, segments or readings, or lower the noise.",
                ("target_error", target), ("expected_error", best.Error), ("shots", enough)));
            return best.Chosen with { StopReason = "the limit on shots was reached before the target error" };
        }
        while (enough - tooFew > Math.Max(1, ShotTolerance * enough))
        {
            int middle = (tooFew + enough) / 2;
            if (With(middle) is var found && found.Error <= target)
                (enough, best) = (middle, found);
            else
                tooFew = middle;
        }
        return best.Chosen with { StopReason = Invariant($"the expected error of {best.Error:G3} meets the target") };
    }
}
