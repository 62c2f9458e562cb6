namespace Qmax.Solvers.Bounds;

/// <summary>
/// What is left of a problem after some decisions. Nodes decided together are contracted into one, and a pair decided
/// apart is no variable.
/// </summary>
internal sealed class Subproblem
{
    /// <summary>A repulsion beyond so many times the strongest attraction only forbids its pair.</summary>
    private const double ForbiddingRatio = 16;

    private const int MostSmallNodes = 200;

    private readonly HashSet<(int A, int B)> _apart = [];

    /// <summary>The number of fixed groups in each node; null without any. No two of them are together.</summary>
    private readonly int[]? _anchors;

    /// <summary>For the least and the greatest size, and then the same for weights, once they are needed.</summary>
    private readonly Gauge?[] _gauges = new Gauge?[4];

    /// <param name="weights">The objective on the nodes.</param>
    /// <param name="representatives">For each node, a node of the graph that it holds.</param>
    /// <param name="limits">On the nodes of <paramref name="weights"/>.</param>
    /// <param name="anchors">A node of each fixed group.</param>
    public Subproblem(PairWeights weights, int[] representatives, CommunityLimits limits, params int[] anchors)
    {
        foreach (var anchor in anchors)
        {
            (_anchors ??= new int[weights.NodeCount])[anchor]++;
        }

        Weights = weights;
        Representatives = representatives;
        Limits = limits;
        NodeOf = Labels.Singletons(weights.NodeCount);
        Sizes = Array.ConvertAll(NodeOf, _ => 1);
        Size = Gather(limits.Size);
        Weight = Gather(limits.Weight);
        Unit = TypicalLink(weights);
        Noise = RoundingError.InWeights(weights);
    }

    private Subproblem(Subproblem parent, int[] coarse, int count)
    {
        Limits = parent.Limits;
        Unit = parent.Unit;
        Noise = parent.Noise;
        Weights = count == parent.NodeCount ? parent.Weights : parent.Weights.Aggregate(coarse, count);
        NodeOf = Labels.Project(parent.NodeOf, coarse);
        Sizes = new int[count];
        Representatives = new int[count];
        _anchors = parent._anchors is null ? null : new int[count];
        for (var node = coarse.Length - 1; node >= 0; node--)
        {
            Sizes[coarse[node]] += parent.Sizes[node];
            _anchors?[coarse[node]] += parent._anchors![node];
            Representatives[coarse[node]] = parent.Representatives[node];
        }

        Size = Gather(Limits.Size);
        Weight = Gather(Limits.Weight);
    }

    public PairWeights Weights { get; }

    public CommunityLimits Limits { get; }

    /// <summary>The node that holds each node of the root.</summary>
    public int[] NodeOf { get; }

    public int[] Representatives { get; }

    public int[] Sizes { get; }

    /// <summary>That of the <see cref="Limits"/>, with a load for each of these nodes.</summary>
    public Capacity? Size { get; }

    /// <inheritdoc cref="Size"/>
    public Capacity? Weight { get; }

    public IEnumerable<Capacity> Capacities => new[] { Size, Weight }.OfType<Capacity>();

    /// <summary>A typical link's magnitude at the root.</summary>
    public double Unit { get; }

    /// <summary>Covers the rounding error in the links and the constant, which are sums of the root's.</summary>
    public double Noise { get; }

    public int NodeCount => Sizes.Length;

    /// <summary>Whether the root has so few nodes that all its rows fit, and a branching costs little.</summary>
    public bool IsSmall => NodeOf.Length <= MostSmallNodes;

    public long Bytes =>
        (12L * Weights.Links.EntryCount) + (16L * NodeOf.Length) + NullBytes + (24L * _apart.Count);

    /// <summary>At least the value of the partition that leaves every node alone.</summary>
    public double ValueAlone => Weights.Constant + Noise + (RoundingError.Relative * Math.Abs(Weights.Constant));

    private long NullBytes => (24L * Weights.Sparse?.Mass.EntryCount) ?? (16L * Weights.Rank * NodeOf.Length);

    public bool IsApart(int a, int b) =>
        Exceed(Size, a, b)
        || Exceed(Weight, a, b)
        || (_anchors is not null && _anchors[a] + _anchors[b] > 1)
        || (_apart.Count > 0 && _apart.Contains(Ordered(a, b)));

    /// <summary>A limit on sizes or weights as rows take it; null without that capacity.</summary>
    public Gauge? GaugeOf(bool isWeighed, bool isGreatest) => (isWeighed ? Weight : Size) is { } capacity
        ? _gauges[(isWeighed ? 2 : 0) + (isGreatest ? 1 : 0)] ??=
            isGreatest ? Gauge.OfMost(capacity, NodeOf.Length) : Gauge.OfLeast(capacity, NodeOf.Length)
        : null;

