using System.Collections;
using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds;

/// <summary>
/// A first bound under a strong null model, in about the time of reading the links. It packs stars greedily, so that
/// none charges a pair beyond its weight. Then each with k leaves and the multiplier y takes (k − 1) y off the trivial
/// bound.
/// </summary>
internal sealed class StarPacking
{
    private const int MostLeaves = 16;

    /// <summary>A star looks at so many of its centre's links.</summary>
    private const int MostCandidates = 64;

    private const int MarksPerLink = 64;

    private readonly PairWeights _weights;

    /// <summary>For each entry of the links, the attraction that no star has taken.</summary>
    private readonly double[] _left;

    /// <summary>Marks the repelling pairs that a star has, by a hash. A shared mark only wastes a pair.</summary>
    private readonly BitArray _taken;
    private readonly List<RowTerm> _terms = [];
    private readonly List<int> _entries = [];

    public StarPacking(PairWeights weights, CancellationToken token)
    {
        var links = weights.Links;
        _weights = weights;
        _taken = new BitArray((int)Math.Clamp((long)MarksPerLink * links.EntryCount, 1, int.MaxValue));
        _left = new double[links.EntryCount];
        Grid = Math.ScaleB(1, Math.ILogB(links.Values.Append(weights.Unit()).Max()) - 30);
        for (var node = 0; node < weights.NodeCount; node++)
        {
            for (var at = links.Offsets[node]; at < links.Offsets[node + 1]; at++)
            {
                _left[at] = ToGrid(links.ValueAt(at) - weights.Null(node, links.Columns[at]));
            }
        }

        // Long stars gain most for each link.
        var centres = Enumerable.Range(0, weights.NodeCount).OrderByDescending(node => links.ColumnsOf(node).Length);
        foreach (var centre in centres.TakeWhile(_ => !token.IsCancellationRequested))
        {
            for (var first = links.Offsets[centre]; first < links.Offsets[centre + 1];)
            {
                first += _left[first] > 0 && TryStar(centre, first) ? 0 : 1;
            }
        }
    }

    public InequalityList Rows { get; } = new();

    /// <summary>The multipliers are whole multiples of this power of two.</summary>
    public double Grid { get; }

    /// <summary>What the stars take off the trivial bound.</summary>
    public double Gain { get; private set; }

    public long Work { get; private set; }

    private double ToGrid(double amount) => Math.Floor(amount / Grid) * Grid;

    private int MarkOf(int a, int b) =>
        (int)Math.BigMul((ulong)(new RowTerm(a, 1).Hash * new RowTerm(b, 1).Hash), (ulong)_taken.Length, out _);

    private bool TryStar(int centre, int first)
    {
        var links = _weights.Links;
        _terms.Clear();
        _entries.Clear();
        _terms.Add(new RowTerm(centre, -1));
        var y = double.PositiveInfinity;
        var end = Math.Min(first + MostCandidates, links.Offsets[centre + 1]);
        for (var at = first; at < end && _entries.Count < MostLeaves; at++)
        {
            if (_left[at] > 0 && Room(links.Columns[at]) is > 0 and var room)
            {
                y = Math.Min(y, Math.Min(room, _left[at]));
                _terms.Add(new RowTerm(links.Columns[at], 1));
                _entries.Add(at);
            }
        }

        if (_entries.Count < 2)
        {
            return false;
        }

        foreach (var (place, at) in _entries.Index())
        {
            var leaf = links.Columns[at];
            _left[links.Offsets[leaf] + links.ColumnsOf(leaf).BinarySearch(centre)] = _left[at] -= y;
            for (var earlier = 0; earlier < place; earlier++)
            {
                _taken[MarkOf(leaf, links.Columns[_entries[earlier]])] = true;
            }
        }

        Rows.Add(Family.Cut, CollectionsMarshal.AsSpan(_terms), y);
        Gain += (_entries.Count - 1) * y;
        return true;
    }

    /// <summary>The least repulsion that is free between a node and the leaves so far.</summary>
    private double Room(int node)
    {
        var room = double.PositiveInfinity;
        for (var at = 1; at < _terms.Count && room > 0; at++)
        {
            var leaf = _terms[at].Node;
            var repulsion = -_weights[leaf, node];
            room = repulsion > 0 && !_taken[MarkOf(leaf, node)] ? Math.Min(room, ToGrid(repulsion)) : 0;
            Work += 20;
        }

        return room;
    }
}
