using Spired.Kernels;

namespace Spired.Bench;

/// <summary>The objective kernel against C, and the accumulation of W against OpenBLAS.</summary>
internal static class KernelSpeed
{
    public static void Objective(Programs programs, RatioTable table)
    {
        // The same grid and number of pulses as rotations.c.
        Problem problem = PaperUnits.Problem(20, 20, 10, 16, 4 * Math.PI, 0.2);
        var candidates = new Candidates(1 << 20, new Pulse(problem.Limits.MaxFieldHz, problem.Limits.MaxDurationS), 0.1, 0.2);
        double[] weights = RandomValues(problem.Grid.Count), scores = new double[candidates.Count];
        double Rate(int threads, int count)
        {
            using IEngine engine = Engine.Cpu(threads).Device.Load(Response.Spins(problem.Grid, null));
            return 1e-6 * weights.Length * count / RatioTable.BestSeconds(3,
                () => engine.Score(candidates with { Count = count }, weights, scores));
        }

        // Threads are compared in short turns, since a shared machine's speed drifts within seconds.
        var turns = Enumerable.Range(0, 40).Select(_ => (One: Rate(1, 1 << 16), Two: Rate(2, 1 << 16))).ToList();
        double alone = turns.Max(turn => turn.One), two = turns.Max(turn => turn.Two), one = Rate(1, candidates.Count);
        double c = programs.Rate("rotations.c", "-Ofast -march=native -mprefer-vector-width=512", "million_rotations_per_second");
        table.AtLeast(1.2, one / c, "Objective kernel, one thread", $"{one:F0} M rotations/s", $"`rotations.c`, {c:F0} M/s");
        table.AtLeast(1.8, two / alone, "The same on two threads", $"{two:F0} M rotations/s", $"one thread, {alone:F0} M/s");

        double peak = programs.Rate("peak.c", "-O2 -march=native -ffp-contract=fast", "gigaflops"),
            gigaflops = one * Flops.PerRotation() / 1e3;
        table.Note(gigaflops / peak, $"Its share of the peak, at {Flops.PerRotation()} flops a rotation", $"{gigaflops:F0} Gflop/s",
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

        public static int PerRotation()
        {
            count = 0;
            Flops x = default;
            _ = default(Transverse<Flops>).Plus(x, default(Rotation<Flops>).Tip(x * x, x, x));
            return count;
        }

        public static Flops Of(double value) => default;

        public static Flops operator +(Flops a, Flops b) => Add(1);

        public static Flops operator -(Flops a, Flops b) => Add(1);

        public static Flops operator *(Flops a, Flops b) => Add(1);

        public static Flops operator /(Flops a, Flops b) => Add(1);

        public static Flops operator -(Flops a) => default;

        public static Flops Fma(Flops a, Flops b, Flops c) => Add(2);

        public static Flops Sqrt(Flops a) => Add(1);

        private static Flops Add(int flops)
        {
            count += flops;
            return default;
        }
    }
}
