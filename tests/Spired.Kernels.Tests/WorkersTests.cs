namespace Spired.Kernels.Tests;

public sealed class WorkersTests
{
    private const double Costly = 1e9;

    private readonly Workers workers = new(4);

    [Fact]
    public void Every_item_runs_once_before_the_loop_returns_even_where_loops_nest()
    {
        for (int count = 0; count < 300; count++)
        {
            var runs = new int[count, 3];
            workers.For(count, Costly, outer => workers.For(3, Costly, inner => Interlocked.Increment(ref runs[outer, inner])));
            Assert.All(runs.Cast<int>(), times => Assert.Equal(1, times));
        }
    }

    [Fact]
    public void Items_run_side_by_side()
    {
        int parties = Math.Min(2, Environment.ProcessorCount);
        using var meeting = new Barrier(parties);
        workers.For(parties, Costly, _ => Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(1))));
    }

    [Fact]
    public void A_failure_on_any_thread_reaches_the_caller_as_it_was_thrown()
    {
        for (int failing = 0; failing < 50; failing++)
        {
            Assert.Throws<OperationCanceledException>(
                () => workers.For(50, Costly, item => new CancellationToken(item == failing).ThrowIfCancellationRequested()));
        }
    }
}
