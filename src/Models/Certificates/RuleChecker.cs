using Qmax.Models.Certificates.Exact;
using Qmax.Models.Constraints.Rules;

namespace Qmax.Models.Certificates;

/// <summary>The checker's twin of each <see cref="Rule"/>: how its line is read, and what obeys it.</summary>
internal static class RuleChecker
{
    /// <summary>In the order of their lines.</summary>
    private static readonly Twin[] Twins =
    [
        new("max-communities",
            (rules, words, _) => rules with { MaxCommunities = Limit(words) },
            (rules, labels, _) => !(Sizes(labels).Count() > rules.MaxCommunities)),
        new("min-size",
            (rules, words, _) => rules with { MinSize = Limit(words) },
            (rules, labels, _) => !(Sizes(labels).Min() < rules.MinSize)),
        new("max-size",
            (rules, words, _) => rules with { MaxSize = Limit(words) },
            (rules, labels, _) => !(Sizes(labels).Max() > rules.MaxSize)),
        new("must-link",
            (rules, words, nodeCount) => rules with { MustLink = Pairs(words, nodeCount) },
            (rules, labels, _) => rules.MustLink.All(pair => labels[pair.A] == labels[pair.B])),
        new("cannot-link",
            (rules, words, nodeCount) => rules with { CannotLink = Pairs(words, nodeCount) },
            (rules, labels, _) => rules.CannotLink.All(pair => labels[pair.A] != labels[pair.B])),
        new("min-communities",
            (rules, words, nodeCount) => rules with { MinCommunities = (int)words.Whole(1, nodeCount) },
            (rules, labels, _) => !(Sizes(labels).Count() < rules.MinCommunities),
            IsOptional: true),
        new("fixed",
            (rules, words, nodeCount) => rules with { FixedGroups = words.Counted(() => Group(words, nodeCount)) },
            (rules, labels, _) => rules.FixedGroups.All(group => group.All(node => labels[node] == labels[group[0]]))
                && rules.FixedGroups.DistinctBy(group => labels[group[0]]).Count() == rules.FixedGroups.Count,
            IsOptional: true),

        // The limits of the next four lines are checked together, in whole numbers.
        new("node-weights",
            (rules, words, nodeCount) =>
                rules with { NodeWeights = [.. Enumerable.Range(0, nodeCount).Select(_ => Amount(words))] },
            (rules, labels, _) => ExactCapacity.Of(rules, labels.Length)?.Allows(labels) ?? rules.NodeWeights is null,
            IsOptional: true),
        new("min-weight",
            (rules, words, _) => rules with { MinWeight = Amount(words) }, (_, _, _) => true, IsOptional: true),
        new("max-weight",
            (rules, words, _) => rules with { MaxWeight = Amount(words) }, (_, _, _) => true, IsOptional: true),
        new("balance",
            (rules, words, _) => rules with { Balance = Amount(words) },
            (rules, labels, _) => rules.Balance is null || Sizes(labels).Count() == rules.MaxCommunities,
            IsOptional: true),
        new("connected",
            (rules, _, _) => rules with { Connected = true },
            (rules, labels, graph) => !rules.Connected || IsConnected(labels, graph),
            IsOptional: true),
    ];

    /// <summary>The rules that have a line in a certificate, in order. One in force that has no twin throws.</summary>
    public static IEnumerable<Rule> Listed(PartitionConstraints rules) => Rule.All
        .Where(rule => rule.IsInForce(rules) || Twins.Any(twin => twin.Keyword == rule.Keyword && !twin.IsOptional))
        .OrderBy(rule => Twins.Index().Single(twin => twin.Item.Keyword == rule.Keyword).Index);

    public static PartitionConstraints Read(WordReader words, int nodeCount)
    {
        var rules = PartitionConstraints.None;
        foreach (var twin in Twins)
        {
            if (!twin.IsOptional)
            {
                rules = twin.Read(rules, words.Expect(twin.Keyword), nodeCount);
            }
            else if (words.Accept(twin.Keyword))
            {
                rules = twin.Read(rules, words, nodeCount);
            }
        }

        return rules;
    }

    public static bool Allow(PartitionConstraints rules, int[] labels, Graph graph) =>
        Twins.All(twin => twin.Allows(rules, labels, graph));

    /// <summary>
    /// The pairs of distinct nodes that a path within a connected community may use. Some may repeat.
    /// </summary>
    public static IEnumerable<(int A, int B)> Touching(Graph graph)
    {
        var edges = graph.Edges.Where(edge => edge.Weight > 0 && edge.Source != edge.Target);
        var coupled =
            from actor in Enumerable.Range(0, graph.Layers is { Coupling: > 0 } ? graph.NodeCount : 0)
                .GroupBy(node => graph.Layers!.ActorOf(node))
            from a in actor
            from b in actor
            where graph.Layers!.IsOrdinal ? graph.Layers.LayerOf(a) + 1 == graph.Layers.LayerOf(b) : a < b
            select (a, b);
        return edges.Select(edge => (edge.Source, edge.Target)).Concat(coupled);
    }

    /// <summary>
    /// The partitions that obey the rules; null if there is evidently none. A rule left out here only weakens a bound.
    /// </summary>
    public static ExactCase? RootCase(PartitionConstraints rules, ExactProblem problem, Graph graph)
    {
        var withinGroups = rules.FixedGroups.SelectMany(group => group.Select(node => (group[0], node)));
        var nodes = new ExactCase(problem, [], ExactLimits.Of(rules, problem.Count))
        {
            Fixed = [.. rules.FixedGroups.Select(group => group[0])],
            Weight = ExactCapacity.Of(rules, problem.Count) is { IsUniform: false } weight ? weight : null,
            Adjacency = rules.Connected ? ExactAdjacency.OfNodes(Touching(graph), problem.Count) : null,
        };
        return nodes.Narrow(rules.MustLink.Concat(withinGroups), rules.CannotLink);
    }

    private static IEnumerable<int> Sizes(int[] labels) => labels.CountBy(label => label).Select(count => count.Value);

    private static bool IsConnected(int[] labels, Graph graph)
    {
        var pieces = new DisjointSets(labels.Length);
        var joins = Touching(graph).Count(pair => labels[pair.A] == labels[pair.B] && pieces.Union(pair.A, pair.B));
        return labels.Length - joins == Sizes(labels).Count();
    }

    private static double Amount(WordReader words) => words.Number() is >= 0 and var number
        ? number
        : throw new FalseCertificateException("a node weight or a limit on weights is negative");

    private static int? Limit(WordReader words) =>
        (int)words.Whole(0, int.MaxValue) is > 0 and var limit ? limit : null;

    private static List<(int, int)> Pairs(WordReader words, int nodeCount) =>
        words.Counted(() => (words.Index(nodeCount), words.Index(nodeCount)));

    private static List<int> Group(WordReader words, int nodeCount) =>
        words.Counted(() => words.Index(nodeCount)) is { Count: > 0 } group
            ? group
            : throw new FalseCertificateException("a fixed group is empty");

    /// <summary>An optional line is there only if its rule is in force.</summary>
    private sealed record Twin(
        string Keyword,
        Func<PartitionConstraints, WordReader, int, PartitionConstraints> Read,
        Func<PartitionConstraints, int[], Graph, bool> Allows,
        bool IsOptional = false);
}
