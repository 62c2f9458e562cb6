using Qmax.Heuristics.Memetic;

namespace Qmax.Solvers.Search.Value;

/// <summary>A resumable search for good partitions, on one thread.</summary>
internal interface IIsland
{
    /// <summary>Null until a feasible partition is known.</summary>
    int[]? Best { get; }

    /// <summary>In about nanoseconds.</summary>
    long Work { get; }

    void Add(int[] labels, CancellationToken token);

    void Step(CancellationToken token);
}

/// <summary>The side of <c>auto</c> that raises the value: an island for each thread, which meet after equal amounts of work.</summary>
internal sealed class ValueSearch
{
    private readonly SearchContext _context;
    private readonly IIsland[] _islands;
    private readonly int[]?[] _seen;

    public ValueSearch(SearchContext context, Rng rng)
    {
        _context = context;
        var count = MemeticMethod.IslandCount(context);
        _islands = [.. Enumerable.Range(0, count).Select(IIsland (_) =>
            context.Problem.Constraints.IsEmpty ? new FreeIsland(new MemeticSearch(context.Weights, rng.Fork())) : new ConstrainedIsland(context.Problem, context.Options.Backend, rng.Fork()))];
        _seen = new int[]?[count];
        foreach (var start in context.Starts)
        {
            _islands[0].Add(start, context.Token);
        }
    }

    /// <summary>The negated raw value over the work spent.</summary>
    public Progress Progress { get; } = new();

    public void Advance(long work)
    {
        var (record, token) = (_context.Best, _context.Token);
        var before = Array.ConvertAll(_islands, island => island.Best);
        Workers.Run(_islands.Length, lane =>
        {
            var island = _islands[lane];
            var end = island.Work + (work / _islands.Length);
            if (record is not null && record != _seen[lane])
            {
                island.Add(_seen[lane] = record, token);
            }

            do
            {
                island.Step(token);
            }
            while (island.Work < end && !token.IsCancellationRequested);
        });

        for (var lane = 0; lane < _islands.Length; lane++)
        {
            if (_islands[lane].Best is { } best && (best != before[lane] || Progress.Time == 0))
            {
                _context.Offer(best);
            }
        }

        Progress.Record(_islands.Sum(island => island.Work), -_context.BestValue / _context.Weights.Scale);
    }

    private sealed class FreeIsland(MemeticSearch search) : IIsland
    {
        public int[] Best => search.Best;

        public long Work => search.Work;

        public void Add(int[] labels, CancellationToken token) => search.Add(labels, token);

        public void Step(CancellationToken token) => search.Step(token);
    }
}
