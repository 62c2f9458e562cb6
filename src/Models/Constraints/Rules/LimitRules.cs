using Qmax.Models.Options;

namespace Qmax.Models.Constraints.Rules;

/// <summary>A rule whose setting is one whole number. Files hold 0 where it is not in force.</summary>
internal abstract class LimitRule(
    string name,
    string help,
    Func<PartitionConstraints, int?> get,
    Func<PartitionConstraints, int?, PartitionConstraints> set) : Rule(name)
{
    public override bool IsInForce(PartitionConstraints rules) => get(rules) is not null;

    public override OptionSet<PartitionConstraints> Declare(OptionSet<PartitionConstraints> options) =>
        options.Whole(Keyword, help, rules => get(rules), (rules, limit) => set(rules, limit)).AtLeast(1);

    public override string? Breach(PartitionConstraints rules, Partition partition, Func<int, string> nameOf) =>
        get(rules) is { } limit && Beyond(limit, partition) is { } found ? $"{Keyword} is {limit}, but {found}" : null;

    public override IEnumerable<string> Clauses(PartitionConstraints rules, Func<int, string> nameOf) =>
        [$"{Keyword} {get(rules)}"];

    public override PartitionConstraints Only(PartitionConstraints rules, IReadOnlySet<int> kept) =>
        kept.Count > 0 ? rules : set(rules, null);

    public override IEnumerable<double> Numbers(PartitionConstraints rules) => [get(rules) ?? 0];

    public override PartitionConstraints Load(PartitionConstraints rules, BinaryReader reader) =>
        reader.ReadInt32() is > 0 and var limit ? set(rules, limit) : rules;

    /// <summary>What lies beyond the limit; null if nothing does.</summary>
    protected abstract string? Beyond(int limit, Partition partition);
}

internal sealed class MinCommunitiesRule() : LimitRule(
    "min-communities",
    "At least this many communities; with as many at most, exactly so many",
    rules => rules.MinCommunities,
    (rules, limit) => rules with { MinCommunities = limit })
{
    public override Demands AddTo(Demands demands, PartitionConstraints rules) =>
        demands with { MinCommunities = rules.MinCommunities };

    protected override string? Beyond(int limit, Partition partition) =>
        partition.CommunityCount < limit ? $"it has {partition.CommunityCount}" : null;
}

internal sealed class MaxCommunitiesRule() : LimitRule(
    "max-communities",
    "At most this many communities",
    rules => rules.MaxCommunities,
    (rules, limit) => rules with { MaxCommunities = limit })
{
    public override Demands AddTo(Demands demands, PartitionConstraints rules) =>
        demands with { MaxCommunities = rules.MaxCommunities };

    protected override string? Beyond(int limit, Partition partition) =>
        partition.CommunityCount > limit ? $"it has {partition.CommunityCount}" : null;
}

internal sealed class MinSizeRule() : LimitRule(
    "min-size", "Least size of a community", rules => rules.MinSize, (rules, limit) => rules with { MinSize = limit })
{
    public override Demands AddTo(Demands demands, PartitionConstraints rules) =>
        demands with { Size = demands.Size.Within(rules.MinSize!.Value, int.MaxValue) };

    protected override string? Beyond(int limit, Partition partition) =>
        partition.Sizes.Any(size => size < limit) ? $"its smallest community has {partition.Sizes.Min()}" : null;
}

internal sealed class MaxSizeRule() : LimitRule(
    "max-size",
    "Greatest size of a community",
    rules => rules.MaxSize,
    (rules, limit) => rules with { MaxSize = limit })
{
    public override Demands AddTo(Demands demands, PartitionConstraints rules) =>
        demands with { Size = demands.Size.Within(1, rules.MaxSize!.Value) };

    protected override string? Beyond(int limit, Partition partition) =>
        partition.Sizes.Any(size => size > limit) ? $"its largest community has {partition.Sizes.Max()}" : null;
}
