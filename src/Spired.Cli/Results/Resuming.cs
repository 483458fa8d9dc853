using Spired.Formats;

namespace Spired.Cli;

/// <summary>Runs a design with a progress bar, and says where it resumes from and where it was left.</summary>
internal static class Resuming
{
    public static DesignResult Run(this Invocation call, ResumableDesign design)
    {
        if (design.StepsDone > 0)
            call.Note($"Resuming from {design.CheckpointPath}, with {design.StepsDone} steps done.");
        try
        {
            return call.WithProgress(progress => design.Run(progress, call.Cancellation));
        }
        catch (OperationCanceledException) when (design.IsSaved)
        {
            call.Note($"The steps so far are in {design.CheckpointPath}. The same command resumes from them.");
            throw;
        }
    }
}
