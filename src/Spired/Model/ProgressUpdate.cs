namespace Spired;

/// <summary>How far a long computation has come.</summary>
/// <param name="Stage">What it is doing.</param>
/// <param name="Done">The steps finished in this stage.</param>
/// <param name="Total">The most steps that the stage will take.</param>
/// <param name="Detail">A line on the latest step, where there is something to say.</param>
public sealed record ProgressUpdate(string Stage, int Done, int Total, string? Detail = null);
