using Spired.Kernels;

namespace Spired;

/// <summary>What a design method returns.</summary>
internal sealed record ChosenShots(IReadOnlyList<Shot> Shots, string StopReason);

/// <summary>One call of <see cref="Designer.Run"/>: what every method works from and reports to.</summary>
internal sealed class DesignJob(
    Problem problem, DesignOptions options, Engine engine, IProgress<ProgressUpdate>? progress, CancellationToken cancellation)
{
    private readonly double[][] recorded = [.. options.Journal?.Recorded ?? []];
    private int steps;

    public Problem Problem => problem;

    public DesignOptions Options => options;

    public Engine Engine => engine;

    public Workers Workers => engine.Workers;

    public List<Warning> Warnings { get; } = [];

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    public void Report(string stage, int done, int total, FormattableString? detail = null)
    {
        ThrowIfCancelled();
        progress?.Report(new ProgressUpdate(stage, done, total, detail is null ? null : FormattableString.Invariant(detail)));
    }

    /// <summary>
    /// The outcome of the next costly step, from the journal if an earlier run got this far. Where a step leans on state
    /// that is rebuilt only every <paramref name="period"/> steps, only whole periods are replayed.
    /// </summary>
    public double[] Step(Func<double[]> compute, int period = 1)
    {
        ThrowIfCancelled();
        int step = steps++;
        if (step < recorded.Length - recorded.Length % period)
            return recorded[step];
        double[] outcome = compute();
        if (step >= recorded.Length)
            options.Journal?.Append(outcome);
        return outcome;
    }
}
