namespace Spired.Tests;

/// <summary>What holds for every method.</summary>
public class DesignerTests
{
    public static TheoryData<DesignMethod> Methods => [.. Enum.GetValues<DesignMethod>()];

    private static DesignOptions Quick(DesignMethod method) =>
        method == DesignMethod.Optimal ? new() { Segments = 2, Iterations = 250 } : new() { Method = method };

    [Theory, MemberData(nameof(Methods))]
    public void The_same_seed_gives_the_same_design_at_any_thread_count(DesignMethod method)
    {
        // Large enough that the work is really shared out.
        Problem problem = PaperUnits.Problem(14, 13, 10, 24, 4 * Math.PI, 0.4);
        DesignOptions options = method == DesignMethod.Optimal ? Quick(method) with { Iterations = 20 } : Quick(method);
        DesignResult one = Designer.Run(problem, options, Engine.Cpu(1)), five = Designer.Run(problem, options, Engine.Cpu(5));
        Assert.Equal(one.Segments(), five.Segments());
        Assert.Equal<double>(one.Quality.SingularValues, five.Quality.SingularValues);
        Assert.NotEqual(one.Segments(), Designer.Run(problem, options with { Seed = 2 }).Segments());
    }

    [Theory, InlineData(DesignMethod.Gra), InlineData(DesignMethod.Ogra), InlineData(DesignMethod.Optimal)]
    public void A_design_resumed_from_any_part_of_its_journal_is_the_same(DesignMethod method)
    {
        var whole = new ListJournal([]);
        Segment[] expected = Designer.Run(Problem.Test1, Quick(method) with { Journal = whole }).Segments();
        foreach (int kept in new[] { 1, whole.Steps.Count * 3 / 4, whole.Steps.Count })
        {
            var part = new ListJournal(whole.Steps[..kept]);
            Assert.Equal(expected, Designer.Run(Problem.Test1, Quick(method) with { Journal = part }).Segments());
            Assert.Equal(whole.Steps, part.Steps);
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void Pulses_keep_to_every_bound_and_to_the_raster(DesignMethod method)
    {
        foreach (AmplitudeBound bound in Enum.GetValues<AmplitudeBound>())
        {
            var problem = new Problem(Grid.Uniform(4, -0.2, 0.2, 4, 180, 220), new PulseLimits(159.15, 0.04007, bound));
            Independent.AssertAdmissible(Designer.Run(problem, Quick(method)).Design);
            DesignResult rounded = Designer.Run(problem, Quick(method) with { RasterS = 1e-4 });
            Independent.AssertAdmissible(rounded.Design);
            Assert.All(rounded.Segments(), segment => Near.Equal(Math.Round(segment.DurationS / 1e-4), segment.DurationS / 1e-4, 1e-9));
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void Cancelling_stops_a_design(DesignMethod method) =>
        Assert.Throws<OperationCanceledException>(
            () => Designer.Run(Problem.Test1, Quick(method), cancellation: new CancellationToken(canceled: true)));

    [Fact]
    public void Options_that_make_no_sense_are_refused_with_their_cause()
    {
        DesignOptions gra = new() { Method = DesignMethod.Gra };
        (DesignOptions Options, string Cause)[] cases =
        [
            (new() { Shots = 0 }, "shots"), (new() { Segments = 0 }, "segments"), (new() { Noise = double.NaN }, "noise"),
            (new() { Readout = new(0, 1) }, "reading"), (new() { Readout = new(2, 0) }, "dwell"), (new() { TargetError = 0.1 }, "noise"),
            (new() { Refine = 3 }, "noise"), (new() { RasterS = 1 }, "raster"), (new() { Shots = int.MaxValue }, "memory"),
            (new() { Readout = new(int.MaxValue, 1e-6) }, "memory"),
            (new() { Greedy = new() { Orthonormalize = true } }, "GRA and OGRA only"),
            (gra with { Segments = 2 }, "single constant pulse"), (gra with { Noise = 1, TargetError = 1 }, "optimal"),
            (gra with { Greedy = new() { TolSvd = 0 } }, "tol_svd"),
            (gra with { Greedy = new() { Basis = Basis.Overcomplete } }, "independent"),
            (gra with { Greedy = new() { Basis = Basis.From([[1.0, 2]]) } }, "2 values for 100"),
            (gra with { Greedy = new() { Basis = Basis.From(Enumerable.Repeat(Enumerable.Repeat(1.0, 100), 2)) } }, "independent"),
        ];
        foreach (var (options, cause) in cases)
            Assert.Contains(cause, Assert.Throws<InputException>(() => Designer.Validate(Problem.Test1, options)).Message);
    }
}
