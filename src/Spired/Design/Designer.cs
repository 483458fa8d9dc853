namespace Spired;

/// <summary>Chooses the shots for a problem.</summary>
public static class Designer
{
    /// <summary>Designs shots by the method that the options name, on the SIMD CPU back end unless an engine is given.</summary>
    /// <exception cref="InputException">The options make no sense for the problem, or the job cannot fit in memory.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static DesignResult Run(
        Problem problem, DesignOptions options, Engine? engine = null, IProgress<ProgressUpdate>? progress = null,
        CancellationToken cancellation = default)
    {
        Validate(problem, options);
        var job = new DesignJob(problem, options, engine ?? Engine.Cpu(), progress, cancellation);
        ChosenShots chosen = options.Method switch
        {
            DesignMethod.Gra => Gra.Run(job),
            DesignMethod.Ogra => Ogra.Run(job),
            DesignMethod.Random => RandomShots.Run(job),
            _ => Optimal.Run(job),
        };

        job.Report("Singular values", 0, 1);
        var design = new Design(problem, chosen.Shots);
        DesignQuality quality = Inspector.Assess(design, options.Noise, job.Engine, cancellation);
        if (options.Method == DesignMethod.Optimal && options.Refine == 1 && DesignAdvice.OffGrid(design, job.Engine) is { } warning)
            job.Warnings.Add(warning);
        job.Report("Singular values", 1, 1);
        return new DesignResult(design, options, quality, chosen.StopReason, job.Engine.Name)
        {
            Warnings = [.. job.Warnings, .. quality.IsIllPosed ? quality.Advice : []],
        };
    }

    /// <summary>Everything that <see cref="Run"/> would refuse, without the work.</summary>
    internal static void Validate(Problem problem, DesignOptions options) => DesignChecks.Run(problem, options);
}
