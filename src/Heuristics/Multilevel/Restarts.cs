namespace Qmax.Heuristics.Multilevel;

/// <summary>Runs a multilevel method from each given start, then from singletons until there were <see cref="SolveOptions.Restarts"/> runs.</summary>
internal static class Restarts
{
    /// <summary>Above this many link entries, the threads share one run, so that memory does not grow with their number.</summary>
    private const int MostEntriesSideBySide = 4_000_000;

    /// <param name="context">The run.</param>
    /// <param name="improve">Improves labels in place, on any thread.</param>
    /// <param name="report">Takes each run's labels and outcome, in the order of the runs.</param>
    public static void Run<T>(SearchContext context, Func<MultilevelSearch, int[], T> improve, Action<int[], T> report)
    {
        var (weights, threads, rng) = (context.Weights, context.Options.Threads, new Rng(context.Options.Seed));
        var runs = Math.Max(context.Starts.Count, context.Options.Restarts ?? 1);
        var lanes = weights.Links.EntryCount > MostEntriesSideBySide ? 1 : Math.Min(threads, runs);
        var (searches, labels, outcomes) = (new MultilevelSearch[lanes], new int[lanes][], new T[lanes]);
        for (var lane = 0; lane < lanes; lane++)
        {
            searches[lane] = new MultilevelSearch(weights, rng.Fork(), threads / lanes);
            labels[lane] = new int[weights.NodeCount];
        }

        for (var done = 0; done < runs && !context.ShouldStop;)
        {
            var batch = Math.Min(lanes, runs - done);
            Workers.Run(batch, lane =>
            {
                if (done + lane < context.Starts.Count)
                {
                    context.Starts[done + lane].CopyTo(labels[lane], 0);
                }
                else
                {
                    Kernel.Number(labels[lane], weights.NodeCount);
                }

                outcomes[lane] = improve(searches[lane], labels[lane]);
            });
            for (var lane = 0; lane < batch; lane++, done++)
            {
                report(labels[lane], outcomes[lane]);
            }
        }
    }
}
