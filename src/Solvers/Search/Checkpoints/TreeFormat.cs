using Qmax.Models.Formats;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Checkpoints;

/// <summary>How a checkpoint holds a tree: the open nodes with their ancestors, depth first.</summary>
internal static class TreeFormat
{
    private enum Tag : byte
    {
        /// <summary>A finished subtree, which is in the proof's files.</summary>
        Whole,

        /// <summary>Its two sides follow.</summary>
        Branched,

        Open,
        Lent,
    }

    public static void WriteTree(this BinaryWriter writer, TreeState tree)
    {
        writer.WriteTally(tree.Tally);
        var origins = new Dictionary<INodeOrigin, int>();
        foreach (var node in tree.Open)
        {
            origins.TryAdd(node.Origin, origins.Count);
        }

        writer.WriteEach([.. origins.Keys.OrderBy(origin => origins[origin])], writer.WriteOrigin);
        var lent = new Dictionary<ProofNode, (long Share, int Index)>();
        writer.WriteEach(tree.Loans, loan =>
        {
            writer.Write(loan.Key);
            writer.Write(loan.Value.Roots.Length);
            writer.Write(loan.Value.Bound);
            foreach (var (index, root) in loan.Value.Roots.Index())
            {
                lent[root] = (loan.Key, index);
            }
        });

        var open = tree.Open.ToDictionary(node => node.Proof);
        writer.Write(tree.Roots.Length);
        foreach (var node in tree.Roots.SelectMany(root => root.Preorder()))
        {
            if (open.TryGetValue(node, out var paused))
            {
                writer.Write((byte)Tag.Open);
                writer.Write(origins[paused.Origin]);
                writer.WriteOpenNode(paused);
            }
            else if (lent.TryGetValue(node, out var place))
            {
                writer.Write((byte)Tag.Lent);
                writer.Write(place.Share);
                writer.Write(place.Index);
            }
            else
            {
                writer.WriteDoneNode(node);
            }
        }
    }

    /// <param name="reader">The file.</param>
    /// <param name="scratch">Takes what the open nodes start from.</param>
    /// <param name="roots">The places that the subtrees are read into; null for new ones.</param>
    public static TreeState ReadTree(this BinaryReader reader, AppendFile scratch, ProofNode[]? roots = null)
    {
        var tally = reader.ReadTally();
        var origins = reader.ReadEach(() => reader.ReadOrigin(scratch));
        var loans = reader
            .ReadEach(() => (reader.ReadInt64(), new Loan(new ProofNode[reader.ReadInt32()], reader.ReadDouble())))
            .ToDictionary();

        var rootCount = reader.ReadInt32();
        roots ??= [.. Enumerable.Range(0, rootCount).Select(_ => new ProofNode())];
        if (roots.Length != rootCount)
        {
            throw new InvalidDataException("a share does not fit its place in the tree");
        }

        List<PausedNode> open = [];
        var pending = new Stack<ProofNode>(Enumerable.Reverse(roots));
        while (pending.TryPop(out var node))
        {
            var tag = (Tag)reader.ReadByte();
            if (tag == Tag.Open)
            {
                open.Add(reader.ReadOpenNode(node, origins[reader.ReadInt32()]));
            }
            else if (tag == Tag.Lent)
            {
                loans[reader.ReadInt64()].Roots[reader.ReadInt32()] = node;
            }
            else if (tag == Tag.Whole)
            {
                node.Keep(new KeptTree(reader.ReadStruct<Address>(), reader.ReadDouble()));
                reader.SkipUnused(1);
            }
            else
            {
                reader.ReadBranchedNode(node);
                pending.Push(node.Sides!.Value.Apart);
                pending.Push(node.Sides.Value.Together);
            }
        }

        return new TreeState(roots, open, loans, tally);
    }

    private static void WriteDoneNode(this BinaryWriter writer, ProofNode node)
    {
        if (node.Whole is { } whole)
        {
            writer.Write((byte)Tag.Whole);
            writer.WriteStruct(whole.Record);
            writer.Write(whole.Proven);
            return;
        }

        var lines = node.Lines!;
        writer.Write((byte)Tag.Branched);
        writer.WriteStruct(lines.Rows);
        writer.WriteStruct(lines.Steps);
        writer.Write(lines.HasFixings);
        writer.Write(node.Bound);
        writer.Write(node.Excluded);
    }

    private static void ReadBranchedNode(this BinaryReader reader, ProofNode node)
    {
        var rows = reader.ReadStruct<Address>();
        var steps = reader.ReadStruct<Address>();
        reader.SkipUnused(2);
        node.Keep(new KeptLines(rows, steps, reader.ReadBoolean()));
        node.Bound = reader.ReadDouble();
        node.Excluded = reader.ReadDouble();
        node.Split(new ProofNode(), new ProofNode());
    }

    /// <summary>Version 1 has numbers in these places that nothing needs.</summary>
    private static void SkipUnused(this BinaryReader reader, int count) =>
        reader.ReadBytes(reader.Version() == 1 ? count * sizeof(int) : 0);

    private static void WriteTally(this BinaryWriter writer, TreeTally tally)
    {
        writer.Write(tally.Work);
        writer.Write(tally.RoundingWork);
        writer.Write(tally.Branchings);
        writer.Write(tally.DoneNodes);
        writer.Write(tally.ClosedBound);
        writer.Write(tally.ParentBytes);
        writer.WriteAll<double>([.. tally.RecentDrops]);
    }

    private static TreeTally ReadTally(this BinaryReader reader) => new()
    {
        Work = reader.ReadInt64(),
        RoundingWork = reader.ReadInt64(),
        Branchings = reader.ReadInt64(),
        DoneNodes = reader.ReadInt64(),
        ClosedBound = reader.ReadDouble(),
        ParentBytes = reader.ReadInt64(),
        RecentDrops = new(reader.ReadAll<double>()),
    };
}
