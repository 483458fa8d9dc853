namespace Spired.Formats.Tests;

internal static class Examples
{
    /// <summary>Two α by three offsets.</summary>
    public static Grid Grid { get; } = new([-0.1, 0.1], [180, 200, 220]);

    /// <summary>The design in Samples/design-1.json.</summary>
    public static Design Design { get; } =
        new(new Problem(Grid, new PulseLimits(159.15, 0.16, AmplitudeBound.Disc), new Relaxation(2, 0.5)),
    [
        new Shot([new Segment(120, -60.25, 0.11)]),
        new Shot([new Segment(1 / 3.0, 0, 1e-5), new Segment(-100, 100, 0.0312345678)], [0, 0.005]),
    ]);

    public static string Sample(string name) => Path.Combine(Repository.Root, "tests", "Spired.Formats.Tests", "Samples", name);

    /// <summary>Checks that the input is refused with these words.</summary>
    public static void Refused(Action read, params string[] causes)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.All(causes, cause => Assert.True(message.Contains(cause), $"No \"{cause}\" in: {message}"));
    }

    public static void Same(Design expected, Design actual)
    {
        Assert.Equal<double>(expected.Problem.Grid.Alpha, actual.Problem.Grid.Alpha);
        Assert.Equal<double>(expected.Problem.Grid.OffsetHz, actual.Problem.Grid.OffsetHz);
        Assert.Equal((expected.Problem.Limits, expected.Problem.Relaxation), (actual.Problem.Limits, actual.Problem.Relaxation));
        Assert.Equal(expected.Shots.Select(shot => shot.Segments.ToArray()), actual.Shots.Select(shot => shot.Segments.ToArray()));
        Assert.Equal(expected.Shots.Select(shot => shot.ReadoutS.ToArray()), actual.Shots.Select(shot => shot.ReadoutS.ToArray()));
    }
}
