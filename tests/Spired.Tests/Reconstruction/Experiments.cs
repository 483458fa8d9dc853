using System.Numerics;
using Spired.Bench;

namespace Spired.Tests;

/// <summary>Designs and signals that the tests of simulation and reconstruction share.</summary>
internal static class Experiments
{
    private static readonly Lazy<Design> LazyComposite = new(() => Designer.Run(Problem.Test1, Accuracy.Plain).Design);

    /// <summary>50 optimal shots of 4 segments for the paper's example.</summary>
    public static Design Composite => LazyComposite.Value;

    /// <summary>A small problem at the resolution of the paper's example, with shots to spare.</summary>
    public static Design Small { get; } = Designer.Run(
        new Problem(Grid.Uniform(6, -0.1, 0.1, 6, 190, 210), Problem.Test1.Limits),
        Accuracy.Plain with { Shots = 40, Iterations = 50 }).Design;

    public static Design Random(Grid grid, int shots, Readout? readout = null, Relaxation? relaxation = null) => Designer.Run(
        new Problem(grid, Problem.Test1.Limits, relaxation),
        new DesignOptions { Method = DesignMethod.Random, Shots = shots, Segments = 4, Readout = readout }).Design;

    /// <summary>Off the grid for the regularized solver, and on it for the paper's, which assume that.</summary>
    public static Sample Gaussian(Design design, Solver solver = Solver.Regularized) =>
        Truths.Gaussian(design.Problem.Grid, continuous: solver == Solver.Regularized);

    public static Signals Noisy(Design design, Sample sample, double noise = Accuracy.Noise) =>
        Simulator.Run(design, sample, new SimulationOptions { Noise = noise });

    public static Signals Changed(this Signals signals, Func<Reading, Complex> value) =>
        new(signals.Readings.Select(reading => reading with { Value = value(reading) }));

    public static double ErrorFrom(this ReconstructionResult result, Sample sample) =>
        result.Distribution.TotalVariation(sample.OnGrid(result.Distribution.Grid));
}
