using System.Numerics;
using Qmax.Models.Options;

namespace Qmax.Models.Constraints.Rules;

/// <summary>
/// The weights of the nodes. They forbid nothing, and count as a rule only where another limits them.
/// </summary>
internal sealed class NodeWeightsRule() : Rule("node-weights")
{
    public override bool IsInForce(PartitionConstraints rules) =>
        rules is { NodeWeights: not null, LimitsWeights: true };

    public override IEnumerable<RuleCount> Counts(PartitionConstraints rules) =>
        [new("weightedNodes", "weighted nodes", rules.NodeWeights!.Count)];

    public override string? Breach(PartitionConstraints rules, Partition partition, Func<int, string> nameOf) => null;

    public override Demands AddTo(Demands demands, PartitionConstraints rules) => demands;

    public override IEnumerable<string> Clauses(PartitionConstraints rules, Func<int, string> nameOf) => [];

    public override PartitionConstraints Only(PartitionConstraints rules, IReadOnlySet<int> kept) => rules;

    public override IEnumerable<double> Numbers(PartitionConstraints rules)
    {
        var weights = rules.WholeWeightsOf(rules.NodeWeights!.Count);
        return weights.Values.Select(weights.Shown);
    }

    public override void Save(PartitionConstraints rules, BinaryWriter writer)
    {
        writer.Write(rules.NodeWeights!.Count);
        Numbers(rules).ToList().ForEach(writer.Write);
    }

    public override PartitionConstraints Load(PartitionConstraints rules, BinaryReader reader) =>
        rules with { NodeWeights = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadDouble())] };
}

/// <summary>A rule whose setting is one number, from which limits on each community's weight follow.</summary>
internal abstract class WeightRule(
    string name,
    Func<PartitionConstraints, double?> get,
    Func<PartitionConstraints, double?, PartitionConstraints> set) : Rule(name)
{
    protected Func<PartitionConstraints, double?> Get => get;

    protected Func<PartitionConstraints, double, PartitionConstraints> Set => (rules, number) => set(rules, number);

    public override bool IsInForce(PartitionConstraints rules) => get(rules) is not null;

    public override string? Breach(PartitionConstraints rules, Partition partition, Func<int, string> nameOf)
    {
        var weights = rules.WholeWeightsOf(partition.NodeCount);
        var (least, most) = Limits(rules, weights);
        var sums = weights.Sums(partition);
        var (which, sum) = sums.Min() < least ? ("lightest", sums.Min()) : ("heaviest", sums.Max());
        return sum < least || sum > most
            ? FormattableString.Invariant(
                $"{Keyword} is {get(rules)}, but its {which} community weighs {weights.Shown(sum)}")
            : null;
    }

    /// <summary>Where all nodes weigh the same, the limits are those of sizes.</summary>
    public override Demands AddTo(Demands demands, PartitionConstraints rules)
    {
        var weights = rules.WholeWeightsOf(rules.NodeCount);
        var (least, most) = Limits(rules, weights);
        return weights.Values.AsSpan().ContainsAnyExcept(1)
            ? demands with { Weight = (demands.Weight ?? new(weights.Values, 0, weights.Total)).Within(least, most) }
            : demands with { Size = demands.Size.Within(least, most) };
    }

    public override IEnumerable<string> Clauses(PartitionConstraints rules, Func<int, string> nameOf) =>
        [$"{Keyword} {Quantities.Spell(get(rules)!)}"];

    public override PartitionConstraints Only(PartitionConstraints rules, IReadOnlySet<int> kept) =>
        kept.Count > 0 ? rules : set(rules, null);

    public override IEnumerable<double> Numbers(PartitionConstraints rules) => [Setting(rules)];

    public override void Save(PartitionConstraints rules, BinaryWriter writer) => writer.Write(Setting(rules));

    public override PartitionConstraints Load(PartitionConstraints rules, BinaryReader reader) =>
        set(rules, reader.ReadDouble());

    /// <summary>
    /// The whole numbers from 0 to the total that the rule admits; the least may be just above those.
    /// </summary>
    public (long Least, long Most) Limits(PartitionConstraints rules, WholeWeights weights)
    {
        var (least, most) = Range(rules, weights);
        var roundedUp = (least.Top + least.Bottom - 1) / least.Bottom;
        return (
            (long)BigInteger.Clamp(roundedUp, 0, weights.Total + 1),
            (long)BigInteger.Min(most.Top / most.Bottom, weights.Total));
    }

    /// <summary>The user's number, eased by the <see cref="WholeWeights.Slack"/> of the weights.</summary>
    protected abstract double Setting(PartitionConstraints rules);

    /// <summary>The least and the greatest weight of a community, in units.</summary>
    protected abstract (Rational Least, Rational Most) Range(PartitionConstraints rules, WholeWeights weights);
}

