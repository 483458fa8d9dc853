using Spired.Kernels;

namespace Spired;

/// <summary>Chooses the shots for a problem.</summary>
public static class Designer
{
    private const string FiguresStage = "Figures of merit";

    /// <summary>Designs shots by the method that the options name, on the SIMD CPU back end unless an engine is given.</summary>
    /// <exception cref="InputException">The options make no sense for the problem, or the job cannot fit in memory.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static DesignResult Run(
        Problem problem, DesignOptions options, Engine? engine = null, IProgress<ProgressUpdate>? progress = null,
        CancellationToken cancellation = default) => RunTogether([new DesignRequest(problem, options, progress)], engine, cancellation)[0];

    /// <summary>Refuses everything that <see cref="Run"/> would, without the work.</summary>
    /// <exception cref="InputException">The options make no sense for the problem, or the job cannot fit in memory.</exception>
    public static void Validate(Problem problem, DesignOptions options) => DesignChecks.Run(problem, options);

    /// <inheritdoc cref="IDesignMethod.CellsAtOnce"/>
    internal static int CellsAtOnce(Problem problem, DesignOptions options, Engine engine) =>
        DesignMethods.Of(options.Method).CellsAtOnce(problem, options, engine);

    /// <summary>Several designs of one method on one engine, which a device runs in lock-step. Each comes out as it would alone.</summary>
    /// <remarks>The figures of merit need only the host, so the device is released before them, and may go on to other designs.</remarks>
    internal static DesignResult[] RunTogether(
        IReadOnlyList<DesignRequest> requests, Engine? engine, CancellationToken cancellation, Action? releaseDevice = null)
    {
        foreach (DesignRequest request in requests)
            Validate(request.Problem, request.Options);
        IDesignMethod method = DesignMethods.Of(requests.Select(request => request.Options.Method).Distinct().Single());
        engine ??= Engine.Cpu();
        DesignJob[] jobs =
            [.. requests.Select(request => new DesignJob(request.Problem, request.Options, engine, request.Progress, cancellation))];
        ChosenShots[] chosen = method.Run(jobs);
        releaseDevice?.Invoke();

        var results = new DesignResult[jobs.Length];
        Workers each = jobs.Length > 1 ? Workers.Single : engine.Workers;
        engine.Workers.For(jobs.Length, jobs.Sum(job => Math.Pow(job.Problem.Grid.Count, 3)),
            i => results[i] = Finish(jobs[i], method, chosen[i], each, cancellation));
        return results;
    }

    private static DesignResult Finish(
        DesignJob job, IDesignMethod method, ChosenShots chosen, Workers workers, CancellationToken cancellation)
    {
        job.Report(FiguresStage, 0, 1);
        var design = new Design(job.Problem, chosen.Shots);
        DesignQuality quality = Inspector.Assess(design, job.Options, chosen.Figures?.Invoke(workers), job.Engine, cancellation);
        job.Report(FiguresStage, 1, 1);
        return new DesignResult(design, job.Options, quality, chosen.StopReason, chosen.Backend ?? job.Engine.Name)
        {
            WarningDetails = [.. job.Options.Ignored(method), .. job.Warnings, .. quality.IsIllPosed ? quality.AdviceDetails : []],
        };
    }
}

/// <summary>One of several designs that are made together.</summary>
internal sealed record DesignRequest(Problem Problem, DesignOptions Options, IProgress<ProgressUpdate>? Progress = null);
