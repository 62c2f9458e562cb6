using Qmax.Models.Options;

namespace Qmax.Models.Constraints.Rules;

/// <summary>Any two nodes of a community are joined by a path within it, in the <see cref="Adjacency"/>.</summary>
internal sealed class ConnectedRule() : Rule("connected")
{
    public override bool IsInForce(PartitionConstraints rules) => rules.Connected;

    public override OptionSet<PartitionConstraints> Declare(OptionSet<PartitionConstraints> options) => options.Flag(
        Keyword,
        "Each community is connected by positive edges",
        rules => rules.Connected,
        rules => rules with { Connected = true });

    public override string? Breach(PartitionConstraints rules, Partition partition, Func<int, string> nameOf)
    {
        var pieces = AdjacencyOf(rules).Pieces(partition.Membership, out var count);
        if (count == partition.CommunityCount)
        {
            return null;
        }

        var firsts = Array.ConvertAll(partition.Communities(), members => members[0]);
        var stray = Enumerable.Range(0, pieces.Length).First(node => pieces[node] != pieces[firsts[partition[node]]]);
        return $"no path joins '{nameOf(firsts[partition[stray]])}' and '{nameOf(stray)}' within their community";
    }

    public override Demands AddTo(Demands demands, PartitionConstraints rules) =>
        demands with { Adjacency = AdjacencyOf(rules) };

    public override IEnumerable<string> Clauses(PartitionConstraints rules, Func<int, string> nameOf) => [Keyword];

    public override PartitionConstraints Only(PartitionConstraints rules, IReadOnlySet<int> kept) =>
        rules with { Connected = kept.Count > 0 };

    public override IEnumerable<double> Numbers(PartitionConstraints rules) => [];

    /// <summary>A task of a distributed proof has no graph from which to take the adjacency.</summary>
    public override void Save(PartitionConstraints rules, BinaryWriter writer)
    {
        var adjacency = AdjacencyOf(rules);
        writer.Write(adjacency.Offsets.Length);
        Array.ForEach([.. adjacency.Offsets, .. adjacency.Columns.AsSpan(0, adjacency.EntryCount)], writer.Write);
    }

    public override PartitionConstraints Load(PartitionConstraints rules, BinaryReader reader)
    {
        var offsets = Read(reader.ReadInt32());
        return rules with { Connected = true, Adjacency = new SparseMatrix(offsets, Read(offsets[^1]), null) };

        int[] Read(int count) => [.. Enumerable.Range(0, count).Select(_ => reader.ReadInt32())];
    }

    private static SparseMatrix AdjacencyOf(PartitionConstraints rules) => rules.Adjacency
        ?? throw new InputException("whether a community is connected depends on the graph: ask Problem.Constraints");
}
