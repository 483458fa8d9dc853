namespace Spired;

/// <summary>Pulses drawn uniformly within the limits: what a design method has to beat.</summary>
internal sealed class RandomMethod : IDesignMethod
{
    public DesignMethod Id => DesignMethod.Random;

    public string Name => "random";

    public string Title => "Random";

    public DesignOption Uses => DesignOption.Shots | DesignOption.Segments | DesignOption.Readout;

    public void Validate(Problem problem, DesignOptions options)
    {
        options.RefuseOptimalOptions();
        options.Refuse(DesignOption.Iterations, "A random design takes no iterations.");
        options.RefuseGreedyOptions();
    }

    public DesignCost Estimate(Problem problem, DesignOptions options) =>
        DesignCost.OfShots(problem, options, options.Shots ?? problem.Grid.Count);

    public ChosenShots[] Run(IReadOnlyList<DesignJob> jobs) => [.. jobs.Select(Run)];

    private static ChosenShots Run(DesignJob job)
    {
        double[] readoutS = job.Options.ReadoutTimes();
        var shots = new Shot[job.Options.Shots ?? job.Problem.Grid.Count];
        for (int i = 0; i < shots.Length; i++)
            shots[i] = new Shot(Draw(job.Problem.Limits, job.Options.Segments, new SeededRandom(job.Options.Seed, i)), readoutS);
        return new ChosenShots(
            job.Options.RasterS is double rasterS ? Raster.Round(new Design(job.Problem, shots), rasterS).Shots : shots,
            "all shots were drawn");
    }

    private static Segment[] Draw(PulseLimits limits, int segments, SeededRandom random)
    {
        double durationS = limits.MaxDurationS * random.Uniform();
        double[] shares = [.. Enumerable.Range(0, segments).Select(_ => 1 - random.Uniform())];
        return [.. shares.Select(share => DrawField(limits, random) with { DurationS = durationS * (share / shares.Sum()) })];
    }

    private static Segment DrawField(PulseLimits limits, SeededRandom random)
    {
        while (true)
        {
            double x = random.Uniform(-1, 1), y = limits.Bound == AmplitudeBound.X ? 0 : random.Uniform(-1, 1);
            if (limits.Bound != AmplitudeBound.Disc || x * x + y * y < 1)
                return new Segment(x * limits.MaxAmplitudeHz, y * limits.MaxAmplitudeHz, 0);
        }
    }
}
