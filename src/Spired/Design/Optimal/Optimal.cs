using static System.FormattableString;

namespace Spired;

/// <summary>Shots that minimize the reconstruction error: so many of them, or as few as reach a wanted error.</summary>
internal static class Optimal
{
    /// <summary>For a problem that least squares cannot solve, where the user has stated none.</summary>
    private const double AssumedNoise = 1e-3;

    public static ChosenShots Run(DesignJob job)
    {
        DesignOptions options = job.Options;
        ChosenShots chosen = options.TargetError is double target ? FewestShots(job, target) : BestShots(job);
        return chosen with { Shots = [.. options.Extend?.Shots ?? [], .. chosen.Shots] };
    }

    /// <summary>The most shots that a job will try.</summary>
    public static int MostShots(Problem problem, DesignOptions options) =>
        options.Shots ?? (options.TargetError is null ? 1 : 16) * UsualShots(problem, options);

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
            using var leastSquares = new ShotDescent(job, new NoiseGain(job.Problem.Grid, job.Engine));
            if (leastSquares.Run(shots) is (var chosen, < double.PositiveInfinity))
                return chosen;
            job.Warnings.Add(new Warning("uncoded", "These shots cannot determine every grid point, so they minimize the expected error for a smooth "
                + Invariant($"distribution at an assumed noise of {AssumedNoise}. State your own noise level to design for it.")));
        }
        using ShotDescent descent = UnderPrior(job);
        return descent.Run(shots).Chosen;
    }

    /// <summary>Doubles the number of shots until the error is reached, then bisects to within 3%.</summary>
    private static ChosenShots FewestShots(DesignJob job, double target)
    {
        using ShotDescent descent = UnderPrior(job);
        int most = MostShots(job.Problem, job.Options), tooFew = 0, enough = Math.Min(most, UsualShots(job.Problem, job.Options));
        var best = descent.Run(enough);
        while (best.Error > target && enough < most)
        {
            (tooFew, enough) = (enough, (int)Math.Min(most, 2L * enough));
            best = descent.Run(enough);
        }
        if (best.Error > target)
        {
            job.Warnings.Add(new Warning("uncoded", Invariant($"The target error of {target} was not reached: {enough} shots leave {best.Error:G3}. ")
                + "Allow more shots, segments or readings, or lower the noise."));
            return best.Chosen with { StopReason = "the limit on shots was reached before the target error" };
        }
        while (enough - tooFew > Math.Max(1, 0.03 * enough))
        {
            int middle = (tooFew + enough) / 2;
            if (descent.Run(middle) is var trial && trial.Error <= target)
                (enough, best) = (middle, trial);
            else
                tooFew = middle;
        }
        return best.Chosen with { StopReason = Invariant($"the expected error of {best.Error:G3} meets the target") };
    }

    private static ShotDescent UnderPrior(DesignJob job)
    {
        (Grid grid, int refine, double noise) = (job.Problem.Grid, job.Options.Refine, job.Options.Noise ?? AssumedNoise);
        return new(job,
            refine > 1 ? new OffGridError(grid, refine, noise, job.Engine) : new ExpectedError(grid, refine, noise, job.Engine));
    }
}
