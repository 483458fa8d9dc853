using Spired.Formats;

namespace Spired.Cli;

/// <summary>One design with its progress and its checkpoint, which lasts until the design is written.</summary>
internal sealed class ResumableDesign(Invocation call, Problem problem, DesignOptions options, Engine engine, string output) : IDisposable
{
    private readonly DesignCheckpoint checkpoint = new(output, problem, options, engine.Name);

    public DesignResult Run()
    {
        if (checkpoint.Recorded.Count > 0)
            call.Note(FormattableString.Invariant(
                $"Resuming from {DesignCheckpoint.PathFor(output)}, with {checkpoint.Recorded.Count} steps done."));
        try
        {
            return call.WithProgress(
                progress => Designer.Run(problem, options with { Journal = checkpoint }, engine, progress, call.Cancellation));
        }
        catch (OperationCanceledException) when (checkpoint.IsSaved)
        {
            call.Note($"The steps so far are in {DesignCheckpoint.PathFor(output)}. The same command resumes from them.");
            throw;
        }
    }

    public void Write(DesignResult result)
    {
        DesignFile.Write(output, result);
        checkpoint.Complete();
    }

    public void Dispose() => checkpoint.Dispose();
}
