using System.Globalization;
using System.Numerics;

namespace Spired.Cli.Tests;

/// <summary>A sample in an instrument, simulated by Rodrigues' formula and with nothing of the library's.</summary>
/// <param name="Spins">The sample.</param>
internal sealed record Phantom(params Spin[] Spins)
{
    /// <summary>Lopsided in both axes, and on the points of <see cref="Problem"/>.</summary>
    public static Phantom OnGrid { get; } = new(new(-0.1, 40, 0.5), new(0, 0, 0.3), new(0.1, 40, 0.15), new(0.1, -40, 0.05));

    public static string Problem => "--grid 5x5 --alpha -0.2:0.2 --offset-hz -80:80 --max-amplitude-hz 500 --max-duration-s 0.04";

    /// <summary>Whether the spins precess the other way than the model's.</summary>
    public bool MirrorsOffsets { get; init; }

    /// <summary>Whether the receiver gives the conjugate.</summary>
    public bool Conjugates { get; init; }

    /// <summary>The signal after this pulse, as a function of the time since its end.</summary>
    public Func<double, Complex> After(IEnumerable<Segment> pulse)
    {
        var ends = Spins.Select(spin => spin with { OffsetHz = MirrorsOffsets ? -spin.OffsetHz : spin.OffsetHz })
            .Select(spin => (spin.OffsetHz, Signal: spin.Probability * Transverse(spin, pulse))).ToArray();
        Complex Signal(double timeS) =>
            ends.Select(end => end.Signal * Complex.FromPolarCoordinates(1, Math.Tau * end.OffsetHz * timeS)).Aggregate(Complex.Add);
        return timeS => Conjugates ? Complex.Conjugate(Signal(timeS)) : Signal(timeS);
    }

    /// <summary>
    /// Checks that the pulses that were read from an export give the signals that the library expects of the played design.
    /// </summary>
    public void AssertPlays(Design played, IEnumerable<IEnumerable<Segment>> pulses, double tolerance)
    {
        static double[] Parts(IEnumerable<Complex> signals) => [.. signals.SelectMany(signal => (double[])[signal.Real, signal.Imaginary])];
        Near.Equal(Parts(Simulator.Run(played, new Sample(Spins)).Readings.Select(reading => reading.Value)),
            Parts(pulses.Zip(played.Shots, (pulse, shot) => shot.ReadoutS.Select(After(pulse))).SelectMany(signals => signals)), tolerance);
    }

    /// <summary>The share of the mass that a reconstruction has in other cells than the sample.</summary>
    public double ErrorOf(string folder) => File.ReadLines(Path.Combine(folder, "distribution.csv")).Skip(1)
        .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
        .Sum(row => Math.Abs(row[2] - MassAt(row[0], row[1]))) / 2;

    private double MassAt(double alpha, double offsetHz) =>
        Spins.Where(spin => Math.Abs(spin.Alpha - alpha) + Math.Abs(spin.OffsetHz - offsetHz) < 1e-9).Sum(spin => spin.Probability);

    private static Complex Transverse(Spin spin, IEnumerable<Segment> pulse)
    {
        (double x, double y, double z) = (0, 0, 1);
        foreach (var (uxHz, uyHz, durationS) in pulse)
        {
            var (a, b, c) = ((1 + spin.Alpha) * uxHz, (1 + spin.Alpha) * uyHz, spin.OffsetHz);
            double hz = Math.Sqrt(a * a + b * b + c * c);
            if (hz == 0)
                continue;
            (a, b, c) = (a / hz, b / hz, c / hz);
            var (sin, cos) = Math.SinCos(Math.Tau * hz * durationS);
            double along = (a * x + b * y + c * z) * (1 - cos);
            (x, y, z) = (x * cos + (b * z - c * y) * sin + a * along, y * cos + (c * x - a * z) * sin + b * along,
                z * cos + (a * y - b * x) * sin + c * along);
        }
        return new Complex(x, y);
    }
}
