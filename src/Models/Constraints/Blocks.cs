namespace Qmax.Models.Constraints;

/// <summary>
/// A problem whose must-linked nodes and fixed groups are contracted into blocks, so that only cannot-links, anchors,
/// sizes and the count remain. A partition of the blocks has the value of the nodes' partition that it stands for.
/// </summary>
internal sealed record Blocks
{
    /// <summary>The pair weights between blocks.</summary>
    public required PairWeights Weights { get; init; }

    /// <summary>The block of each node that was contracted, numbered by first appearance.</summary>
    public required int[] BlockOf { get; init; }

    /// <summary>The nodes in each block.</summary>
    public required int[] Sizes { get; init; }

    /// <summary>
    /// The number of cannot-links between two blocks. One within a block is left out: <see cref="Conflicts"/> finds it.
    /// </summary>
    public required SparseMatrix Apart { get; init; }

    /// <summary>The number of fixed groups in each block. A community may hold one.</summary>
    public required int[] Anchors { get; init; }

    public required int MinCommunities { get; init; }

    public required int MinSize { get; init; }

    /// <summary>At most the node count.</summary>
    public required int MaxSize { get; init; }

    /// <summary>The most communities that the user's limit, the least size and the blocks allow.</summary>
    public required int MaxCommunities { get; init; }

    public int Count => Sizes.Length;

    public static Blocks Of(Problem problem) => Of(problem.Weights, problem.Constraints);

    public static Blocks Of(PairWeights weights, PartitionConstraints constraints)
    {
        var (together, apart, anchorNodes, minCommunities, maxCommunities, size, _, _) = Demands.Of(constraints);
        var nodes = weights.NodeCount;
        var linked = new DisjointSets(nodes);
        foreach (var (a, b) in together)
        {
            linked.Union(a, b);
        }

        var blockOf = linked.ToLabels(out var count);
        var separated = apart.Where(pair => pair.A != pair.B).Select(pair => new Edge(pair.A, pair.B));
        var mostCommunities = Math.Min(count, nodes / (int)size.Least);
        var anchors = new int[nodes];
        foreach (var anchor in anchorNodes)
        {
            anchors[anchor] = 1;
        }

        var singles = new Blocks
        {
            Weights = weights,
            BlockOf = blockOf,
            Sizes = [.. Enumerable.Repeat(1, nodes)],
            Apart = SparseMatrix.FromEntries(nodes, separated.ToArray(), mirror: true),
            Anchors = anchors,
            MinCommunities = minCommunities ?? 1,
            MinSize = (int)size.Least,
            MaxSize = (int)Math.Min(size.Most, nodes),
            MaxCommunities = Math.Min(maxCommunities ?? count, mostCommunities),
        };
        return count == nodes ? singles : singles.Contract(blockOf, count);
    }

    /// <summary>Whether a cannot-link or two fixed groups keep these distinct blocks apart.</summary>
    public bool AreApart(int a, int b) => Anchors[a] + Anchors[b] > 1 || Apart[a, b] > 0;

    /// <summary>Makes each of <paramref name="count"/> groups of blocks one block.</summary>
    public Blocks Contract(int[] groups, int count)
    {
        var sizes = new int[count];
        var anchors = new int[count];
        List<Edge> apart = [];
        for (var block = 0; block < Count; block++)
        {
            sizes[groups[block]] += Sizes[block];
            anchors[groups[block]] += Anchors[block];
            for (var at = Apart.Offsets[block]; at < Apart.Offsets[block + 1]; at++)
            {
                if (groups[block] < groups[Apart.Columns[at]])
                {
                    apart.Add(new Edge(groups[block], groups[Apart.Columns[at]], Apart.Values[at]));
                }
            }
        }

        return this with
        {
            Weights = Weights.Aggregate(groups, count),
            BlockOf = groups,
            Sizes = sizes,
            Anchors = anchors,
            Apart = SparseMatrix.FromEntries(count, [.. apart], mirror: true),
        };
    }

    /// <summary>Compact labels for the blocks: each takes the label of its first node.</summary>
    public int[] Lift(ReadOnlySpan<int> nodeLabels)
    {
        var labels = new int[nodeLabels.Length];
        for (var node = nodeLabels.Length - 1; node >= 0; node--)
        {
            labels[BlockOf[node]] = nodeLabels[node];
        }

        // The unused tail comes last, so it does not disturb the numbering.
        Labels.Compact(labels);
        return labels[..Count];
    }

    /// <summary>Gives each node the label of its block.</summary>
    public int[] Project(int[] blockLabels) => Labels.Project(BlockOf, blockLabels);
}
