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
    public static void Run(TextWriter output, int maps)
    {
        Design design = Designer.Run(Problem.Test1, Accuracy.Plain with { Refine = 3, Noise = Accuracy.Noise }).Design;
        using Engine engine = Engine.Cpu(threads: 1);
        output.WriteLine("| Instrument | Error: mean, worst | Times the ideal | Cells covered | No effect reported | Sizes covered "
            + "| Outside within a fifth | Warned | Time |\n|---|---|---|---|---|---|---|---|---|");
        double? idealError = null, plainSeconds = null;
        foreach (Scenario scenario in Scenarios)
        {
            (Sample Sample, Signals Signals)[] records =
                [.. Enumerable.Range(FirstSeed, maps).Select(seed => Record(design, scenario, Map(design.Problem.Grid, seed), seed))];
            Score[] Fit(Effect[]? effects) => [.. records.Select(each => Measure(design, each.Sample, each.Signals, engine, effects))];
            Score[] runs = Fit(effects: null);
            idealError ??= runs.Average(run => run.Error);
            if (plainSeconds is null)
            {
                Score[] plain = Fit(effects: []);
                plainSeconds = plain.Average(run => run.Seconds);
                output.WriteLine(Row(scenario with { Name = "Ideal, no effects fitted" }, plain, idealError.Value, plainSeconds.Value));
            }
            output.WriteLine(Row(scenario, runs, idealError.Value, plainSeconds.Value));
        }
        output.WriteLine(Invariant($"\nCounts are out of {maps} maps. A time of 1 is {plainSeconds:F1} s of one core."));
    }

    /// <summary>A field map, thinned to a coarse scan's voxels.</summary>
    public static Sample Map(Grid grid, int seed)
    {
        var random = new SeededRandom(seed, stream: 5);
        var map = Truths.FieldMap(grid, seed).Spins;
        return new Sample(map.Where(_ => random.Uniform() * map.Length < Voxels));
    }

    /// <summary>The sample as the scenario changes it, and its signals at any gain and phase.</summary>
    public static (Sample Sample, Signals Signals) Record(Design design, Scenario scenario, Sample sample, int seed)
    {
        var random = new SeededRandom(seed, stream: 4);
        sample = scenario.Change?.Invoke(sample, design.Problem.Grid, random) ?? sample;
        Complex gain = Complex.FromPolarCoordinates(Math.Pow(10, random.Uniform(-6, 7)), random.Uniform(0, Math.Tau));
        return (sample, scenario.Instrument.Record(design, sample, gain, Accuracy.Noise, random));
    }

    public static Score Measure(Design design, Sample sample, Signals signals, Engine engine, Effect[]? effects = null)
    {
        Grid grid = design.Problem.Grid;
        TimeSpan start = Environment.CpuUsage.TotalTime;
        ReconstructionResult result = Reconstructor.Run(design, signals, new() { Calibrate = true, Effects = effects }, engine);
        double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        return new Score(result, sample.Within(grid)!.OnGrid(grid), sample.ShareOutside(grid), seconds);
    }

    private static string Row(Scenario scenario, Score[] runs, double idealError, double plainSeconds)
    {
        double error = runs.Average(run => run.Error), covered = (double)runs.Sum(run => run.Covered) / runs.Sum(run => run.Cells);
        string sizes = string.Join(", ", scenario.Sizes.Select(size => runs.Count(run => run.Holds(size.Effect, size.Value))));
        string outside = scenario.Change is null ? "" : Invariant($"{runs.Count(run => run.FindsOutside)}");
        return Invariant($"| {scenario.Name} | {error:F3}, {runs.Max(run => run.Error):F3} | {error / idealError:F2} ")
            + Invariant($"| {100 * covered:F0}% | {runs.Count(run => run.Result.Instrument.IsEmpty)} | {sizes} | {outside} ")
            + Invariant($"| {runs.Count(run => !run.Result.Warnings.IsEmpty)} | {runs.Average(run => run.Seconds) / plainSeconds:F1} |");
    }

    /// <summary>The whole map, moved to lower α until its flank lies beyond the grid.</summary>
    private static Sample ShiftedOut(Sample map, Grid grid, SeededRandom random)
    {
        double shift = Grid.Edges(grid.Alpha)[0] - map.Spins.Select(spin => spin.Alpha)
            .Order().ElementAt((int)(OutsideShare * map.Spins.Length));
        return new Sample(map.Spins.Select(spin => spin with { Alpha = spin.Alpha + shift }));
    }

    /// <summary>Some voxels lose field as at a coil's ends: evenly from their own α down to twice the grid's lower edge.</summary>
    private static Sample WithTail(Sample map, Grid grid, SeededRandom random)
    {
        double edge = Grid.Edges(grid.Alpha)[0], moved = OutsideShare / map.Spins.Average(spin => edge / (2 * edge - spin.Alpha));
        return new Sample(map.Spins.Select(spin =>
            random.Uniform() < moved ? spin with { Alpha = random.Uniform(2 * edge, spin.Alpha) } : spin));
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
            cell.Item > Accuracy.HasMass
                && Result.Lower!.Probability[cell.Index] <= cell.Item && cell.Item <= Result.Upper!.Probability[cell.Index]);

        public bool FindsOutside => Math.Abs(Result.Outside!.Value.Value / Outside - 1) < 0.2;

        public bool Holds(Effect effect, double size) =>
            Result.Instrument.Any(found => found.Effect == effect && found.Size.Lower <= size && !(size > found.Size.Upper));
    }
}
