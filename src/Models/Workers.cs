namespace Qmax.Models;

internal static class Workers
{
    public static int DefaultThreads => Math.Min(Environment.ProcessorCount, 8);

    /// <summary>
    /// Runs the lanes side by side. An exception comes out as itself, so that running out of memory is recognised.
    /// </summary>
    public static void Run(int lanes, Action<int> run)
    {
        var others = new Task[lanes - 1];
        for (var lane = 1; lane < lanes; lane++)
        {
            others[lane - 1] = Task.Factory.StartNew(
                state => run((int)state!),
                lane,
                CancellationToken.None,
                TaskCreationOptions.None,
                TaskScheduler.Default);
        }

        try
        {
            run(0);
        }
        finally
        {
            // No lane may outlive the call, even after a failure.
            foreach (var other in others)
            {
                other.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            }
        }

        foreach (var other in others)
        {
            other.GetAwaiter().GetResult();
        }
    }

    /// <summary>A lane's even share of so many items.</summary>
    public static Range RangeOf(int lane, int lanes, int count) =>
        (int)((long)count * lane / lanes)..(int)((long)count * (lane + 1) / lanes);

    /// <summary>
    /// Runs the jobs 0 to <paramref name="count"/> − 1 on at most so many threads, each taking the next that is free.
    /// </summary>
    public static void Share(int count, int threads, Action<int> run) => Share(count, threads, (job, _) => run(job));

    /// <summary>The same, and tells each job its lane.</summary>
    public static void Share(int count, int threads, Action<int, int> run)
    {
        var taken = -1;
        Run(Math.Max(1, Math.Min(count, threads)), lane =>
        {
            for (int job; (job = Interlocked.Increment(ref taken)) < count;)
            {
                run(job, lane);
            }
        });
    }

    /// <summary>
    /// Runs the jobs a batch of <paramref name="lanes"/> at a time, tells each its lane, and yields their outcomes in
    /// order. The jobs are drawn on the caller's thread. No batch but the first begins after cancellation.
    /// </summary>
    public static IEnumerable<T> InBatches<T>(IEnumerable<Func<int, T>> jobs, int lanes, CancellationToken token)
    {
        foreach (var batch in jobs.Chunk(lanes))
        {
            var outcomes = new T[batch.Length];
            Run(batch.Length, lane => outcomes[lane] = batch[lane](lane));
            foreach (var outcome in outcomes)
            {
                yield return outcome;
            }

            if (token.IsCancellationRequested)
            {
                yield break;
            }
        }
    }
}
