namespace Qmax.Runner.Pages.Drawing;

/// <summary>The drawing of a network and its communities, in which a reader searches, selects and colours.</summary>
internal sealed class Explorer
{
    public Explorer(Graph graph, NodeGroups communities)
    {
        Graph = graph;
        Communities = communities;
        Order = new NodeOrder(graph, communities);
        Held = new HeldNetwork(graph, Order);
    }

    public Explorer(Graph graph, Partition partition)
        : this(graph, NodeGroups.Communities(partition))
    {
    }

    public Graph Graph { get; }

    public NodeGroups Communities { get; }

    public NodeOrder Order { get; }

    public HeldNetwork Held { get; }

    public NodeGroups? Truth { get; init; }

    /// <summary>The nodes' weights, if the problem has any.</summary>
    public WholeWeights? Weights { get; init; }

    public Doubts? Doubts { get; init; }

    /// <summary>The partitions that a reader may choose from, the most important first. The first is drawn.</summary>
    public IReadOnlyList<PartitionChoice> Choices { get; init; } = [];

    /// <summary>A fit's strengths of a node, for the communities in which it has any.</summary>
    public Func<int, IEnumerable<(int Community, double Strength)>>? StrengthsOf { get; init; }

    public string Caption => string.Join(' ', Explanations().OfType<string>());

    /// <summary>The communities first. A truth stands for the attribute that it came from.</summary>
    public IEnumerable<NodeGroups> Colorings =>
        new[] { Communities, Truth }.OfType<NodeGroups>().Concat(AttributeGroups.Of(Graph)).DistinctBy(one => one.Name);

    private IEnumerable<string?> Explanations()
    {
        var overlaps = Communities.Members.Sum(members => members.Length) > Communities.Homes.Count(home => home >= 0);
        yield return Doubts?.Caption;
        yield return StrengthsOf is not null ? "A node's slices show its strength in each community."
            : overlaps ? "A sliced node is in several communities."
            : null;
        yield return Graph.IsTwoMode ? "Discs are of the first mode, and squares of the second." : null;
        yield return Graph.Layers is null ? null : "Dotted lines link the copies of an actor.";
        yield return Graph.IsWeighted
            ? "Larger nodes have a higher weighted degree, and stronger lines a greater weight."
            : "Larger nodes have a higher degree.";
        yield return Graph.IsSigned ? "Negative edges are red, and dashed where there is room." : null;
        yield return "Click a node for its neighbours, and drag to move. After a click, the wheel zooms.";
        yield return Held.Caveat;
    }
}

/// <summary>Which nodes are drawn as rings, a sentence that explains those, and a remark on each node.</summary>
internal sealed record Doubts(string Caption, Func<int, bool> IsDoubtful, Func<int, string> Describe);

/// <summary>One of the partitions of a page, such as range 3, with a few words on it.</summary>
internal sealed record PartitionChoice(string Noun, int Number, string Summary, Partition Partition);
