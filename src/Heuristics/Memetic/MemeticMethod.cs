using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Memetic;

/// <summary>One memetic search a thread. They meet after equal amounts of work, not of time, so a seed gives one course.</summary>
internal static class MemeticMethod
{
    /// <summary>The islands together hold at most this many nodes and link entries, to bound their memory.</summary>
    private const long MostExtent = 50_000_000;

    /// <summary>The work of the first round; later ones are a share of all before them.</summary>
    private const long FirstRound = 2_000_000;

    private const int RoundsPerDoubling = 8;

    /// <summary>Without <see cref="SolveOptions.Iterations"/>, the search ends after so many epochs in a row without a gain.</summary>
    private const int Patience = 40;

    public static void Run(SearchContext context)
    {
        var (weights, rng, token) = (context.Weights, new Rng(context.Options.Seed), context.Token);
        var count = (int)Math.Clamp(MostExtent / (1L + weights.NodeCount + weights.Links.EntryCount), 1, context.Options.Threads);
        var islands = Enumerable.Range(0, count).Select(_ => new MemeticSearch(weights, rng.Fork())).ToArray();
        foreach (var start in context.Starts)
        {
            islands[0].Add(start, token);
        }

        var (seen, limit) = (new int[]?[count], context.Options.Iterations ?? Patience);
        for (var end = FirstRound; !context.ShouldStop && islands.Any(island => island.Epochs < limit); end += FirstRound + (end / RoundsPerDoubling))
        {
            var record = context.Best;
            Kernel.RunLanes(count, lane =>
            {
                var island = islands[lane];
                if (record is not null && record != seen[lane] && island.Work < end)
                {
                    island.Add(seen[lane] = record, token);
                }

                while (island.Work < end && island.Epochs < limit && !token.IsCancellationRequested)
                {
                    island.Step(token);
                }
            });
            foreach (var island in islands)
            {
                context.Offer(island.Best);
            }

            if (context.Best != record && context.Options.Iterations is null)
            {
                limit = islands.Max(island => island.Epochs) + Patience;
            }
        }
    }
}
