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
        double[] exact = Sum(design, spins, engine ?? Engine.Cpu(), progress, cancellation);

        var random = new SeededRandom(options.Seed, RandomStream.SignalNoise);
        Complex gain = options.Gain * new Complex(double.CosPi(options.PhaseDeg / 180), double.SinPi(options.PhaseDeg / 180));
        var readings = new List<Reading>(design.Readings);
        for (int shot = 0; shot < design.Shots.Length; shot++)
        {
            for (int reading = 0; reading < design.Shots[shot].ReadoutS.Length; reading++)
            {
                var value = new Complex(exact[2 * readings.Count], exact[2 * readings.Count + 1]);
                readings.Add(new Reading(shot, reading, gain * (value + options.Noise * new Complex(random.Normal(), random.Normal()))));
            }
        }
        return new Signals(readings);
    }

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
    internal static void CheckRange(Design design, Spin[] spins)
    {
        double lowest = spins.Min(spin => spin.Alpha);
        InputException.ThrowIf(lowest < -1, $"A spin's alpha must be at least -1, where the RF field vanishes, not {lowest}.");
        var farthest = new Grid([Math.Max(0, spins.Max(spin => spin.Alpha))], [spins.Max(spin => Math.Abs(spin.OffsetHz))]);
        _ = new Design(new Problem(farthest, design.Problem.Limits), design.Shots);
    }

    private static double[] Sum(Design design, Spin[] spins, Engine engine, IProgress<ProgressUpdate>? progress,
        CancellationToken cancellation)
    {
        ShotBatch shots = Response.Batch(design.Shots);
        int width = Math.Min(spins.Length, Math.Max(16, BatchSize / shots.Rows)), done = 0;
        MemoryBudget.Require((double)shots.Rows * width, (double)shots.Rows * width, "The simulation");
        double[] signals = new double[shots.Rows], buffer = new double[shots.Rows * width];
        foreach (Spin[] batch in spins.Chunk(width))
        {
            cancellation.ThrowIfCancellationRequested();
            using IEngine kernels = engine.Device.Load(Response.Spins(
                Array.ConvertAll(batch, spin => spin.Alpha), Array.ConvertAll(batch, spin => spin.OffsetHz), design.Problem.Relaxation));
            var response = new Matrix(buffer, shots.Rows, batch.Length);
            kernels.Respond(shots, response);
            Vectors.AddScaled(signals, 1, Products.Of(response, Array.ConvertAll(batch, spin => spin.Probability)));
            progress?.Report(new ProgressUpdate("Simulating", done += batch.Length, spins.Length));
        }
        return signals;
    }
}
