namespace Spired.Formats;

/// <summary>
/// A design on its way to a file. One that takes more than a second keeps a checkpoint beside that file, from which the same
/// problem, options, back end and build of Spired resume. The checkpoint lasts until the design is written.
/// </summary>
/// <param name="output">The design's file.</param>
/// <param name="problem">The problem.</param>
/// <param name="options">The options.</param>
/// <param name="engine">The back end.</param>
public sealed class ResumableDesign(string output, Problem problem, DesignOptions options, Engine engine) : IDisposable
{
    private readonly DesignCheckpoint checkpoint = new(output, problem, options, engine.Name);

    /// <summary>Where the checkpoint is kept.</summary>
    public string CheckpointPath => DesignCheckpoint.PathFor(output);

    /// <summary>The steps that an earlier run left, which will not be computed again.</summary>
    public int StepsDone => checkpoint.Recorded.Count;

    /// <summary>Whether the checkpoint holds steps of this design.</summary>
    public bool IsSaved => checkpoint.IsSaved;

    /// <summary>Designs the shots, as <see cref="Designer.Run"/> does.</summary>
    public DesignResult Run(IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default) =>
        Designer.Run(problem, options with { Journal = checkpoint }, engine, progress, cancellation);

    /// <summary>Writes the design's file, and then removes the checkpoint.</summary>
    public void Write(DesignResult result)
    {
        DesignFile.Write(output, result);
        checkpoint.Complete();
    }

    /// <summary>Saves the latest steps of a design that was not written.</summary>
    public void Dispose() => checkpoint.Dispose();
}
