using System.Diagnostics;
using System.Numerics;
using static System.FormattableString;

namespace Spired.Bench;

/// <summary>Reconstructions of field maps on imperfect instruments, with an unknown gain and a noise that the solver is not told.</summary>
internal static class AccuracyOfInstrument
{
    /// <summary>The solver's constants were chosen on maps of other seeds.</summary>
    private const int FirstSeed = 1001;

    /// <summary>A map is thinned to about this many voxels, as many as a coarse scan has.</summary>
    private const int Voxels = 10_000;

    private const double T1S = 1, T2S = 0.32, Loss = 0.03, DriftHz = 2.8, DelayS = 5e-4, OutsideShare = 0.12;

    private static readonly AccuracyPlayer Ideal = new();

    /// <summary>The sizes are given where the instrument's shapes are the fitted ones, so that their intervals should hold.</summary>
    public static Scenario[] Scenarios { get; } =
    [
        new("Ideal", Ideal),
        new("Relaxation", Ideal with { T1S = T1S, T2S = T2S }) { Sizes = [(Effect.T2, T2S), (Effect.T1, T1S)] },
        new("Tanh amplifier", Ideal with { Amplifier = AccuracyPlayer.Tanh(Loss) }),
        new("Settling drift", Ideal with { DriftHz = AccuracyPlayer.Settling(DriftHz) }),
        new("Pulse delay", Ideal with { DelayS = DelayS }) { Sizes = [(Effect.PulseDelay, DelayS)] },
        new("Relaxation, tanh and settling", Ideal with
        {
            T1S = T1S, T2S = T2S, Amplifier = AccuracyPlayer.Tanh(Loss), DriftHz = AccuracyPlayer.Settling(DriftHz),
        }),
        new("Quadratic amplifier", Ideal with { Amplifier = share => 1 - Loss * share * share }) { Sizes = [(Effect.Compression, Loss)] },
        new("Linear drift", Ideal with { DriftHz = time => DriftHz * (time - 0.5) }) { Sizes = [(Effect.Drift, DriftHz)] },
        new("Flank outside", Ideal) { Change = ShiftedOut },
        new("Long tail outside", Ideal) { Change = WithTail },
    ];

    /// <summary>Prints the table of docs/instrument.md.</summary>
    public static void Run(TextWriter output, int maps = 30)
    {
        Design design = Designer.Run(Problem.Test1, Accuracy.Plain with { Refine = 3, Noise = Accuracy.Noise }).Design;
        using Engine engine = Engine.Cpu(threads: 1);
        output.WriteLine("| Instrument | Error: mean, worst | Times the ideal | Cells covered | No effect reported | Sizes covered "
            + "| Outside within a fifth | Warned | Seconds |\n|---|---|---|---|---|---|---|---|---|");
        double? ideal = null;
        foreach (Scenario scenario in Scenarios)
        {
            Score[] runs = [.. Enumerable.Range(FirstSeed, maps).Select(seed => Measure(design, scenario, seed, engine))];
            string Share(Func<Score, bool> holds) => Invariant($"{runs.Count(holds)} of {maps}");
            double error = runs.Average(run => run.Error), cells = (double)runs.Sum(run => run.Covered) / runs.Sum(run => run.Cells);
            string sizes = string.Join(", ", scenario.Sizes.Select(size => Share(run => run.Holds(size.Effect, size.Value))));
            output.WriteLine(Invariant($"| {scenario.Name} | {error:F3}, {runs.Max(run => run.Error):F3} | {error / (ideal ??= error):F2} ")
                + Invariant($"| {100 * cells:F0}% | {Share(run => run.Result.Instrument.IsEmpty)} | {sizes} ")
                + $"| {(scenario.Change is null ? "" : Share(run => Math.Abs(run.Result.Outside!.Value.Value / run.Outside - 1) < 0.2))} "
                + Invariant($"| {Share(run => !run.Result.Warnings.IsEmpty)} | {runs.Average(run => run.Seconds):F1} |"));
        }
    }

    public static Score Measure(Design design, Scenario scenario, int seed, Engine engine, ReconstructionOptions? options = null)
    {
        Grid grid = design.Problem.Grid;
        var random = new SeededRandom(seed, stream: 4);
        var map = Truths.FieldMap(grid, seed).Spins;
        var sample = new Sample(map.Where(_ => random.Uniform() * map.Length < Voxels));
        sample = scenario.Change?.Invoke(sample, grid, random) ?? sample;
        Complex gain = options is { Calibrate: false } ? 1 : Complex.FromPolarCoordinates(Math.Pow(10, random.Uniform(-6, 7)), random.Uniform(0, Math.Tau));
        Signals signals = scenario.Instrument.Record(design, sample, gain, Accuracy.Noise, random);
        long start = Stopwatch.GetTimestamp();
        ReconstructionResult result = Reconstructor.Run(design, signals, options ?? new() { Calibrate = true }, engine);
        return new Score(result, sample.Within(grid)!.OnGrid(grid), sample.ShareOutside(grid), Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>The whole map, moved to lower α until its flank lies beyond the grid.</summary>
    private static Sample ShiftedOut(Sample map, Grid grid, SeededRandom random)
    {
        double shift = Grid.Edges(grid.Alpha)[0] - map.Spins.Select(spin => spin.Alpha).Order().ElementAt((int)(OutsideShare * map.Spins.Length));
        return new Sample(map.Spins.Select(spin => spin with { Alpha = spin.Alpha + shift }));
    }

    /// <summary>Some voxels lose field as at a coil's ends: evenly from their own α down to twice the grid's lower edge.</summary>
    private static Sample WithTail(Sample map, Grid grid, SeededRandom random)
    {
        double edge = Grid.Edges(grid.Alpha)[0], moved = OutsideShare / map.Spins.Average(spin => edge / (2 * edge - spin.Alpha));
        return new Sample(map.Spins.Select(spin => random.Uniform() < moved ? spin with { Alpha = random.Uniform(2 * edge, spin.Alpha) } : spin));
    }

    public sealed record Scenario(string Name, AccuracyPlayer Instrument)
    {
        public (Effect Effect, double Value)[] Sizes { get; init; } = [];

        public Func<Sample, Grid, SeededRandom, Sample>? Change { get; init; }
    }

    /// <summary>One reconstruction, beside the truth within the grid and the share beyond it.</summary>
    public sealed record Score(ReconstructionResult Result, Distribution Truth, double Outside, double Seconds)
    {
        public double Error => Truth.TotalVariation(Result.Distribution);

        public int Cells => Truth.Probability.Count(mass => mass > Accuracy.HasMass);

        public int Covered => Truth.Probability.Index().Count(cell =>
            cell.Item > Accuracy.HasMass && Result.Lower!.Probability[cell.Index] <= cell.Item && cell.Item <= Result.Upper!.Probability[cell.Index]);

        public bool Holds(Effect effect, double size) =>
            Result.Instrument.Any(found => found.Effect == effect && found.Size.Lower <= size && !(size > found.Size.Upper));
    }
}
