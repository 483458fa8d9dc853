using System.Numerics;
using static Spired.Tests.Experiments;

namespace Spired.Tests;

public class EverySolverTests
{
    public static TheoryData<Solver> Solvers { get; } = [.. Enum.GetValues<Solver>()];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Raw_counts_at_any_scale_and_phase_give_the_same_answer(Solver solver)
    {
        Signals signals = Noisy(Small, Gaussian(Small, solver));
        var options = new ReconstructionOptions { Solver = solver, Calibrate = true, Noise = 1e-3 };
        var unit = Reconstructor.Run(Small, signals, options);
        Assert.InRange(unit.ErrorFrom(Gaussian(Small, solver)), 0, 0.02);
        Assert.InRange((unit.Gain - 1).Magnitude, 0, 0.01);
        foreach (Complex gain in new[] { new Complex(-1e-6, 0), Complex.FromPolarCoordinates(1e7, 2.2) })
        {
            var raw = Reconstructor.Run(Small, signals.Changed(reading => gain * reading.Value),
                options with { Noise = 1e-3 * gain.Magnitude });
            Assert.InRange(raw.Distribution.TotalVariation(unit.Distribution), 0, 1e-6);
            Assert.InRange((raw.Gain / gain - unit.Gain).Magnitude, 0, 1e-6);
            Assert.Equal(unit.ResidualRms, raw.ResidualRms / gain.Magnitude, 1e-8);
            Assert.Equal(unit.Alpha.Mean.Upper ?? 0, raw.Alpha.Mean.Upper ?? 0, 1e-6);
            Assert.Empty(raw.Warnings);
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void The_conjugate_switch_undoes_the_opposite_sense_of_rotation(Solver solver)
    {
        Signals signals = Noisy(Small, Gaussian(Small, solver)), mirrored = signals.Changed(reading => Complex.Conjugate(reading.Value));
        var result = Reconstructor.Run(Small, mirrored, new() { Solver = solver, Conjugate = true });
        Assert.Equal<double>(Reconstructor.Run(Small, signals, new() { Solver = solver }).Distribution.Probability,
            result.Distribution.Probability);
        Assert.All(mirrored.Readings.Zip(result.Fitted.Readings, result.Residuals.Readings), reading =>
        {
            Assert.InRange((reading.First.Value - reading.Second.Value - reading.Third.Value).Magnitude, 0, 1e-15);
            Assert.InRange(reading.Third.Value.Magnitude, 0, 5e-3);
        });
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Hopeless_signals_give_finite_numbers_and_a_warning(Solver solver)
    {
        Signals signals = Noisy(Small, Gaussian(Small, solver));
        Signals[] hopeless = [signals.Changed(_ => 0), signals.Changed(reading => 1e9 * reading.Value), new([signals.Readings[7]])];
        foreach (var result in hopeless.Select(given => Reconstructor.Run(Small, given, new() { Solver = solver })))
        {
            Assert.All([.. result.Distribution.Probability, .. result.Upper?.Probability ?? [], result.Alpha.Median.Value,
                result.ResidualRms],
                value => Assert.True(double.IsFinite(value)));
            Assert.NotEmpty(result.Warnings);
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_cancelled_reconstruction_stops(Solver solver) => Assert.ThrowsAny<OperationCanceledException>(() =>
        Reconstructor.Run(Small, Noisy(Small, Gaussian(Small, solver)), new() { Solver = solver },
            cancellation: new CancellationToken(true)));

    [Fact]
    public void Nonsense_is_refused_with_its_cause()
    {
        Signals signals = Noisy(Small, Gaussian(Small, Solver.Svd));
        void Refused(string cause, Signals given, ReconstructionOptions options) =>
            Assert.Contains(cause, Assert.Throws<InputException>(() => Reconstructor.Run(Small, given, options)).Message);
        Refused("do not match the design", new Signals([new Reading(40, 0, 0.1)]), new());
        Refused("noise", signals, new() { Noise = double.NaN });
        Refused("penalty weight", signals, new() { PenaltyWeight = 0 });
        Refused("refinement", signals, new() { Refine = 16 });
        Refused("only to the regularized", signals, new() { Solver = Solver.Svd, Refine = 3 });
        Refused("Every signal is zero", signals.Changed(_ => 0), new() { Calibrate = true });
    }
}
