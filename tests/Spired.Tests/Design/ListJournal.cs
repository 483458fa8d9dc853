namespace Spired.Tests;

/// <summary>A design's journal in memory.</summary>
internal sealed class ListJournal(List<double[]> steps) : IDesignJournal
{
    public List<double[]> Steps => steps;

    public IReadOnlyList<double[]> Recorded => steps;

    public void Append(double[] outcome) => steps.Add(outcome);
}
