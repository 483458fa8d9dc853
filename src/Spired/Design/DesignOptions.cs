namespace Spired;

/// <summary>How shots are chosen.</summary>
public enum DesignMethod
{
    /// <summary>The paper's greedy reconstruction algorithm: a pulse per basis element.</summary>
    Gra,

    /// <summary>The paper's optimized greedy algorithm: about half as many pulses.</summary>
    Ogra,

    /// <summary>Pulses drawn uniformly within the limits, for comparison.</summary>
    Random,

    /// <summary>Shots that minimize the reconstruction error.</summary>
    Optimal,
}

/// <summary>What to design. An option that the method cannot honour is refused or draws a warning.</summary>
public sealed record DesignOptions
{
    /// <summary>The method; <see cref="DesignMethod.Optimal"/> by default.</summary>
    public DesignMethod Method { get; init; } = DesignMethod.Optimal;

    /// <summary>The same seed gives the same design.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// The number of shots: unless given, K for a random design and K/2 for an optimal one, or fewer with a readout. For GRA
    /// and OGRA, and with <see cref="TargetError"/>, it is an upper limit. With <see cref="Extend"/> it counts the further shots.
    /// </summary>
    public int? Shots { get; init; }

    /// <summary>The constant segments of each pulse. Optimal and random designs only.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>The readings of each shot, or null for one as the pulse ends. Optimal and random designs only.</summary>
    public Readout? Readout { get; init; }

    /// <summary>
    /// The noise on each of x and y, for a signal of at most 1. An optimal design then minimizes the expected error
    /// under a smoothness prior, in place of the noise gain.
    /// </summary>
    public double? Noise { get; init; }

    /// <summary>A wanted RMS error ‖P̂ − P‖₂ at <see cref="Noise"/>, to be reached with few shots. Optimal designs only.</summary>
    public double? TargetError { get; init; }

    /// <summary>
    /// Above 1, an optimal design allows for spins between grid points, by splitting each cell into this many parts
    /// along each axis. Needs <see cref="Noise"/>.
    /// </summary>
    public int Refine { get; init; } = 1;

    /// <summary>Shots already run, which an optimal design keeps and adds to.</summary>
    public Design? Extend { get; init; }

    /// <summary>The hardware's time step, in seconds, of which every duration will be a multiple.</summary>
    public double? RasterS { get; init; }

    /// <summary>
    /// The most iterations: basis elements for GRA and OGRA (all by default), or descent steps for an optimal design.
    /// </summary>
    public int? Iterations { get; init; }

    /// <summary>The settings of GRA and OGRA.</summary>
    public GreedyOptions Greedy { get; init; } = new();

    /// <summary>Where finished steps are kept, so that an interrupted design can resume.</summary>
    internal IDesignJournal? Journal { get; init; }

    /// <summary>The readings of each shot.</summary>
    internal int Readings => Readout?.Count ?? 1;

    internal double[] ReadoutTimes() => Readout?.Times() ?? [0];
}
