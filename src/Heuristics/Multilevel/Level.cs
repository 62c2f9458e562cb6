using System.Runtime.CompilerServices;

namespace Qmax.Heuristics.Multilevel;

/// <summary>
/// <see cref="PairWeights"/> in buffers that are filled again and again: a contracted graph, or a region of one.
/// Rows are unsorted, and may have gaps between them so that threads can write them side by side.
/// </summary>
internal sealed class Level(int rank, bool nullOnlyRepels)
{
    /// <summary>Arrays over more nodes or labels than this outgrow the inner caches.</summary>
    public const int CachedNodes = 30_000;

    private int[] _starts = [];
    private int[] _ends = [];
    private int[] _columns = [];
    private double[] _values = [];
    private double[] _mass = [];
    private double[] _field = [];

    public int Rank => rank;

    public bool NullOnlyRepels => nullOnlyRepels;

    public int Size { get; private set; }

    public int EntryCount { get; set; }

    public int[] Starts => _starts;

    public int[] Ends => _ends;

    public int[] Columns => _columns;

    public double[] Values => _values;

    public double[] Mass => _mass;

    public double[] Field => _field;

    /// <summary>Whether order and prefetching matter.</summary>
    public bool IsLarge => Size > CachedNodes;

    /// <summary>The work of one pass.</summary>
    public long Extent => (long)Size + EntryCount;

    /// <summary>Shares the arrays of the weights, so it must never be refilled.</summary>
    public static Level Of(PairWeights weights) => new(weights.Rank, weights.NullOnlyRepels)
    {
        Size = weights.NodeCount,
        EntryCount = weights.Links.EntryCount,
        _starts = weights.Links.Offsets,
        _ends = weights.Links.Offsets[1..],
        _columns = weights.Links.Columns,
        _values = weights.Links.Values,
        _mass = weights.Mass,
        _field = weights.Field,
    };

    /// <summary>An empty level for the same null model.</summary>
    public Level Blank() => new(rank, nullOnlyRepels);

    /// <summary>Vets labels from outside, since the kernels index without checks.</summary>
    public void Check(ReadOnlySpan<int> labels)
    {
        if (labels.Length != Size || labels.ContainsAnyExceptInRange(0, Size - 1))
        {
            throw new ArgumentException("each node needs a label below the node count", nameof(labels));
        }
    }

    /// <summary>Makes room for new content, with masses and fields at 0.</summary>
    public void Reset(int size, int entries)
    {
        Size = size;
        Kernel.Reserve(ref _starts, size);
        Kernel.Reserve(ref _ends, size);
        Kernel.Reserve(ref _columns, entries);
        Kernel.Reserve(ref _values, entries);
        Kernel.Reserve(ref _mass, size * rank);
        Kernel.Reserve(ref _field, size * rank);
        Array.Clear(_mass, 0, size * rank);
        Array.Clear(_field, 0, size * rank);
    }

    /// <summary>Becomes the pairs among <paramref name="nodes"/>. <paramref name="localOf"/> is scratch that holds -1 before and after.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Induce(Level whole, ReadOnlySpan<int> nodes, int[] localOf)
    {
        var entries = 0;
        for (var local = 0; local < nodes.Length; local++)
        {
            localOf[nodes[local]] = local;
            entries += whole._ends[nodes[local]] - whole._starts[nodes[local]];
        }

        Reset(nodes.Length, entries);
        var (columns, values, kept) = (_columns, _values, 0);
        for (var local = 0; local < nodes.Length; local++)
        {
            var node = nodes[local];
            for (var term = 0; term < rank; term++)
            {
                _mass[(local * rank) + term] = whole._mass[(node * rank) + term];
                _field[(local * rank) + term] = whole._field[(node * rank) + term];
            }

            _starts[local] = kept;
            for (int at = whole._starts[node], end = whole._ends[node]; at < end; at++)
            {
                var other = localOf[whole._columns[at]];
                columns[kept] = other;
                values[kept] = whole._values[at];
                kept += other >= 0 ? 1 : 0;
            }

            _ends[local] = kept;
        }

        EntryCount = kept;
        foreach (var node in nodes)
        {
            localOf[node] = -1;
        }
    }
}
