namespace Spired.Kernels;

/// <summary>A device that has been found but not opened. Where a back end has none, one of these stands in to say why.</summary>
/// <param name="Backend">The back end's name as on the command line.</param>
/// <param name="Hardware">What the device is, or null where there is none.</param>
/// <param name="Open">Opens it, unless it has a <see cref="Problem"/>.</param>
internal sealed record DeviceInfo(string Backend, string? Hardware, Func<IDevice> Open)
{
    /// <summary>Why it is unusable, or null.</summary>
    public string? Problem { get; init; }

    /// <summary>Whether it is a real GPU, and not a CPU behind a GPU's interface.</summary>
    public bool IsGpu { get; init; }

    /// <summary>The memory that its driver reports.</summary>
    public long? MemoryBytes { get; init; }

    public string Name => Hardware is null ? Backend : $"{Backend} ({Hardware})";

    public static DeviceInfo Missing(string backend, string problem) =>
        new(backend, null, () => throw new InvalidOperationException(problem)) { Problem = problem };
}
