using Qmax.Models.Constraints.Rules;
using Qmax.Models.Options;

namespace Qmax.Models.Constraints;

/// <summary>Rules that a partition must obey. Nodes are given by index.</summary>
public sealed record PartitionConstraints
{
    private readonly Lazy<WholeWeights>? _wholeWeights;

    /// <summary>No rule at all.</summary>
    public static PartitionConstraints None { get; } = new();

    /// <summary>Pairs that share a community.</summary>
    public IReadOnlyList<(int A, int B)> MustLink { get; init; } = [];

    /// <summary>Pairs that do not share a community.</summary>
    public IReadOnlyList<(int A, int B)> CannotLink { get; init; } = [];

    /// <summary>
    /// Disjoint groups of nodes whose membership is known: each group stays together, and no two share a community.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<int>> FixedGroups { get; init; } = [];

    /// <summary>The least number of communities; at least 1.</summary>
    public int? MinCommunities { get; init; }

    /// <summary>The greatest number of communities; at least 1.</summary>
    public int? MaxCommunities { get; init; }

    /// <summary>The least number of nodes in a community; at least 1.</summary>
    public int? MinSize { get; init; }

    /// <summary>The greatest number of nodes in a community; at least 1.</summary>
    public int? MaxSize { get; init; }

    /// <summary>Each node's weight, at least 0, for the three rules on weights. By default each weighs 1.</summary>
    public IReadOnlyList<double>? NodeWeights
    {
        get;
        init
        {
            double[]? copy = value is null ? null : [.. value];
            field = copy?.AsReadOnly();
            _wholeWeights = copy is null ? null : new(() => WholeWeights.Of(copy));
        }
    }

    /// <summary>The least total weight of a community.</summary>
    public double? MinWeight { get; init; }

    /// <summary>The greatest total weight of a community.</summary>
    public double? MaxWeight { get; init; }

    /// <summary>
    /// There are exactly <see cref="MaxCommunities"/> communities, and each weighs within this share of their mean.
    /// </summary>
    public double? Balance { get; init; }

    /// <summary>Whether each community must be connected by edges of positive weight, in either direction.</summary>
    public bool Connected { get; init; }

    internal static OptionSet<PartitionConstraints> Options { get; } =
        Rule.All.Aggregate(new OptionSet<PartitionConstraints>(None), (options, rule) => rule.Declare(options));

    /// <summary>The graph's, once a <see cref="Problem"/> has rules on weights.</summary>
    internal int NodeCount { get; init; }

    /// <summary>The graph's, once a <see cref="Problem"/> has the rule <see cref="Connected"/>.</summary>
    internal SparseMatrix? Adjacency { get; init; }

    /// <summary>Null unless there are <see cref="NodeWeights"/>.</summary>
    internal WholeWeights? GivenWeights => _wholeWeights?.Value;

    internal bool LimitsWeights => (MinWeight ?? MaxWeight ?? Balance) is not null;

    internal IEnumerable<Rule> InForce => Rule.All.Where(rule => rule.IsInForce(this));

    internal bool IsEmpty => !InForce.Any();

    /// <summary>The figures of the rules that no option shows.</summary>
    internal IEnumerable<RuleCount> Counts => InForce.SelectMany(rule => rule.Counts(this));

    /// <summary>All rules for a user, such as "must-link pairs 2, max-size 5".</summary>
    internal string InWords => IsEmpty ? "none" : string.Join(", ", Counts.Concat<object>(Options.InForce(this)));

    /// <summary>Whether a partition obeys every rule.</summary>
    /// <exception cref="InputException">
    /// The rules ask for <see cref="Connected"/> and know no graph, as those of a <see cref="Problem"/> do.
    /// </exception>
    public bool Allows(Partition partition) => !Breaches(partition, _ => "").Any();

    /// <summary>For each rule that the partition breaks, the first example in words.</summary>
    internal IEnumerable<string> Breaches(Partition partition, Func<int, string> nameOf) =>
        InForce.Select(rule => rule.Breach(this, partition, nameOf)).OfType<string>();

    internal IEnumerable<Clause> Clauses(Func<int, string> nameOf) =>
        InForce.SelectMany(rule => rule.Clauses(this, nameOf).Select((text, place) => new Clause(rule, place, text)));

    /// <summary>The rules with only some of their <see cref="Clauses"/>.</summary>
    internal PartitionConstraints Only(IEnumerable<Clause> clauses)
    {
        var places = clauses.ToLookup(clause => clause.Rule, clause => clause.Place);
        return InForce.Aggregate(this, (rules, rule) => rule.Only(rules, places[rule].ToHashSet()));
    }

    /// <summary>Whether both have the same rules, in whatever order they list pairs and groups.</summary>
    internal bool IsSameAs(PartitionConstraints other) =>
        InForce.SequenceEqual(other.InForce)
        && InForce.All(rule => rule.Numbers(this).SequenceEqual(rule.Numbers(other)));

    internal WholeWeights WholeWeightsOf(int nodeCount) => GivenWeights ?? WholeWeights.Ones(nodeCount);

    /// <summary>The same rules, with what they must know of the graph.</summary>
    internal PartitionConstraints On(Graph graph) => Connected || LimitsWeights
        ? this with { NodeCount = graph.NodeCount, Adjacency = Connected ? Constraints.Adjacency.Of(graph) : null }
        : this;

    /// <summary>Checks all that can be checked without the graph.</summary>
    internal void ValidateSettings()
    {
        Options.Check(this);
        if (!double.IsFinite((MinWeight ?? 0) + (MaxWeight ?? 0) + (Balance ?? 0)))
        {
            throw new InputException("min-weight, max-weight and balance must be finite");
        }

        if (Balance is not null && (MaxCommunities is null || MinCommunities < MaxCommunities))
        {
            throw new InputException("balance needs the exact number of communities: give --max-communities, "
                + "and --min-communities only with the same number");
        }
    }

    internal void Validate(Graph graph)
    {
        ValidateSettings();
        foreach (var rule in InForce)
        {
            rule.Validate(this, graph.NodeCount);
        }

        if (NodeWeights is not { } weights)
        {
            return;
        }

        if (weights.Count != graph.NodeCount)
        {
            throw new InputException($"there are {weights.Count} node weights for {graph.NodeCount} nodes");
        }

        foreach (var (node, weight) in weights.Index().Where(node => !(node.Item is >= 0 and <= double.MaxValue)))
        {
            throw new InputException($"the node '{graph.Names[node]}' has the weight {Quantities.Spell(weight)}, "
                + "but a node's weight must be a finite number of at least 0");
        }

        WholeWeightsOf(graph.NodeCount);
    }
}
