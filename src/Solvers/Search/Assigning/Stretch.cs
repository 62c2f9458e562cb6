using Qmax.Solvers.Bounds.Assigning;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Checkpoints;

namespace Qmax.Solvers.Search.Assigning;

/// <summary>A subtree that waits.</summary>
/// <param name="Parent">The assignment before its choice.</param>
/// <param name="Choice">What sets it apart from its siblings.</param>
/// <param name="Start">The solution of the parent or of an ancestor; a checkpoint does not hold it.</param>
internal sealed record Subtree(Assignment Parent, Choice Choice, FlowPoint? Start);

/// <summary>
/// Subtrees that follow each other in a certificate, for one thread to search depth first. It holds the text of those
/// that are done.
/// </summary>
internal sealed class Stretch
{
    /// <summary>Text is packed in pieces of this size.</summary>
    private const int PieceBytes = 1 << 18;

    private readonly List<byte[]> _pieces = [];
    private long _packedBytes;

    /// <summary>The next one is last.</summary>
    public List<Subtree> Waiting { get; } = [];

    /// <summary>The highest raw bound among the leaves so far.</summary>
    public double Bound { get; set; } = double.NegativeInfinity;

    public WordWriter Words { get; private set; } = new();

    public IEnumerable<byte[]> Pieces => [.. _pieces, Words.Text.ToArray()];

    public long TextBytes => _packedBytes + Words.Text.Length;

    /// <param name="reader">At what <see cref="Save"/> wrote.</param>
    /// <param name="assign">Makes the assignment of some choices.</param>
    public static Stretch Load(BinaryReader reader, Func<Choice[], Assignment> assign)
    {
        var stretch = new Stretch { Bound = reader.ReadDouble() };
        Array.ForEach(reader.ReadEach(reader.ReadAll<byte>), stretch.Keep);
        var paths = reader.ReadEach(reader.ReadAll<Choice>);
        stretch.Waiting.AddRange(paths.Select(path => new Subtree(assign(path[..^1]), path[^1], Start: null)));
        return stretch;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Bound);
        writer.WriteEach([.. Pieces], piece => writer.WriteAll<byte>(piece));
        writer.WriteEach(Waiting, subtree => writer.WriteAll<Choice>([.. subtree.Parent.Choices, subtree.Choice]));
    }

    public void PackIfDue()
    {
        if (Words.Text.Length >= PieceBytes)
        {
            Keep(Packing.Pack(Words.Take()));
        }
    }

    /// <summary>Gives away the last subtree, which is nearest to the root.</summary>
    public Stretch Split()
    {
        var later = new Stretch { Waiting = { Waiting[0] } };
        Waiting.RemoveAt(0);
        return later;
    }

    /// <summary>Once this stretch is done, goes on with the one that follows it.</summary>
    public void Absorb(Stretch later)
    {
        Keep(Packing.Pack(Words.Text));
        later._pieces.ForEach(Keep);
        Words = later.Words;
        Bound = Math.Max(Bound, later.Bound);
        Waiting.AddRange(later.Waiting);
    }

    private void Keep(byte[] piece)
    {
        if (piece.Length > 0)
        {
            _pieces.Add(piece);
            _packedBytes += piece.Length;
        }
    }
}
