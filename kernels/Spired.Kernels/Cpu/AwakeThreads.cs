using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Spired.Kernels;

/// <summary>
/// Threads of the pool that help a caller through one loop after another. A design runs thousands of loops of under a
/// millisecond, and <see cref="Parallel"/> loses a good part of each to waking its threads, so these stay awake in between.
/// </summary>
internal sealed class AwakeThreads
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(1);

    private volatile Loop? current;
    private int awake;

    /// <summary>The caller works too, and alone if need be, so loops may nest and never wait for the pool.</summary>
    public void Run(int count, Action<int> item, int helpers)
    {
        var loop = new Loop(count, item);
        current = loop;
        for (int missing = helpers - Volatile.Read(ref awake); missing > 0; missing--)
        {
            Interlocked.Increment(ref awake);
            ThreadPool.UnsafeQueueUserWorkItem(threads => threads.Help(), this, preferLocal: false);
        }
        loop.Work();
        loop.Wait();
        current = null;
        loop.Failure?.Throw();
    }

    private void Help()
    {
        SpinWait spin = default;
        for (long idleSince = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(idleSince) < Patience; spin.SpinOnce(sleep1Threshold: -1))
        {
            if (current?.Work() == true)
                (idleSince, spin) = (Stopwatch.GetTimestamp(), default);
        }
        Interlocked.Decrement(ref awake);

        // A loop that began just now has counted on this thread.
        current?.Work();
    }

    private sealed class Loop(int count, Action<int> item)
    {
        private int taken, finished;

        public ExceptionDispatchInfo? Failure { get; private set; }

        /// <summary>Runs items until none is left to take. False if there was none.</summary>
        public bool Work()
        {
            int done = 0;
            for (int i; Volatile.Read(ref taken) < count && (i = Interlocked.Increment(ref taken) - 1) < count; done++)
            {
                try
                {
                    if (Failure is null)
                        item(i);
                }
                catch (Exception error)
                {
                    Failure = ExceptionDispatchInfo.Capture(error);
                }
            }
            return done > 0 && Interlocked.Add(ref finished, done) > 0;
        }

        /// <summary>Waits for the items that other threads have taken, and sleeps only once they prove long.</summary>
        public void Wait()
        {
            SpinWait spin = default;
            for (long start = Stopwatch.GetTimestamp(); Volatile.Read(ref finished) < count;)
                spin.SpinOnce(sleep1Threshold: Stopwatch.GetElapsedTime(start) < 10 * Patience ? -1 : 0);
        }
    }
}
