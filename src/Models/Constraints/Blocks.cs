namespace Qmax.Models.Constraints;

/// <summary>
/// A problem whose must-linked nodes and fixed groups are contracted into blocks, so that only cannot-links, anchors,
/// capacities and the count remain. A partition of the blocks has the value of the nodes' partition that it stands for.
/// </summary>
/// <remarks>Where communities must be connected, so is each block, and <see cref="Ties"/> do the rest.</remarks>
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

    /// <summary>The most communities that the user's limit, the least size or weight, and the blocks allow.</summary>
    public required int MaxCommunities { get; init; }

    /// <summary>The limits on weight, with the load of each block; null if there are none.</summary>
    public Capacity? Weight { get; init; }

    /// <summary>The blocks that touch; null unless communities must be connected.</summary>
    public SparseMatrix? Adjacency { get; init; }

    /// <summary>
    /// Blocks that must be together but do not touch, each tied to the first of its set; null if there are none.
    /// </summary>
    public SparseMatrix? Ties { get; init; }

    public int Count => Sizes.Length;

    /// <summary>The limits on size, and then any on weight.</summary>
    public Capacity[] Capacities
    {
        get
        {
            var size = new Capacity(Array.ConvertAll(Sizes, nodes => (long)nodes), MinSize, MaxSize);
            return Weight is null ? [size] : [size, Weight];
        }
    }

    /// <summary>Whether a community can be too small or too light.</summary>
    public bool HasLeast => MinSize > 1 || Weight?.Least > 0;

    /// <summary>Each of the <see cref="Ties"/> once, the lower block first.</summary>
    public IEnumerable<(int A, int B)> TiedPairs => Enumerable.Range(0, Ties?.Size ?? 0)
        .SelectMany(a => Ties!.ColumnsOf(a).ToArray().Where(b => b > a).Select(b => (a, b)));

    public static Blocks Of(Problem problem) => Of(problem.Weights, problem.Constraints);

    public static Blocks Of(PairWeights weights, PartitionConstraints constraints)
    {
        var (together, apart, anchorNodes, minCommunities, maxCommunities, size, weight, adjacency) =
            Demands.Of(constraints);
        var nodes = weights.NodeCount;
        var linked = new DisjointSets(nodes);
        foreach (var (a, b) in together)
        {
            linked.Union(a, b);
        }

        var setOf = linked.ToLabels(out var sets);
        var count = sets;
        var blockOf = adjacency is null || sets == nodes ? setOf : adjacency.Pieces(setOf, out count);
        var separated = apart.Where(pair => pair.A != pair.B).Select(pair => new Edge(pair.A, pair.B));
        var mostCommunities = Math.Min(sets, nodes / (int)size.Least);
        if (weight?.Least > 0)
        {
            mostCommunities = (int)Math.Min(mostCommunities, weight.Loads!.Sum() / weight.Least);
        }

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
            Weight = weight,
            Adjacency = adjacency,
        };
        var blocks = count == nodes ? singles : singles.Contract(blockOf, count);
        return count == sets ? blocks : blocks with { Ties = Stars(blocks.Lift(setOf), sets) };
    }

    /// <summary>The communities too many or too few.</summary>
    public int Miscount(int count) => Math.Max(count - MaxCommunities, 0) + Math.Max(MinCommunities - count, 0);

    /// <summary>Whether a cannot-link or two fixed groups keep these distinct blocks apart.</summary>
    public bool AreApart(int a, int b) => Anchors[a] + Anchors[b] > 1 || Apart[a, b] > 0;

    /// <summary>Makes each of <paramref name="count"/> groups of blocks one block.</summary>
    public Blocks Contract(int[] groups, int count)
    {
        var sizes = new int[count];
        var anchors = new int[count];
        var loads = new long[Weight is null ? 0 : count];
        for (var block = 0; block < Count; block++)
        {
            sizes[groups[block]] += Sizes[block];
            anchors[groups[block]] += Anchors[block];
            if (Weight is not null)
            {
                loads[groups[block]] += Weight.LoadOf(block);
            }
        }

        return this with
        {
            Weights = Weights.Aggregate(groups, count),
            BlockOf = groups,
            Sizes = sizes,
            Anchors = anchors,
            Apart = Between(Apart, groups, count),
            Weight = Weight is null ? null : Weight with { Loads = loads },
            Adjacency = Adjacency is null ? null : Between(Adjacency, groups, count),
            Ties = Ties is null ? null : Between(Ties, groups, count),
        };
    }

    /// <summary>Some ascending blocks by themselves, with a constant of 0. The limits stay as they are.</summary>
    public Blocks Induce(int[] members) => this with
    {
        Weights = Weights.Induce(members),
        BlockOf = Labels.Singletons(members.Length),
        Sizes = Array.ConvertAll(members, block => Sizes[block]),
        Anchors = Array.ConvertAll(members, block => Anchors[block]),
        Apart = Among(Apart, members),
        Weight = Weight is null ? null : Weight with { Loads = Array.ConvertAll(members, Weight.LoadOf) },
        Adjacency = Adjacency is null ? null : Among(Adjacency, members),
        Ties = Ties is null ? null : Among(Ties, members),
    };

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

    private static SparseMatrix Stars(int[] setOf, int sets)
    {
        var ties = Labels.Groups(setOf, sets).SelectMany(set => set.Skip(1).Select(other => new Edge(set[0], other)));
        return SparseMatrix.FromEntries(setOf.Length, [.. ties], mirror: true);
    }

    private static SparseMatrix Among(SparseMatrix pairs, int[] members)
    {
        var entries =
            from member in members.Index()
            from at in Enumerable.Range(pairs.Offsets[member.Item], pairs.ColumnsOf(member.Item).Length)
            let other = Array.BinarySearch(members, pairs.Columns[at])
            where other > member.Index
            select new Edge(member.Index, other, pairs.ValueAt(at));
        return SparseMatrix.FromEntries(members.Length, [.. entries], mirror: true);
    }

    /// <summary>The sums of a symmetric matrix's entries between distinct groups.</summary>
    private static SparseMatrix Between(SparseMatrix pairs, int[] groups, int count)
    {
        List<Edge> entries = [];
        for (var block = 0; block < pairs.Size; block++)
        {
            for (var at = pairs.Offsets[block]; at < pairs.Offsets[block + 1]; at++)
            {
                if (groups[block] < groups[pairs.Columns[at]])
                {
                    entries.Add(new Edge(groups[block], groups[pairs.Columns[at]], pairs.ValueAt(at)));
                }
            }
        }

        return SparseMatrix.FromEntries(count, [.. entries], mirror: true);
    }
}
