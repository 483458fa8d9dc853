using System.Numerics;

namespace Spired.Tests;

/// <summary>Samples signals that are given as formulas, with white noise.</summary>
internal sealed record Receiver(double RateHz = 2000, int Points = 512, double Noise = 1e-3, double DeadTimeS = 0, long Seed = 1)
{
    public static Complex Line(double timeS, double offsetHz, double t2S) =>
        Complex.Exp(new Complex(-1 / t2S, Math.Tau * offsetHz) * timeS);

    /// <summary>Shots that are read as their pulses end, on a grid whose cells cover the band.</summary>
    public static Design DesignFor(double lowHz, double highHz, int shots, params double[] readoutS)
    {
        double margin = (highHz - lowHz) / 10;
        var problem = new Problem(Grid.Uniform(1, 0, 0, 5, lowHz + margin, highHz - margin), new PulseLimits(1e4, 1));
        return new Design(problem, Enumerable.Repeat(new Shot([new(1e3, 0, 1e-4)], readoutS.Length > 0 ? readoutS : null), shots));
    }

    /// <summary>The signal is a function of the shot and of the time since its pulse.</summary>
    public Fids Record(int shots, Func<int, double, Complex> signal) => Record(shots, 1, (shot, _, timeS) => signal(shot, timeS));

    /// <summary>The same with the coil as the second argument.</summary>
    public Fids Record(int shots, int coils, Func<int, int, double, Complex> signal)
    {
        var random = new SeededRandom(Seed);
        Complex[] Sampled(int shot, int coil) => [.. Enumerable.Range(0, Points)
            .Select(n => signal(shot, coil, DeadTimeS + n / RateHz) + Noise * new Complex(random.Normal(), random.Normal()))];
        Fid Row(int shot) => new(shot, [.. Enumerable.Range(0, coils).Select(coil => Sampled(shot, coil))]);
        return new Fids([.. Enumerable.Range(0, shots).Select(Row)], 1 / RateHz) { DeadTimeS = DeadTimeS };
    }
}
