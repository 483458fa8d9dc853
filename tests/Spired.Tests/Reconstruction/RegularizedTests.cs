using System.Numerics;
using static Spired.Tests.Experiments;

namespace Spired.Tests;

public class RegularizedTests
{
    private static readonly Sample Smooth = Gaussian(Small), Map = Truths.FieldMap(Small.Problem.Grid);

    [Fact]
    public void The_fine_distribution_sums_into_the_cells_which_lie_within_their_intervals()
    {
        var result = Reconstructor.Run(Small, Noisy(Small, Map), new() { Refine = 4 });
        Assert.Equal(24 * 24, result.Fine!.Grid.Count);
        Assert.All(result.Fine.Probability, mass => Assert.True(mass >= 0));
        Assert.Equal(1, result.Fine.Probability.Sum(), 1e-12);
        Assert.InRange(result.ErrorFrom(Sample.From(result.Fine)), 0, 1e-12);
        Assert.All(result.Distribution.Probability.Index(), cell =>
            Assert.InRange(cell.Item, result.Lower!.Probability[cell.Index], result.Upper!.Probability[cell.Index]));
        Assert.All(result.Lower!.Probability, lower => Assert.True(lower >= 0));
    }

    [Fact]
    public void The_chosen_weight_follows_the_sample_and_can_be_overridden()
    {
        Signals signals = Noisy(Small, Map);
        var options = new ReconstructionOptions { Noise = 1e-3, Refine = 5 };
        var chosen = Reconstructor.Run(Small, signals, options);
        Assert.True(Reconstructor.Run(Small, Noisy(Small, Smooth), options).PenaltyWeight > 100 * chosen.PenaltyWeight);

        var repeated = Reconstructor.Run(Small, signals, options with { PenaltyWeight = chosen.PenaltyWeight });
        Assert.InRange(repeated.Distribution.TotalVariation(chosen.Distribution), 0, 0.003);
        var stiff = Reconstructor.Run(Small, signals, options with { PenaltyWeight = 1e4 });
        Assert.Equal(1e4, stiff.PenaltyWeight);
        Assert.True(stiff.ErrorFrom(Map) > 2 * chosen.ErrorFrom(Map));
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-2)]
    public void The_noise_is_estimated_with_as_many_cells_as_values(double noise)
    {
        var result = Reconstructor.Run(Composite, Noisy(Composite, Gaussian(Composite), noise));
        Assert.Equal(NoiseSource.Estimated, result.NoiseSource);
        Assert.InRange(result.Noise!.Value, 0.75 * noise, 1.3 * noise);
    }

    [Fact]
    public void Sigmas_keep_noisy_readings_from_spoiling_the_rest()
    {
        Signals quiet = Noisy(Small, Smooth), loud = Noisy(Small, Smooth, 0.1);
        Reading[] mixed =
            [.. quiet.Readings.Select((reading, i) => i % 4 == 0 ? loud.Readings[i] with { Sigma = 0.1 } : reading with { Sigma = 1e-3 })];
        var weighted = Reconstructor.Run(Small, new Signals(mixed));
        var even = Reconstructor.Run(Small, new Signals(mixed.Select(reading => reading with { Sigma = null })));
        Assert.Equal((NoiseSource.Sigmas, 1e-3), (weighted.NoiseSource, weighted.Noise));
        Assert.Empty(weighted.Warnings);
        Assert.True(5 * weighted.ErrorFrom(Smooth) < even.ErrorFrom(Smooth));
    }

    [Fact]
    public void A_peak_far_narrower_than_a_cell_stays_sharp()
    {
        var sample = Truths.Stretch(Small.Problem.Grid, Gaussian(Small).Spins.Select(
            spin => (0.43 + 0.8 * spin.Alpha, 0.58 + 0.008 * (spin.OffsetHz - 200), spin.Probability)));
        var result = Reconstructor.Run(Small, Noisy(Small, sample));
        Assert.InRange(result.ErrorFrom(sample), 0, 0.01);

        // The Gaussian's width of 15% of 0.24, shrunk by 0.8 × 0.24: a sixth of a cell.
        Assert.Equal(0.15 * 0.24 * 0.8 * 0.24, result.Alpha.Width.Value, 7e-4);
    }

    [Fact]
    public void Spins_on_the_grid_points_are_recognized()
    {
        Sample sample = Truths.Peaks(Problem.Test1.Grid);
        var result = Reconstructor.Run(Composite, Noisy(Composite, sample));
        Assert.InRange(result.ErrorFrom(sample), 0, 0.01);
        Assert.Contains("design's own points", result.StopReason);
    }

    [Theory]
    [InlineData(15, 1)]
    [InlineData(1, 9)]
    [InlineData(2, 3)]
    [InlineData(1, 1)]
    public void Grids_of_any_shape_are_reconstructed(int alphaPoints, int offsetPoints)
    {
        Design design = Random(Grid.Uniform(alphaPoints, -0.1, 0.1, offsetPoints, -20, 20), shots: 30);
        var result = Reconstructor.Run(design, Noisy(design, Gaussian(design)));
        Assert.InRange(result.ErrorFrom(Gaussian(design)), 0, 0.01);
        Assert.Equal(alphaPoints > 1 && offsetPoints > 1, result.Correlation is not null);
    }

    [Fact]
    public void An_uneven_grid_is_reconstructed()
    {
        Design design = Random(new Grid([-0.1, -0.04, -0.01, 0, 0.02, 0.1], [180, 194, 200, 204, 220]), shots: 60);
        Assert.InRange(Reconstructor.Run(design, Noisy(design, Gaussian(design))).ErrorFrom(Gaussian(design)), 0, 0.01);
    }

    [Fact]
    public void Many_readings_with_relaxation_and_an_unknown_gain_are_reconstructed()
    {
        Design design = Random(Small.Problem.Grid, shots: 12, new Readout(64, 0.002), new Relaxation(0.8, 0.2));
        Complex gain = Complex.FromPolarCoordinates(3e4, 2);
        var result = Reconstructor.Run(design, Noisy(design, Map).Changed(reading => gain * reading.Value), new() { Calibrate = true });
        Assert.InRange(result.ErrorFrom(Map), 0, 0.03);
        Assert.InRange((result.Gain / gain - 1).Magnitude, 0, 0.01);
        Assert.InRange(result.Noise!.Value / 3e4, 0.9e-3, 1.1e-3);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void The_answer_does_not_depend_on_the_thread_count()
    {
        Signals signals = Noisy(Small, Map);
        var (one, three) =
            (Reconstructor.Run(Small, signals, engine: Engine.Cpu(1)), Reconstructor.Run(Small, signals, engine: Engine.Cpu(3)));
        Assert.Equal<double>(one.Fine!.Probability, three.Fine!.Probability);
        Assert.Equal<double>(one.Upper!.Probability, three.Upper!.Probability);
    }
}
