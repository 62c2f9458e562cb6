using Qmax.Models.Options;

namespace Qmax.Models.Constraints.Rules;

/// <summary>
/// All that Qmax knows of one kind of rule. Its setting is a property of <see cref="PartitionConstraints"/>. The
/// checker states each rule a second time, so that one mistake cannot fool both.
/// </summary>
/// <param name="keyword">What starts its line in a certificate.</param>
internal abstract class Rule(string keyword)
{
    public static IReadOnlyList<Rule> All { get; } =
    [
        new MustLinkRule(),
        new CannotLinkRule(),
        new FixedGroupsRule(),
        new MinCommunitiesRule(),
        new MaxCommunitiesRule(),
        new MinSizeRule(),
        new MaxSizeRule(),
        new NodeWeightsRule(),
        new MinWeightRule(),
        new MaxWeightRule(),
        new BalanceRule(),
        new ConnectedRule(),
    ];

    public string Keyword => keyword;

    public abstract bool IsInForce(PartitionConstraints rules);

    /// <summary>Adds its option, unless its setting comes from a file.</summary>
    public virtual OptionSet<PartitionConstraints> Declare(OptionSet<PartitionConstraints> options) => options;

    /// <summary>What a result says of the setting, where no option shows it.</summary>
    public virtual IEnumerable<RuleCount> Counts(PartitionConstraints rules) => [];

    /// <summary>Checks what the range of an option cannot.</summary>
    /// <exception cref="InputException">The setting does not fit a graph of so many nodes.</exception>
    public virtual void Validate(PartitionConstraints rules, int nodeCount)
    {
    }

    /// <summary>The first way in which the partition breaks the rule, in words; null if it obeys.</summary>
    public abstract string? Breach(PartitionConstraints rules, Partition partition, Func<int, string> nameOf);

    /// <summary>Tells heuristics, formulations and bounds of the rule.</summary>
    public abstract Demands AddTo(Demands demands, PartitionConstraints rules);

    /// <summary>The text of each <see cref="Clause"/> of a rule in force.</summary>
    public abstract IEnumerable<string> Clauses(PartitionConstraints rules, Func<int, string> nameOf);

    /// <summary>The rules with only those clauses of this one whose places are kept.</summary>
    public abstract PartitionConstraints Only(PartitionConstraints rules, IReadOnlySet<int> kept);

    /// <summary>The rest of its line in a certificate. Equal settings give equal numbers, in whatever order.</summary>
    public abstract IEnumerable<double> Numbers(PartitionConstraints rules);

    /// <summary>Writes the setting into a checkpoint. By default its numbers are whole.</summary>
    public virtual void Save(PartitionConstraints rules, BinaryWriter writer)
    {
        foreach (var number in Numbers(rules))
        {
            writer.Write((int)number);
        }
    }

    /// <summary>The rules with the setting that <see cref="Save"/> wrote.</summary>
    public abstract PartitionConstraints Load(PartitionConstraints rules, BinaryReader reader);

    protected static void ValidateNodes(IEnumerable<int> nodes, int nodeCount)
    {
        if (nodes.Any(node => (uint)node >= nodeCount))
        {
            throw new InputException($"a constraint names a node outside 0 to {nodeCount - 1}");
        }
    }
}

/// <summary>A figure that describes a rule, with its key in JSON and its label in text.</summary>
internal sealed record RuleCount(string Key, string Label, int Count)
{
    public override string ToString() => $"{Label} {Count}";
}
