using System.Collections.Immutable;

namespace Spired;

/// <summary>The shots to run for a problem.</summary>
public sealed class Design
{
    /// <summary>A design from its shots, such as pulses that the user already has.</summary>
    /// <exception cref="InputException">There are no shots.</exception>
    public Design(Problem problem, IEnumerable<Shot> shots)
    {
        Problem = problem;
        Shots = [.. shots];
        InputException.ThrowIf(Shots.IsEmpty, $"A design needs at least one shot.");
        foreach (var shot in Shots)
        {
            Readings += shot.ReadoutS.Length;
            foreach (var segment in shot.Segments)
                problem.CheckRotation(segment.FieldHz, segment.DurationS, "A pulse");
            foreach (double time in shot.ReadoutS)
                problem.CheckRotation(0, time, "A readout");
        }
    }

    /// <summary>The problem that the shots are for.</summary>
    public Problem Problem { get; }

    /// <summary>The shots, in the order that signals follow.</summary>
    public ImmutableArray<Shot> Shots { get; }

    /// <summary>The number of complex readings over all shots, R.</summary>
    public int Readings { get; }
}
