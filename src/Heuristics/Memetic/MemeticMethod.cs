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

    public static int IslandCount(SearchContext context) =>
        (int)Math.Clamp(MostExtent / (1L + context.Weights.NodeCount + context.Weights.Links.EntryCount), 1, context.Options.Threads);

    public static void Run(SearchContext context)
    {
        var (weights, rng, token) = (context.Weights, new Rng(context.Options.Seed), context.Token);
        var count = IslandCount(context);
        var islands = Enumerable.Range(0, count).Select(_ => new MemeticSearch(weights, rng.Fork())).ToArray();
        foreach (var start in context.Starts)
        {
            islands[0].Add(start, token);
        }

        var (offered, limit, work) = (new int[]?[count], context.Options.Iterations ?? Patience, 0L);
        var (record, holder) = (context.Best, 0);
        while (!context.ShouldStop && islands.Any(island => island.Epochs < limit))
        {
            var end = work + FirstRound + (work / RoundsPerDoubling);
            Workers.Run(count, lane => Advance(islands[lane], lane == holder ? null : record, end, limit, token));
            (record, work) = (null, islands.Max(island => island.Work));
            for (var lane = 0; lane < count; lane++)
            {
                if (islands[lane].Best != offered[lane] && context.Offer(offered[lane] = islands[lane].Best))
                {
                    (record, holder) = (offered[lane], lane);
                    limit = context.Options.Iterations ?? (islands.Max(island => island.Epochs) + Patience);
                }
            }
        }
    }

    private static void Advance(MemeticSearch island, int[]? record, long end, int epochs, CancellationToken token)
    {
        if (record is not null)
        {
            island.Add(record, token);
        }

        while (island.Work < end && island.Epochs < epochs && !token.IsCancellationRequested)
        {
            island.Step(token);
        }
    }
}
