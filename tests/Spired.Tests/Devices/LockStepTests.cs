using Spired.Kernels;

namespace Spired.Tests;

/// <summary>Many greedy designs at once on PoCL, which is given work in just the shape that a GPU is.</summary>
public sealed class LockStepTests(OpenClDesignTests.SharedEngine shared) : IClassFixture<OpenClDesignTests.SharedEngine>
{
    private GpuQueue Queue => ((GpuDevice)shared.Engine.Device).Queue;

    [Theory, InlineData(DesignMethod.Gra), InlineData(DesignMethod.Ogra)]
    public void Eight_cells_are_as_good_as_on_the_CPU_and_the_host_seldom_waits_for_them(DesignMethod method)
    {
        DesignRequest[] requests = [.. Enumerable.Range(0, 8).Select(i => new DesignRequest(
            PaperUnits.Problem(10, 10, 10, 16 + 8 * (i % 2), 4 * Math.PI, 0.2 + 0.2 * (i / 2 % 2)),
            new() { Method = method, Seed = 1 + i }))];
        var (together, events) = Run(requests);
        Assert.InRange(events[GpuEventKind.Wait].Count(), 0, 10);

        // OGRA's noise gain scatters by a third from seed to seed, on any back end.
        double[] ratios = [.. together.Zip(requests, (ours, request) =>
            Inspector.Assess(ours.Design).NoiseGain!.Value / Designer.Run(request.Problem, request.Options).Quality.NoiseGain!.Value)];
        Assert.InRange(Math.Exp(ratios.Average(Math.Log)), 0.5, method == DesignMethod.Gra ? 1.05 : 1.3);
        Assert.All(together,
            ours => Near.Equal(1, ours.Quality.NoiseGain!.Value / Inspector.Assess(ours.Design).NoiseGain!.Value, 1e-8));
    }

    [Theory, InlineData(DesignMethod.Gra), InlineData(DesignMethod.Ogra)]
    public void A_cell_comes_out_the_same_whatever_its_batch_and_however_little_memory_there_is(DesignMethod method)
    {
        var options = new DesignOptions { Method = method };
        DesignRequest[] requests =
        [
            new(Small(16), options), new(Small(7), options with { Seed = 2, Shots = 3 }), new(Small(24), options with { Iterations = 11 }),
            new(Small(12.3456), options with { RasterS = 1e-4 }), new(Small(16), options with { Greedy = new() { Basis = Basis.Random } }),
            new(Small(9), options with { Greedy = new() { Basis = Basis.Random, Tol1 = 2, TolSvd = 1e-6 } }),
        ];
        Segment[][] alone = [.. requests.Select(request => Run(request).Results[0].Segments())];
        Assert.Equal(alone, Run(requests).Results.Select(result => result.Segments()));
        Assert.All(alone[3], segment => Near.Equal(Math.Round(segment.DurationS / 1e-4), segment.DurationS / 1e-4, 1e-9));

        long resident = method == DesignMethod.Gra ? 150_000 : 800_000;
        var (results, events) = Run(requests, resident);
        Assert.Equal(alone, results.Select(result => result.Segments()));
        Assert.All(results, result => Assert.StartsWith("opencl", result.Backend));
        Assert.All(events[GpuEventKind.Allocation], allocation => Assert.InRange(allocation.Size, 1, sizeof(double) * resident / 2));
    }

    [Theory, InlineData(DesignMethod.Gra), InlineData(DesignMethod.Ogra)]
    public void Cells_that_were_cut_off_at_different_steps_resume_together(DesignMethod method)
    {
        Problem problem = PaperUnits.Problem(9, 8, 10, 16, 4 * Math.PI, 0.2);
        var whole = new ListJournal([]);
        Segment[] expected = Run(new DesignRequest(problem, new() { Method = method, Journal = whole })).Results[0].Segments();
        ListJournal[] parts = [new(whole.Steps[..5]), new(whole.Steps[..67]), new([.. whole.Steps])];
        var (resumed, _) = Run([.. parts.Select(part => new DesignRequest(problem, new() { Method = method, Journal = part }))]);
        Assert.All(resumed, result => Assert.Equal(expected, result.Segments()));
        Assert.All(parts, part => Assert.Equal(whole.Steps, part.Steps));
    }

    [Fact]
    public void The_truncated_SVD_and_a_cell_too_large_for_the_device_run_on_the_CPU_and_say_so()
    {
        var options = new DesignOptions { Method = DesignMethod.Ogra };
        DesignOptions bySvd = options with { Greedy = new() { Fit = FittingStep.Svd } };
        foreach (var (stated, resident) in new[] { (options, 1000), (bySvd, (long?)null) })
        {
            var (results, events) = Run([new(Small(16), stated)], resident);
            Assert.StartsWith("cpu", results[0].Backend);
            Assert.Equal(Designer.Run(Small(16), stated).Segments(), results[0].Segments());
            Assert.Empty(events);
        }
    }

    private static Problem Small(double tf) => PaperUnits.Problem(4, 5, um: 10, tf, delta0: 4 * Math.PI, delta1: 0.2);

    private (DesignResult[] Results, ILookup<GpuEventKind, GpuEvent> Events) Run(DesignRequest request) => Run([request]);

    private (DesignResult[] Results, ILookup<GpuEventKind, GpuEvent> Events) Run(DesignRequest[] requests, long? residentDoubles = null)
    {
        List<GpuEvent> events = [];
        GpuLimits shipped = Queue.Limits;
        (Queue.Observer, Queue.Limits) = (events.Add, shipped with { ResidentDoubles = residentDoubles ?? shipped.ResidentDoubles });
        try
        {
            return (Designer.RunTogether(requests, shared.Engine, CancellationToken.None), events.ToLookup(happened => happened.Kind));
        }
        finally
        {
            (Queue.Observer, Queue.Limits) = (null, shipped);
        }
    }
}
