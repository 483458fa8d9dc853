namespace Spired;

/// <summary>
/// The outcomes of a design's costly steps, in order. A design is deterministic, so a run that replays them
/// continues exactly as the interrupted one would have. A journal serves one problem with one set of options.
/// </summary>
internal interface IDesignJournal
{
    /// <summary>What earlier runs recorded. Any leading part of it will do.</summary>
    IReadOnlyList<double[]> Recorded { get; }

    /// <summary>Takes the outcome of the next step beyond those recorded.</summary>
    void Append(double[] outcome);
}
