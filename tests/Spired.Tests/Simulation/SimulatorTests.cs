using System.Numerics;
using static Spired.Tests.Experiments;

namespace Spired.Tests;

public class SimulatorTests
{
    private static readonly Grid Grid = Problem.Test1.Grid;

    [Fact]
    public void Signals_of_spins_off_the_grid_follow_the_closed_form()
    {
        const double Ux = 90, Uy = -40, Duration = 0.07, Delay = 0.003;
        var design = new Design(Problem.Test1, [new Shot([new Segment(Ux, Uy, Duration)], [Delay])]);
        Sample sample = Truths.FieldMap(Grid);
        Complex expected = 0, field = new(Ux, Uy);
        foreach (var (alpha, offsetHz, probability) in sample.Spins)
        {
            double hz = double.Hypot((1 + alpha) * field.Magnitude, offsetHz), angle = Math.Tau * hz * Duration;
            expected += probability * (1 + alpha) * field / hz * new Complex(offsetHz / hz * (1 - Math.Cos(angle)), -Math.Sin(angle))
                * Complex.FromPolarCoordinates(1, Math.Tau * offsetHz * Delay);
        }
        Assert.InRange((Simulator.Run(design, sample).Readings[0].Value - expected).Magnitude, 0, 1e-12);
        Complex turned = Simulator.Run(design, sample, new() { Gain = 1e5, PhaseDeg = 90 }).Readings[0].Value;
        Assert.InRange((turned - new Complex(0, 1e5) * expected).Magnitude, 0, 1e-7);
    }

    [Fact]
    public void Noise_has_the_stated_size_and_follows_the_seed()
    {
        Design design = Random(Grid, shots: 20, new Readout(100, 1e-3));
        Sample sample = Truths.Peaks(Grid);
        Signals exact = Simulator.Run(design, sample), noisy = Noisy(design, sample, 0.01);
        Complex[] noise = [.. noisy.Readings.Zip(exact.Readings, (a, b) => (a.Value - b.Value) / 0.01)];
        Assert.Equal(1, noise.Average(value => value.Real * value.Real), 0.1);
        Assert.Equal(1, noise.Average(value => value.Imaginary * value.Imaginary), 0.1);
        Assert.Equal(0, noise.Average(value => value.Real * value.Imaginary), 0.1);
        Assert.Equal<Reading>(noisy.Readings, Noisy(design, sample, 0.01).Readings);
        Assert.NotEqual(noisy.Readings[0], Simulator.Run(design, sample, new() { Noise = 0.01, Seed = 2 }).Readings[0]);
    }

    [Fact]
    public void A_finite_sample_is_a_multinomial_draw()
    {
        const int Spins = 5000;
        Sample sample = Truths.Peaks(Grid);
        Signals signals = Simulator.Run(Composite, sample, new() { Spins = Spins });
        var drawn = Reconstructor.Run(Composite, signals, new() { Solver = Solver.Svd }).Distribution.Probability;
        Assert.All(drawn, share => Assert.Equal(Math.Round(share * Spins), share * Spins, 1e-7));
        Assert.Equal(1, drawn.Sum(), 1e-10);

        // χ² with 11 degrees of freedom leaves this range once in 500 draws.
        double[] terms = [.. sample.OnGrid(Grid).Probability.Zip(drawn).Where(cell => cell.First > 0)
            .Select(cell => Spins * Math.Pow(cell.Second - cell.First, 2) / cell.First)];
        Assert.Equal(12, terms.Length);
        Assert.InRange(terms.Sum(), 1.8, 31.3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_truths_have_the_shapes_that_they_claim(bool continuous)
    {
        double Mean(Func<Spin, double> value) => Truths.Gaussian(Grid, continuous).Spins.Sum(spin => spin.Probability * value(spin));
        double span = 40 * 10 / 9.0, middle = 200 - 0.03 * span;
        Assert.Equal(middle, Mean(spin => spin.OffsetHz), 0.02);
        Assert.Equal(0.13 * span, Math.Sqrt(Mean(spin => Math.Pow(spin.OffsetHz - middle, 2))), 0.03);
        Sample peaks = Truths.Peaks(Grid, continuous);
        Assert.Equal(0.3, peaks.Spins.Where(spin => spin.Alpha < -0.06).Sum(spin => spin.Probability), 1e-9);
        Assert.Equal(0.5, peaks.Spins.Where(spin => spin.Alpha > 0.07).Sum(spin => spin.Probability), 1e-9);
        Assert.Equal(!continuous, peaks.Spins.All(spin => Grid.Alpha.Contains(spin.Alpha)));
    }

    [Fact]
    public void Nonsense_is_refused_with_its_cause()
    {
        static void Refused(string cause, Spin spin, SimulationOptions options) =>
            Assert.Contains(cause, Assert.Throws<InputException>(() => Simulator.Run(Small, new Sample([spin]), options)).Message);
        Refused("noise", new Spin(0, 200, 1), new() { Noise = -1 });
        Refused("gain", new Spin(0, 200, 1), new() { Gain = 0 });
        Refused("number of spins", new Spin(0, 200, 1), new() { Spins = 0 });
        Refused("at least -1", new Spin(-1.1, 200, 1), new());
        Refused("units", new Spin(0, 1e15, 1), new());
    }
}
