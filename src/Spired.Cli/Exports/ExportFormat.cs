namespace Spired.Cli;

/// <summary>One value of <c>--format</c>.</summary>
/// <param name="Name">The value.</param>
/// <param name="Help">What it writes.</param>
internal abstract record ExportFormat(string Name, string Help)
{
    /// <summary>The extension of an output that implies this format, if one does.</summary>
    public string? Extension { get; init; }

    /// <summary>The flags that it takes. Those of the other formats are refused.</summary>
    public required IReadOnlyList<Setting> Settings { get; init; }

    public abstract void Run(Invocation call, string source, string output);
}
