namespace Qmax.Models.Certificates.Exact;

/// <summary>The partitions that keep each block together and some pairs of blocks apart, within the limits.</summary>
/// <param name="Problem">The blocks.</param>
/// <param name="Apart">Pairs of blocks, the lower one first.</param>
/// <param name="Limits">The user's limits.</param>
internal sealed record ExactCase(ExactProblem Problem, HashSet<(int A, int B)> Apart, ExactLimits Limits)
{
    /// <summary>The blocks that hold a fixed group. No two of them are together.</summary>
    public HashSet<int> Fixed { get; init; } = [];

    /// <summary>The limits on a weight that is not the size, with a load for each block.</summary>
    public ExactCapacity? Weight { get; init; }

    /// <summary>Null unless communities must be connected.</summary>
    public ExactAdjacency? Adjacency { get; init; }

    /// <summary>The limits on sizes, with each block's size for its load.</summary>
    public ExactCapacity Sizes() =>
        new([.. Enumerable.Range(0, Problem.Count).Select(a => (long)Problem.Size(a))], Limits.MinSize, Limits.MaxSize);

    public ExactCapacity[] Capacities() => Weight is null ? [Sizes()] : [Sizes(), Weight];

    public bool IsApart(int a, int b)
    {
        var tooLarge = Problem.Size(a) + Problem.Size(b) > Limits.MaxSize
            || (Weight is not null && Weight.Loads[a] + Weight.Loads[b] > Weight.Most);
        var bothFixed = Fixed.Count > 0 && Fixed.Contains(a) && Fixed.Contains(b);
        return tooLarge || bothFixed || (Apart.Count > 0 && Apart.Contains(Ordered(a, b)));
    }

    /// <summary>The partitions that also join and separate these blocks; null if there is evidently none.</summary>
    public ExactCase? Narrow(IEnumerable<(int A, int B)> together, IEnumerable<(int A, int B)> apart)
    {
        var joined = Components(together, out var count);
        var separated = Apart.Concat(apart).Select(pair => Ordered(joined[pair.A], joined[pair.B])).ToHashSet();
        var stillFixed = Fixed.Select(block => joined[block]).ToHashSet();
        if (separated.Any(pair => pair.Item1 == pair.Item2) || stillFixed.Count < Fixed.Count)
        {
            return null;
        }

        var problem = count == Problem.Count ? Problem : Problem.Join(joined, count);
        var narrowed = new ExactCase(problem, separated, Limits)
        {
            Fixed = stillFixed,
            Weight = Weight?.Join(joined, count),
            Adjacency = Adjacency?.Join(joined, count),
        };
        return narrowed.BreaksLimits() ? null : narrowed;
    }

    /// <summary>Numbers the sets of blocks that the pairs connect, and returns each block's number.</summary>
    public int[] Components(IEnumerable<(int A, int B)> pairs, out int count)
    {
        var sets = new DisjointSets(Problem.Count);
        foreach (var (a, b) in pairs)
        {
            sets.Union(a, b);
        }

        return sets.ToLabels(out count);
    }

    private static (int, int) Ordered(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    private bool BreaksLimits()
    {
        var blocks = Enumerable.Range(0, Problem.Count);
        var tooMany = Problem.Count > Limits.MaxCommunities && !blocks.SelectMany(Partners).Any();
        var tooFew = Problem.Count < Limits.MinCommunities;
        return tooMany
            || tooFew
            || Capacities().Any(capacity => blocks.Any(a => CannotFit(a, capacity)))
            || (Adjacency is not null && blocks.Any(a => !Adjacency.Connects(a, a, b => !IsApart(a, b))));
    }

    /// <summary>Whether a block is above the capacity, or below it even with all that it may join.</summary>
    private bool CannotFit(int a, ExactCapacity capacity)
    {
        var lacking = capacity.Least - capacity.Loads[a];
        return capacity.Loads[a] > capacity.Most
            || (lacking > 0 && Partners(a).All(b => (lacking -= capacity.Loads[b]) > 0));
    }

    private IEnumerable<int> Partners(int a) => Problem.Others(a).Where(b => !IsApart(a, b));
}
