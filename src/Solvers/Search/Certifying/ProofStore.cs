using Qmax.Models.Formats;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Certifying;

/// <summary>Keeps the finished parts of a proof on disk, as the text that they have in the certificate.</summary>
/// <param name="scale">Turns raw multipliers into the objective's units.</param>
/// <param name="files">A checkpoint's. Without them, the proof lasts only as long as this store.</param>
internal sealed class ProofStore(double scale, ProofFiles? files = null) : IProofKeeper
{
    private const long ScratchFile = 0;

    private readonly AppendFile _scratch = AppendFile.Scratch(files?.Folder ?? Path.GetTempPath());

    public ProofFiles? Files => files;

    public long Backlog => _scratch.Backlog + (files?.Backlog ?? 0);

    public void Prepare(ProofNode node) => node.PackedRows ??= TreeWriter.Rows(node, scale);

    public void Close(ProofNode node)
    {
        node.Keep(LinesOf(node, Keep));
        Fold(node);
    }

    public void Fold(ProofNode node)
    {
        for (var at = node.Whole is null ? node : node.Parent; at?.Lines is { } lines; at = at.Parent)
        {
            var together = at.Sides?.Together.Whole;
            var apart = at.Sides?.Apart.Whole;
            if (at.Sides is not null && (together is null || apart is null))
            {
                return;
            }

            at.Keep(Join(at, lines, together, apart, Keep));
        }
    }

    /// <summary>The tree as it stands, with its open nodes as leaves. The tree itself is not changed.</summary>
    public KeptTree Snapshot(ProofNode root)
    {
        // Backwards, both sides of a node come just before it.
        var done = new Stack<KeptTree>();
        foreach (var node in root.Preorder().Reverse())
        {
            var together = node.Sides is null ? null : done.Pop();
            var apart = node.Sides is null ? null : done.Pop();
            done.Push(node.Whole ?? Join(node, node.Lines ?? LinesOf(node, KeepForNow), together, apart, KeepForNow));
        }

        return done.Pop();
    }

    /// <summary>A text that stands for a whole tree. No checkpoint is to hold it.</summary>
    public KeptTree Snapshot(byte[] text, double bound)
    {
        var record = new TreeRecord(KeepForNow(text), KeepForNow(" "u8.ToArray()), default, default);
        return new KeptTree(KeepForNow(record.ToBytes()), bound);
    }

    /// <summary>Keeps bytes that no checkpoint is to hold.</summary>
    public Address KeepForNow(byte[] bytes) => new(ScratchFile, _scratch.Append(bytes), bytes.Length);

    /// <summary>Null if the bytes must be read from one of the <see cref="Files"/>.</summary>
    public byte[]? ReadAtHand(Address address) =>
        address.File == ScratchFile ? _scratch.Read(address.Offset, address.Length) : files!.ReadUnwritten(address);

    /// <summary>A node needs its own rows only if its children prove less, or if it fixes pairs.</summary>
    private static KeptTree Join(
        ProofNode node, KeptLines lines, KeptTree? together, KeptTree? apart, Func<byte[], Address> keep)
    {
        if (together is null || apart is null)
        {
            var leaf = new TreeRecord(lines.Rows, lines.Steps, default, default);
            return new KeptTree(keep(leaf.ToBytes()), node.Bound);
        }

        var below = Math.Max(together.Proven, apart.Proven);
        var needsRows = below > node.Bound || lines.HasFixings;
        var record = new TreeRecord(needsRows ? lines.Rows : default, lines.Steps, together.Record, apart.Record);
        var proven = Math.Min(node.Bound, Math.Max(below, node.Excluded));
        return new KeptTree(keep(record.ToBytes()), proven);
    }

    private Address Keep(byte[] bytes) => files?.Append(bytes) ?? KeepForNow(bytes);

    private KeptLines LinesOf(ProofNode node, Func<byte[], Address> keep)
    {
        Prepare(node);
        return new KeptLines(keep(node.PackedRows!), keep(TreeWriter.Steps(node)), node.Fixings.Length > 0);
    }
}
