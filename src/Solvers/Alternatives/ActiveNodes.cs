namespace Qmax.Solvers.Alternatives;

/// <summary>
/// A problem without its idle nodes: those whose place changes neither a value nor whether the rules can be met. Each
/// would only multiply the ties. They stay alone, or under a greatest number of communities join the first active node.
/// </summary>
internal sealed class ActiveNodes
{
    private readonly int _allCount;
    private readonly bool _idleStayAlone;

    public ActiveNodes(Problem problem)
    {
        var (weights, rules) = (problem.Weights, problem.Constraints);
        var (together, apart, anchors, minCommunities, maxCommunities, size, weight, adjacency) = Demands.Of(rules);
        _allCount = weights.NodeCount;
        _idleStayAlone = maxCommunities is null;
        var placeMatters = size.Least > 1 || rules.LimitsWeights || weight is not null || adjacency is not null
            || (!_idleStayAlone && (size != Capacity.AnySize || minCommunities > 1));
        HashSet<int> named = [.. together.Concat(apart).SelectMany(pair => new[] { pair.A, pair.B }), .. anchors];
        var active = Enumerable.Range(0, _allCount)
            .Where(node => placeMatters || named.Contains(node) || !IsNeutral(weights, node));
        Nodes = [.. active.DefaultIfEmpty(0)];
        Weights = IdleCount == 0 ? weights : weights.Induce(Nodes) with { Constant = weights.Constant };
        Rules = IdleCount == 0 ? rules : Renumber(rules);
    }

    /// <summary>Ascending.</summary>
    public int[] Nodes { get; }

    public int IdleCount => _allCount - Nodes.Length;

    public PairWeights Weights { get; }

    public PartitionConstraints Rules { get; }

    public string Note => $"isolated nodes, which may join any community at no loss, are set aside: {IdleCount}";

    public bool Allows(int[] labels) => Rules.IsEmpty || Rules.Allows(new Partition(labels));

    public int[] Shrink(Partition partition) =>
        new Partition(Array.ConvertAll(Nodes, node => partition[node])).Membership.ToArray();

    /// <summary>A feasible partition of all nodes, of the same value.</summary>
    public Partition Expand(int[] labels) => new(Spread(labels, node => _idleStayAlone ? ~node : labels[0]));

    /// <summary>An item for each node of the graph, from one for each active node.</summary>
    public T[] Spread<T>(IReadOnlyList<T> items, Func<int, T> ofIdle)
    {
        T[] all = [.. Enumerable.Range(0, _allCount).Select(ofIdle)];
        for (var at = 0; at < Nodes.Length; at++)
        {
            all[Nodes[at]] = items[at];
        }

        return all;
    }

    private static bool IsNeutral(PairWeights weights, int node) =>
        IsZero(weights.Links.ValuesOf(node)) && (weights.Sparse is { } sparse
            ? IsZero(sparse.Mass.ValuesOf(node)) || IsZero(sparse.Field.ValuesOf(node))
            : IsZero(weights.MassOf(node)) || IsZero(weights.Field.AsSpan(node * weights.Rank, weights.Rank)));

    private static bool IsZero(ReadOnlySpan<double> values) => !values.ContainsAnyExcept(0.0);

    private PartitionConstraints Renumber(PartitionConstraints rules)
    {
        return rules with
        {
            MustLink = [.. rules.MustLink.Select(pair => (Index(pair.A), Index(pair.B)))],
            CannotLink = [.. rules.CannotLink.Select(pair => (Index(pair.A), Index(pair.B)))],
            FixedGroups = [.. rules.FixedGroups.Select(group => group.Select(Index).ToArray())],
            MinCommunities = rules.MinCommunities - IdleCount > 1 ? rules.MinCommunities - IdleCount : null,
        };

        int Index(int node) => Array.BinarySearch(Nodes, node);
    }
}
