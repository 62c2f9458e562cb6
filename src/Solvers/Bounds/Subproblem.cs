namespace Qmax.Solvers.Bounds;

/// <summary>That two nodes share a community, or that they do not.</summary>
internal readonly record struct Decision(int A, int B, bool Together)
{
    public Decision Rename(int[] names) => new(names[A], names[B], Together);
}

/// <summary>The user's limits on the number of communities and on their sizes.</summary>
internal sealed record Limits(int MaxCommunities, int MinSize, int MaxSize)
{
    private const int Unlimited = int.MaxValue;

    public static Limits None { get; } = new(Unlimited, 1, Unlimited);

    /// <summary>A least size also limits the number of communities.</summary>
    public static Limits Of(PartitionConstraints constraints, int nodeCount) => new(
        Math.Min(constraints.MaxCommunities ?? Unlimited, constraints.MinSize is > 1 and int least ? Math.Max(1, nodeCount / least) : Unlimited),
        constraints.MinSize ?? 1,
        constraints.MaxSize ?? Unlimited);
}

/// <summary>
/// What is left of a problem after some decisions. Nodes decided together are contracted into one, and a pair decided apart
/// is no variable.
/// </summary>
internal sealed class Subproblem
{
    /// <summary>The relative rounding error that bounds allow for: 32 units in the last place.</summary>
    public const double RoundingError = 32 * 2.3e-16;

    private readonly HashSet<(int, int)> _apart = [];

    /// <param name="weights">The objective on the nodes.</param>
    /// <param name="representatives">For each node, a node of the graph that it holds.</param>
    /// <param name="limits">Sizes count the nodes of <paramref name="weights"/>.</param>
    public Subproblem(PairWeights weights, int[] representatives, Limits limits)
    {
        (Weights, Representatives, Limits) = (weights, representatives, limits);
        NodeOf = Labels.Singletons(weights.NodeCount);
        Sizes = Array.ConvertAll(NodeOf, _ => 1);
        Unit = weights.Unit();
        Noise = RoundingError * Unit * weights.Links.EntryCount;
    }

    private Subproblem(Subproblem parent, int[] coarse, int count)
    {
        (Limits, Unit, Noise) = (parent.Limits, parent.Unit, parent.Noise);
        Weights = count == parent.NodeCount ? parent.Weights : parent.Weights.Aggregate(coarse, count);
        NodeOf = Labels.Project(parent.NodeOf, coarse);
        (Sizes, Representatives) = (new int[count], new int[count]);
        for (var node = coarse.Length - 1; node >= 0; node--)
        {
            Sizes[coarse[node]] += parent.Sizes[node];
            Representatives[coarse[node]] = parent.Representatives[node];
        }
    }

    public PairWeights Weights { get; }

    public Limits Limits { get; }

    /// <summary>The node that holds each node of the root.</summary>
    public int[] NodeOf { get; }

    public int[] Representatives { get; }

    public int[] Sizes { get; }

    /// <summary>A typical link's magnitude at the root.</summary>
    public double Unit { get; }

    /// <summary>Covers the rounding error in the links and the constant, which are sums of the root's links.</summary>
    public double Noise { get; }

    public int NodeCount => Sizes.Length;

    public long Bytes => (12L * Weights.Links.EntryCount) + ((16L + (16 * Weights.Rank)) * NodeOf.Length) + (24L * _apart.Count);

    public bool IsApart(int a, int b) => Sizes[a] + Sizes[b] > Limits.MaxSize || (_apart.Count > 0 && _apart.Contains(Ordered(a, b)));

    /// <summary>The subproblem under further decisions, or null if it evidently has no feasible partition.</summary>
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
        foreach (var (a, b) in _apart.Concat(decisions.Where(decision => !decision.Together).Select(decision => (decision.A, decision.B))))
        {
            if (coarse[a] == coarse[b])
            {
                return null;
            }

            child._apart.Add(Ordered(coarse[a], coarse[b]));
        }

        return child.BreaksLimits() ? null : child;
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

    private bool BreaksLimits()
    {
        for (var node = 0; node < NodeCount; node++)
        {
            var reach = Sizes[node];
            for (var other = 0; other < NodeCount && reach < Limits.MinSize; other++)
            {
                reach += other == node || IsApart(node, other) ? 0 : Sizes[other];
            }

            if (reach < Limits.MinSize || Sizes[node] > Limits.MaxSize)
            {
                return true;
            }
        }

        return NodeCount > Limits.MaxCommunities && OpenPair() is null;
    }
}
