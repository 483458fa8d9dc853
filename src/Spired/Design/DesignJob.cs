using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>What a design method returns.</summary>
internal sealed record ChosenShots(IReadOnlyList<Shot> Shots, string StopReason)
{
    /// <summary>Finds the figures of merit on the host, where the method has left a shorter way to them than from the shots.</summary>
    public Func<Workers, Conditioning?>? Figures { get; init; }

    /// <summary>The back end that did the work, where that may not be the engine's.</summary>
    public string? Backend { get; init; }
}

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

    /// <summary>The outcome of the next costly step, from the journal if an earlier run got this far.</summary>
    public double[] Step(Func<double[]> compute)
    {
        ThrowIfCancelled();
        int step = steps++;
        return step < recorded.Length ? recorded[step] : Record(step, compute());
    }

    /// <summary>
    /// For a method that replays steps itself: those that an earlier run recorded. Where a step leans on state that is rebuilt only
    /// every <paramref name="period"/> steps, only whole periods can be replayed.
    /// </summary>
    public double[][] Replayable(int period) => recorded[..(recorded.Length - recorded.Length % period)];

    /// <summary>Puts a step's outcome in the journal, unless it is there already. Steps must come in order.</summary>
    public double[] Record(int step, double[] outcome)
    {
        if (step >= recorded.Length)
            options.Journal?.Append(outcome);
        return outcome;
    }
}
