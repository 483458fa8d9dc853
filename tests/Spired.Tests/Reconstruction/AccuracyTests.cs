using Spired.Bench;

namespace Spired.Tests;

public class AccuracyTests
{
    private static readonly Grid Grid = Problem.Test1.Grid;

    [Fact]
    public void Gaussians_off_the_grid_come_back_within_two_percent()
    {
        var score = Accuracy.Measure(Experiments.Composite,
            [AccuracyTruths.SmoothGaussian(Grid, 1), AccuracyTruths.DrawnGaussian(Grid, 2)], new());
        Assert.All(score.Errors, error => Assert.InRange(error, 0, 0.02));
    }

    [Fact]
    public void Field_maps_come_back_within_seven_percent_with_honest_intervals_at_any_gain()
    {
        Sample[] samples =
            [.. Enumerable.Range(1, 4).SelectMany(seed => new[] { Truths.FieldMap(Grid, seed), AccuracyTruths.SkewedPeak(Grid, seed) })];
        var known = Accuracy.Measure(Experiments.Composite, samples, new() { Noise = Accuracy.Noise });
        Assert.All(known.Errors, error => Assert.InRange(error, 0, 0.07));
        Assert.InRange(known.Cells, 0.90, 0.99);
        Assert.InRange(known.Summaries, 0.85, 1);
        Assert.InRange(known.Width, 3, 8);

        var raw = Accuracy.Measure(Experiments.Composite, samples[..4], new() { Calibrate = true });
        Assert.All(raw.Errors.Zip(known.Errors), pair => Assert.InRange(pair.First, 0, pair.Second + 0.01));
        Assert.True(Accuracy.Measure(Experiments.Composite, samples,
            new() { Solver = Solver.Constrained }).Errors.Average() > 3 * known.Errors.Average());
    }
}
