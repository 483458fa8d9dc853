using System.Numerics;
using Spired.Kernels;

namespace Spired;

/// <summary>The signals that a known sample gives.</summary>
public static class Simulator
{
    /// <summary>The most numbers in one batch's response matrix: 32 MB.</summary>
    private const int BatchSize = 1 << 22;

    /// <summary>Every reading of the design, summed over the sample's spins.</summary>
    /// <exception cref="InputException">An option is out of range, or a spin's α or offset cannot be meant.</exception>
    public static Signals Run(
        Design design, Sample sample, SimulationOptions? options = null, Engine? engine = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new SimulationOptions();
        options.Validate();
        Spin[] spins = [.. (options.Spins is int count ? Draw(sample, count, options.Seed) : sample.Spins).Where(s => s.Probability > 0)];
        CheckRange(design, spins);
        if (options.Receive == Reception.Reciprocal)
            spins = [.. new Sample(spins.Select(spin => spin with { Probability = (1 + spin.Alpha) * spin.Probability })).Spins];
        Playback playback = Effect.All.Where(options.Effects.ContainsKey)
            .Aggregate(Playback.Of(design, options.MirrorOffsets), (played, effect) => effect.Impose(played, options.Effects[effect]));
        double[] exact = Sum(playback, spins, engine ?? Engine.Cpu(), progress, cancellation);

        var random = new SeededRandom(options.Seed, RandomStream.SignalNoise);
        Complex gain = options.Gain * new Complex(double.CosPi(options.PhaseDeg / 180), double.SinPi(options.PhaseDeg / 180));
        var readings = new List<Reading>(design.Readings);
        for (int shot = 0; shot < design.Shots.Length; shot++)
        {
            for (int reading = 0; reading < design.Shots[shot].ReadoutS.Length; reading++)
            {
                Complex value = playback.Sense * new Complex(exact[2 * readings.Count], exact[2 * readings.Count + 1]);
                value = gain * (value + options.Noise * new Complex(random.Normal(), random.Normal()));
                readings.Add(new Reading(shot, reading, options.Conjugate ? Complex.Conjugate(value) : value));
            }
        }
        return new Signals(readings);
    }

    /// <summary>What a user should know of a sample that is to be reconstructed on this grid.</summary>
    public static IEnumerable<Warning> WarningsOn(Sample sample, Grid grid)
    {
        // A sample in other units, or meant for another grid, shows as mass beyond the cells.
        const double Noticeable = 0.01;
        if (sample.ShareOutside(grid) is > Noticeable and var share)
        {
            yield return new Warning("truth_outside_grid", FormattableString.Invariant(
                $"{100 * share:0.#}% of the truth lies beyond the grid. Its signals are simulated, but no cell can hold it."),
                    ("share", share));
        }
    }

    /// <summary>Refuses a sample that could not be simulated with some shot that the problem admits, before any is designed.</summary>
    /// <exception cref="InputException">A spin's α or offset cannot be meant.</exception>
    public static void Validate(Problem problem, Sample sample) => CheckRange(
        new Design(problem, [new Shot([new Segment(problem.Limits.MaxFieldHz, 0, problem.Limits.MaxDurationS)])]),
        [.. sample.Spins.Where(spin => spin.Probability > 0)]);

    /// <summary>A multinomial draw of this many spins from the sample's groups.</summary>
    private static IEnumerable<Spin> Draw(Sample sample, int count, long seed)
    {
        // Walking through sorted uniform numbers needs no memory. The least of n is 1 − U^(1/n), and so on in what remains.
        var random = new SeededRandom(seed, RandomStream.DrawnSpins);
        double Next(double above, int left) => above * Math.Pow(1 - random.Uniform(), 1.0 / left);
        Spin[] groups = [.. sample.Spins.Where(spin => spin.Probability > 0)];
        int left = count;
        double above = Next(1, left), remaining = 1;
        for (int i = 0; i < groups.Length && left > 0; i++)
        {
            remaining = i == groups.Length - 1 ? -1 : remaining - groups[i].Probability;
            int before = left;
            while (left > 0 && above > remaining)
                above = --left > 0 ? Next(above, left) : 0;
            yield return groups[i] with { Probability = (double)(before - left) / count };
        }
    }

    /// <summary>Holds the spins to the limits of a grid, by posing the problem on one that spans them.</summary>
    private static void CheckRange(Design design, Spin[] spins)
    {
        double lowest = spins.Min(spin => spin.Alpha);
        InputException.ThrowIf(lowest < -1, $"A spin's alpha must be at least -1, where the RF field vanishes, not {lowest}.");
        var farthest = new Grid([Math.Max(0, spins.Max(spin => spin.Alpha))], [spins.Max(spin => Math.Abs(spin.OffsetHz))]);
        _ = new Design(new Problem(farthest, design.Problem.Limits), design.Shots);
    }

    private static double[] Sum(Playback playback, Spin[] spins, Engine engine, IProgress<ProgressUpdate>? progress,
        CancellationToken cancellation)
    {
        int rows = 2 * playback.Design.Readings, width = Math.Min(spins.Length, Math.Max(16, BatchSize / rows)), done = 0;
        MemoryBudget.Require((double)rows * width, (double)rows * width, "The simulation");
        double[] signals = new double[rows], buffer = new double[rows * width];
        foreach (Spin[] batch in spins.Chunk(width))
        {
            cancellation.ThrowIfCancellationRequested();
            var response = new Matrix(buffer, rows, batch.Length);
            playback.Respond(Array.ConvertAll(batch, spin => spin.Alpha), Array.ConvertAll(batch, spin => spin.OffsetHz), engine, response);
            Vectors.AddScaled(signals, 1, Products.Of(response, Array.ConvertAll(batch, spin => spin.Probability)));
            progress?.Report(new ProgressUpdate("Simulating", done += batch.Length, spins.Length));
        }
        return signals;
    }
}
