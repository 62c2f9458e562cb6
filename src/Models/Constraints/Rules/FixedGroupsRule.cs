namespace Qmax.Models.Constraints.Rules;

/// <summary>Each group stays with its first node, its anchor. No two anchors share a community.</summary>
internal sealed class FixedGroupsRule() : Rule("fixed")
{
    public override bool IsInForce(PartitionConstraints rules) => rules.FixedGroups.Count > 0;

    public override IEnumerable<RuleCount> Counts(PartitionConstraints rules) =>
    [
        new("fixedNodes", "fixed nodes", rules.FixedGroups.Sum(group => group.Count)),
        new("fixedGroups", "fixed groups", rules.FixedGroups.Count),
    ];

    public override void Validate(PartitionConstraints rules, int nodeCount)
    {
        var nodes = rules.FixedGroups.SelectMany(group => group).ToList();
        ValidateNodes(nodes, nodeCount);
        if (rules.FixedGroups.Any(group => group.Count == 0) || nodes.Distinct().Count() < nodes.Count)
        {
            throw new InputException("each fixed group needs a node, and no node may be fixed twice");
        }
    }

    public override string? Breach(PartitionConstraints rules, Partition partition, Func<int, string> nameOf)
    {
        var merged =
            from anchors in Anchors(rules).GroupBy(anchor => partition[anchor])
            where anchors.Count() > 1
            select (anchors.First(), anchors.Last());
        return PairRule.Misplaced(Links(rules), together: true, partition, nameOf)
            ?? PairRule.Misplaced(merged, together: false, partition, nameOf);
    }

    public override Demands AddTo(Demands demands, PartitionConstraints rules) =>
        demands with { Together = [.. demands.Together, .. Links(rules)], Anchors = [.. Anchors(rules)] };

    public override IEnumerable<string> Clauses(PartitionConstraints rules, Func<int, string> nameOf) =>
        Members(rules).Select(member => $"fix '{nameOf(member.Node)}' in group {member.Group + 1}");

    public override PartitionConstraints Only(PartitionConstraints rules, IReadOnlySet<int> kept) => rules with
    {
        FixedGroups =
        [
            .. Members(rules).Where((_, place) => kept.Contains(place))
                .GroupBy(member => member.Group, member => member.Node).Select(group => group.ToArray()),
        ],
    };

    public override IEnumerable<double> Numbers(PartitionConstraints rules) => rules.FixedGroups
        .OrderBy(group => group.DefaultIfEmpty().Min())
        .SelectMany(group => group.Order().Prepend(group.Count))
        .Prepend(rules.FixedGroups.Count)
        .Select(number => (double)number);

    public override PartitionConstraints Load(PartitionConstraints rules, BinaryReader reader)
    {
        return rules with { FixedGroups = Counted(() => Counted(reader.ReadInt32)) };

        T[] Counted<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
    }

    private static IEnumerable<(int Group, int Node)> Members(PartitionConstraints rules) =>
        rules.FixedGroups.SelectMany((nodes, group) => nodes.Select(node => (group, node)));

    private static IEnumerable<int> Anchors(PartitionConstraints rules) => rules.FixedGroups.Select(group => group[0]);

    private static IEnumerable<(int A, int B)> Links(PartitionConstraints rules) =>
        rules.FixedGroups.SelectMany(group => group.Skip(1).Select(node => (group[0], node)));
}