    /// <summary>The subproblem under further decisions, or null if it evidently has no partition.</summary>
    /// <param name="decisions">Between this subproblem's nodes.</param>
    /// <param name="coarse">The new node of each of this subproblem's nodes.</param>
    public Subproblem? Restrict(IReadOnlyList<Decision> decisions, out int[] coarse)
    {
        var sets = new DisjointSets(NodeCount);
        foreach (var decision in decisions.Where(decision => decision.Together))
        {
            sets.Union(decision.A, decision.B);
        }

        coarse = sets.ToLabels(out var count);
        var child = new Subproblem(this, coarse, count);
        var separated = decisions.Where(decision => !decision.Together).Select(decision => (decision.A, decision.B));
        foreach (var (a, b) in _apart.Concat(separated))
        {
            if (coarse[a] == coarse[b])
            {
                return null;
            }

            child._apart.Add(Ordered(coarse[a], coarse[b]));
        }

        return child.BreaksLimits() ? null : child;
    }

    /// <summary>Decisions between the root's nodes that restrict the root to this subproblem.</summary>
    public Decision[] ToDecisions()
    {
        var first = new int[NodeCount];
        for (var node = NodeOf.Length - 1; node >= 0; node--)
        {
            first[NodeOf[node]] = node;
        }

        var joined = Enumerable.Range(0, NodeOf.Length).Where(node => first[NodeOf[node]] != node);
        return
        [
            .. joined.Select(node => new Decision(first[NodeOf[node]], node, Together: true)),
            .. _apart.Select(pair => new Decision(first[pair.A], first[pair.B], Together: false)),
        ];
    }

    /// <summary>Any pair that is still undecided.</summary>
    public (int A, int B)? OpenPair()
    {
        for (var a = 0; a < NodeCount; a++)
        {
            for (var b = a + 1; b < NodeCount; b++)
            {
                if (!IsApart(a, b))
                {
                    return (a, b);
                }
            }
        }

        return null;
    }

    private static (int, int) Ordered(int a, int b) => a < b ? (a, b) : (b, a);

    private static bool Exceed(Capacity? capacity, int a, int b) =>
        capacity is not null && capacity.Loads![a] + capacity.Loads[b] > capacity.Most;

    private static double TypicalLink(PairWeights weights)
    {
        var links = weights.Links.Values;
        var strongest = links.DefaultIfEmpty().Max();
        return weights.Rank == 0 && strongest > 0
            ? links.Where(link => link > -ForbiddingRatio * strongest).Average(Math.Abs)
            : weights.Unit();
    }

    private Capacity? Gather(Capacity? ofRoot)
    {
        if (ofRoot is null)
        {
            return null;
        }

        var loads = new long[NodeCount];
        for (var node = 0; node < NodeOf.Length; node++)
        {
            loads[NodeOf[node]] += ofRoot.LoadOf(node);
        }

        return ofRoot with { Loads = loads };
    }

    /// <summary>The checker must find the same cases empty.</summary>
    private bool BreaksLimits() =>
        NodeCount < Limits.MinCommunities
        || (NodeCount > Limits.MaxCommunities && OpenPair() is null)
        || _anchors?.Max() > 1
        || Capacities.Any(capacity => Enumerable.Range(0, NodeCount).Any(node => CannotFit(node, capacity)))
        || (Limits.Adjacency is { } adjacency && StaysInPieces(adjacency));

    /// <summary>Whether a node is above the capacity, or below it even with all that it may join.</summary>
    private bool CannotFit(int node, Capacity capacity)
    {
        var reach = capacity.LoadOf(node);
        for (var other = 0; other < NodeCount && reach < capacity.Least; other++)
        {
            if (other != node && !IsApart(node, other))
            {
                reach += capacity.LoadOf(other);
            }
        }

        return capacity.LoadOf(node) > capacity.Most || reach < capacity.Least;
    }

    /// <summary>Whether some node holds nodes of the graph that even all that it may join would not connect.</summary>
    private bool StaysInPieces(SparseMatrix adjacency)
    {
        var pieces = adjacency.Pieces(NodeOf, out _);
        var flood = new Flood(adjacency);
        return Enumerable.Range(0, NodeOf.Length)
            .Where(member => pieces[member] != pieces[Representatives[NodeOf[member]]])
            .GroupBy(member => NodeOf[member])
            .Any(strays =>
            {
                var node = strays.Key;
                flood.From(Representatives[node], next => NodeOf[next] == node || !IsApart(node, NodeOf[next]));
                return !strays.All(flood.HasReached);
            });
    }
}
