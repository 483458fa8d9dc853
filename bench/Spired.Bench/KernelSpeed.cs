using Spired.Kernels;

namespace Spired.Bench;

/// <summary>The screen of candidate pulses against direct sums in C, and the accumulation of W against OpenBLAS.</summary>
internal static class KernelSpeed
{
    public static void Objective(Programs programs, RatioTable table)
    {
        // The same grid as the baselines', and the candidates of one of GRA's steps on it.
        Problem problem = PaperUnits.Problem(20, 20, 10, 16, 4 * Math.PI, 0.2);
        CellShape shape = GreedyCells.ShapeOf(problem, new DesignOptions(), isOrdered: true);
        var candidates = new Candidates(shape.Lines, new Pulse(problem.Limits.MaxFieldHz, problem.Limits.MaxDurationS), 0.1, 0.2);
        Ensemble grid = Response.Spins(problem.Grid, null);
        var spins = new WeightedSpins(grid.Points);
        grid.Scale.CopyTo(spins.Scale);
        grid.OffsetHz.CopyTo(spins.OffsetHz);
        RandomValues(grid.Points).CopyTo(spins.Weights);
        double Rate(Ensemble ensemble, int threads, int screenings)
        {
            (CpuSearch search, Workers workers) = (Simd.Native.Search(ensemble, candidates.Limit), new Workers(threads));
            var signals = new double[shape.SignalColumns];
            return 1e-6 * grid.Points * candidates.Count * screenings / RatioTable.BestSeconds(3, () =>
            {
                for (int screening = 0; screening < screenings; screening++)
                {
                    search.Signals(candidates, spins, signals, workers);
                    CpuSearch.BestCandidate(signals, 0, 1);
                }
            });
        }

        // Threads are compared in short turns, since a shared machine's speed drifts within seconds.
        var turns = Enumerable.Range(0, 20).Select(_ => (One: Rate(grid, 1, 100), Two: Rate(grid, 2, 100))).ToList();
        double alone = turns.Max(turn => turn.One), two = turns.Max(turn => turn.Two), one = Rate(grid, 1, 2000);
        foreach (var (source, wanted) in new[] { ("polynomial.c", 6), ("rotations.c", 6) })
        {
            double c = programs.Rate(source, "-Ofast -march=native -mprefer-vector-width=512", "million_rotations_per_second");
            table.AtLeast(wanted, one / c, "The screen, one thread", $"{one:F0} M candidates × points/s", $"`{source}`, {c:F0} M/s");
        }
        table.AtLeast(1.7, two / alone, "The same on two threads", $"{two:F0} M/s", $"one thread, {alone:F0} M/s");
        double relaxing = Rate(grid with { Rate1 = 1, Rate2 = 2 }, 1, 200);
        table.Note(relaxing / one, "The same with relaxation, one thread", $"{relaxing:F0} M/s", $"without, {one:F0} M/s");

        double peak = programs.Rate("peak.c", "-O2 -march=native -ffp-contract=fast", "gigaflops"), flops = Flops.PerCandidate();
        table.Note(one * flops / 1e3 / peak, $"Its share of the peak, at {flops:F1} flops for each", $"{one * flops / 1e3:F0} Gflop/s",
            $"`peak.c`, {peak:F0} Gflop/s");
    }

    public static void Gram(Programs programs, RatioTable table)
    {
        const int Points = 1600, Rows = 2 * Points;
        Matrix rows = new(RandomValues(Rows * Points), Rows, Points), gram = new(Points, Points);
        double seconds = RatioTable.BestSeconds(10, () => Engine.Cpu().Device.AccumulateGram(rows, gram));
        table.Faster(0.6, "W accumulation, K = 1600", seconds, "OpenBLAS's dsyrk", programs.DenseSeconds($"dsyrk {Rows} {Points}"));
    }

    public static double[] RandomValues(int count)
    {
        var random = new SeededRandom(1);
        return [.. Enumerable.Range(0, count).Select(_ => random.Uniform(-1, 1))];
    }

    /// <summary>A lane that computes nothing and counts the operations, so that the count is that of the kernel's own formula.</summary>
    private readonly struct Flops : ILane<Flops>
    {
        private static int count;

        public static double PerCandidate()
        {
            count = 0;
            Flops x = default;
            var line = RotationLine<Flops>.Start(default, x, x * x, x, x, x);
            for (int duration = 0; duration < Candidates.Durations; duration += 2)
            {
                _ = (x + line.Signal.X, x + line.Signal.Y, x + line.NextSignal.X, x + line.NextSignal.Y);
                line.AdvanceTwice();
            }
            return (double)count / Candidates.Durations;
        }

        public static Flops Of(double value) => default;

        public static Flops operator +(Flops a, Flops b) => Add(1);

        public static Flops operator -(Flops a, Flops b) => Add(1);

        public static Flops operator *(Flops a, Flops b) => Add(1);

        public static Flops operator /(Flops a, Flops b) => Add(1);

        public static Flops operator -(Flops a) => default;

        public static Flops Fma(Flops a, Flops b, Flops c) => Add(2);

        public static Flops Fms(Flops a, Flops b, Flops c) => Add(2);

        public static Flops Sqrt(Flops a) => Add(1);

        private static Flops Add(int flops)
        {
            count += flops;
            return default;
        }
    }
}
