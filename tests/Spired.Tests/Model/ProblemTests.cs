namespace Spired.Tests;

public class ProblemTests
{
    [Fact]
    public void The_papers_example_is_159_Hz_160_ms_and_200_plus_or_minus_20_Hz()
    {
        var (grid, limits) = (Problem.Test1.Grid, Problem.Test1.Limits);
        Near.Equal([159.15494309189535, 0.16, 180, 220, -0.2, 0.2],
            [limits.MaxAmplitudeHz, limits.MaxDurationS, grid.OffsetHz[0], grid.OffsetHz[^1], grid.Alpha[0], grid.Alpha[^1]], 1e-12);
    }

    [Fact]
    public void One_point_sits_at_the_middle_and_cells_reach_half_a_step_past_the_range()
    {
        Grid grid = Grid.Uniform(1, 0, 0.2, 3, -10, 10);
        Assert.Equal<double>([0.1], grid.Alpha);
        Assert.Equal([-15, -5, 5, 15], Grid.Edges(grid.OffsetHz));
        Assert.Equal<double>([-12.5, -7.5, -2.5, 2.5, 7.5, 12.5], grid.Refine(2, 2).OffsetHz);
        Assert.Equal([0, 0, 1, 2], new[] { -99, -5.1, 4.9, 99 }.Select(offsetHz => grid.CellOf(0, offsetHz)));
    }

    [Fact]
    public void Nonsense_is_refused_with_its_cause()
    {
        PulseLimits limits = Problem.Test1.Limits;
        (Func<object> Make, string Cause)[] cases =
        [
            (() => Grid.Uniform(0, 0, 1, 3, 0, 1), "empty"), (() => Grid.Uniform(2, 1, 0, 3, 0, 1), "reversed"),
            (() => Grid.Uniform(2, 0, 1, 3, 5, 5), "duplicates"), (() => Grid.Uniform(2, 0, double.NaN, 3, 0, 1), "finite"),
            (() => Grid.Uniform(65536, 0, 1, 65536, 0, 1), "10,000"), (() => new Grid([0, 0], [1]), "duplicate"),
            (() => new Problem(new Grid([-1], [1]), limits), "above -1"), (() => new Problem(new Grid([0], [1e12]), limits), "units"),
            (() => new PulseLimits(0, 1), "amplitude"), (() => new Relaxation(1, 3), "twice"),
            (() => new Shot([new(1, 1, -1)]), "duration"),
        ];
        foreach (var (make, cause) in cases)
            Assert.Contains(cause, Assert.Throws<InputException>(make).Message);
    }
}
