namespace Qmax.Models.Constraints.Rules;

/// <summary>A rule whose setting is a list of pairs, each of which must be together, or each apart.</summary>
internal abstract class PairRule(
    string name,
    string jsonKey,
    bool together,
    Func<PartitionConstraints, IReadOnlyList<(int A, int B)>> get,
    Func<PartitionConstraints, (int A, int B)[], PartitionConstraints> set) : Rule(name)
{
    /// <summary>The first pair that is not placed as it must be, in words.</summary>
    public static string? Misplaced(
        IEnumerable<(int A, int B)> pairs, bool together, Partition partition, Func<int, string> nameOf) => pairs
        .Where(pair => (partition[pair.A] == partition[pair.B]) != together)
        .Select(pair => $"'{nameOf(pair.A)}' and '{nameOf(pair.B)}' must be {(together ? "together" : "apart")}")
        .FirstOrDefault();

    public override bool IsInForce(PartitionConstraints rules) => get(rules).Count > 0;

    public override IEnumerable<RuleCount> Counts(PartitionConstraints rules) =>
        [new(jsonKey, $"{Keyword} pairs", get(rules).Count)];

    public override void Validate(PartitionConstraints rules, int nodeCount) =>
        ValidateNodes(Ends(get(rules)), nodeCount);

    public override string? Breach(PartitionConstraints rules, Partition partition, Func<int, string> nameOf) =>
        Misplaced(get(rules), together, partition, nameOf);

    public override Demands AddTo(Demands demands, PartitionConstraints rules) => together
        ? demands with { Together = [.. demands.Together, .. get(rules)] }
        : demands with { Apart = [.. demands.Apart, .. get(rules)] };

    public override IEnumerable<string> Clauses(PartitionConstraints rules, Func<int, string> nameOf) =>
        get(rules).Select(pair => $"{Keyword} '{nameOf(pair.A)}' '{nameOf(pair.B)}'");

    public override PartitionConstraints Only(PartitionConstraints rules, IReadOnlySet<int> kept) =>
        set(rules, [.. get(rules).Where((_, place) => kept.Contains(place))]);

    public override IEnumerable<double> Numbers(PartitionConstraints rules)
    {
        var pairs = InOrder(rules);
        return [pairs.Count, .. Ends(pairs)];
    }

    /// <summary>A checkpoint counts the ends, where a certificate counts the pairs.</summary>
    public override void Save(PartitionConstraints rules, BinaryWriter writer)
    {
        var ends = Ends(InOrder(rules)).ToList();
        writer.Write(ends.Count);
        ends.ForEach(writer.Write);
    }

    public override PartitionConstraints Load(PartitionConstraints rules, BinaryReader reader)
    {
        var pairs = Enumerable.Range(0, reader.ReadInt32() / 2).Select(_ => (reader.ReadInt32(), reader.ReadInt32()));
        return set(rules, [.. pairs]);
    }

    private static IEnumerable<int> Ends(IEnumerable<(int A, int B)> pairs) =>
        pairs.SelectMany(pair => new[] { pair.A, pair.B });

    private List<(int A, int B)> InOrder(PartitionConstraints rules) =>
        [.. get(rules).Select(pair => (Math.Min(pair.A, pair.B), Math.Max(pair.A, pair.B))).Distinct().Order()];
}

internal sealed class MustLinkRule() : PairRule(
    "must-link",
    "mustLink",
    together: true,
    rules => rules.MustLink,
    (rules, pairs) => rules with { MustLink = pairs });

internal sealed class CannotLinkRule() : PairRule(
    "cannot-link",
    "cannotLink",
    together: false,
    rules => rules.CannotLink,
    (rules, pairs) => rules with { CannotLink = pairs });