internal sealed class MinWeightRule() : WeightRule(
    "min-weight", rules => rules.MinWeight, (rules, limit) => rules with { MinWeight = limit })
{
    public override OptionSet<PartitionConstraints> Declare(OptionSet<PartitionConstraints> options) =>
        options.Number(Keyword, "Least total node weight of a community", Get, Set).ShownAs("L").AtLeast(0);

    protected override double Setting(PartitionConstraints rules) =>
        Math.Max(0, rules.MinWeight!.Value - (rules.GivenWeights?.Slack ?? 0));

    protected override (Rational Least, Rational Most) Range(PartitionConstraints rules, WholeWeights weights) =>
        (weights.InUnits(Setting(rules)), new(weights.Total, 1));
}

internal sealed class MaxWeightRule() : WeightRule(
    "max-weight", rules => rules.MaxWeight, (rules, limit) => rules with { MaxWeight = limit })
{
    public override OptionSet<PartitionConstraints> Declare(OptionSet<PartitionConstraints> options) =>
        options.Number(Keyword, "Greatest total node weight of a community", Get, Set).ShownAs("U").AtLeast(0);

    protected override double Setting(PartitionConstraints rules) =>
        rules.MaxWeight!.Value + (rules.GivenWeights?.Slack ?? 0);

    protected override (Rational Least, Rational Most) Range(PartitionConstraints rules, WholeWeights weights) =>
        (new(0, 1), weights.InUnits(Setting(rules)));
}

/// <summary>There are exactly K = max-communities, and each weighs from (1 − T) to (1 + T) times total / K.</summary>
internal sealed class BalanceRule() : WeightRule(
    "balance", rules => rules.Balance, (rules, share) => rules with { Balance = share })
{
    public override OptionSet<PartitionConstraints> Declare(OptionSet<PartitionConstraints> options) => options
        .Share(Keyword, "Exactly --max-communities communities, each within this share of their mean weight", Get, Set)
        .ShownAs("T").AtLeast(0);

    public override string? Breach(PartitionConstraints rules, Partition partition, Func<int, string> nameOf) =>
        partition.CommunityCount < rules.MaxCommunities
            ? $"balance is among {rules.MaxCommunities} communities, but it has {partition.CommunityCount}"
            : base.Breach(rules, partition, nameOf);

    public override Demands AddTo(Demands demands, PartitionConstraints rules) =>
        base.AddTo(demands, rules) with { MinCommunities = rules.MinCommunities ?? rules.MaxCommunities };

    /// <summary>It means nothing without the number of communities, whose rule comes earlier.</summary>
    public override PartitionConstraints Only(PartitionConstraints rules, IReadOnlySet<int> kept) =>
        rules.MaxCommunities is null ? rules with { Balance = null } : base.Only(rules, kept);

    protected override double Setting(PartitionConstraints rules) => rules.GivenWeights is { Slack: > 0 } weights
        ? rules.Balance!.Value + (weights.Slack * (rules.MaxCommunities ?? 1) / weights.Shown(weights.Total))
        : rules.Balance!.Value;

    protected override (Rational Least, Rational Most) Range(PartitionConstraints rules, WholeWeights weights)
    {
        var (top, bottom) = Rational.Of(Setting(rules));
        var mean = new Rational(weights.Total, rules.MaxCommunities ?? 1);
        return (mean * new Rational(bottom - top, bottom), mean * new Rational(bottom + top, bottom));
    }
}
