using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>
/// Finds long stars Σ x_vi − Σ x_ij ≤ 1 around a centre v, greedily, until each of its links with x above zero has been
/// in one.
/// </summary>
internal sealed class StarSearch(Searcher searcher) : RowSearch
{
    private const int MostAttempts = 16;

    /// <summary>The share by which noise may lower a link's claim to go first.</summary>
    private const float Noise = 0.3f;

    /// <summary>The share of that claim that is left after each star.</summary>
    private const float Damp = 0.5f;

    private readonly Support _support = searcher.Support;
    private readonly int[] _placeOf = [.. Enumerable.Repeat(-1, searcher.Support.NodeCount)];
    private readonly List<RowTerm> _terms = [];
    private readonly List<int> _chosen = [];

    /// <summary>The pairs among the candidates, with places for nodes. They are listed on first use.</summary>
    private readonly List<Partner> _pairs = [];
    private Leaf[] _leaves = [];
    private float[] _pull = [];
    private float[] _keys = [];
    private int[] _order = [];
    private int _count;
    private long _work;

    public override long Around(int centre)
    {
        _work = 10;
        var sum = Focus(centre);
        for (var attempt = 0; attempt < MostAttempts && sum > 1 + searcher.Found.LeastViolation; attempt++)
        {
            if (!Sort())
            {
                break;
            }

            Grow(centre);
        }

        foreach (ref var leaf in _leaves.AsSpan(0, _count))
        {
            _placeOf[leaf.Node] = -1;
        }

        return _work;
    }

    /// <summary>Lists the candidates, and returns the sum of their x.</summary>
    private float Focus(int centre)
    {
        var partners = _support.Of(centre);
        Buffers.Reserve(ref _leaves, partners.Length);
        Buffers.Reserve(ref _pull, partners.Length);
        Buffers.Reserve(ref _keys, partners.Length);
        Buffers.Reserve(ref _order, partners.Length);
        _pairs.Clear();
        _count = 0;
        var sum = 0f;
        foreach (var (node, x) in _support.Attracting(centre))
        {
            _placeOf[node] = _count;
            _leaves[_count++] = new Leaf { Node = node, X = x, FirstPair = -1, Want = x };
            sum += x;
        }

        _work += 4 * _count;
        return sum;
    }

    /// <summary>Puts a link that no star has had first, and the others by their x. False if none is left.</summary>
    private bool Sort()
    {
        var first = -1;
        for (var place = 0; place < _count; place++)
        {
            ref var leaf = ref _leaves[place];
            _keys[place] = -leaf.Want * (1 - (Noise * (float)searcher.Rng.NextDouble()));
            _order[place] = place;
            var isNew = leaf.Want == leaf.X;
            first = isNew && (first < 0 || _keys[place] < _keys[first]) ? place : first;
        }

        if (first >= 0)
        {
            _keys[first] = float.MinValue;
            _keys.AsSpan(0, _count).Sort(_order.AsSpan(0, _count));
        }

        _work += 30 * _count;
        return first >= 0;
    }

    private void Grow(int centre)
    {
        _pull.AsSpan(0, _count).Clear();
        _chosen.Clear();
        _leaves[_order[0]].Want *= Damp;

        // Leaves that cost little go first.
        foreach (var share in (ReadOnlySpan<float>)[0.3f, 0.9f])
        {
            foreach (var place in _order.AsSpan(0, _count))
            {
                if (_pull[place] < share * _leaves[place].X && _chosen.Count < searcher.Plan.MostLeaves)
                {
                    Choose(place);
                }
            }
        }

        Report(centre);
    }

    private void Choose(int place)
    {
        _chosen.Add(place);
        _pull[place] = float.PositiveInfinity;
        foreach (var (other, x) in PairsOf(place))
        {
            _pull[other] += x;
        }
    }

    private void Report(int centre)
    {
        _terms.Clear();
        _terms.Add(new RowTerm(centre, -1));
        var violation = -1f;
        var entries = _chosen.Count;
        foreach (var place in _chosen)
        {
            _terms.Add(new RowTerm(_leaves[place].Node, 1));
            violation += _leaves[place].X;
            foreach (var (other, x) in PairsOf(place))
            {
                var isInside = other < place && float.IsInfinity(_pull[other]);
                violation -= isInside ? x : 0;
                entries += isInside ? 1 : 0;
            }
        }

        if (violation > searcher.Found.LeastViolation)
        {
            searcher.Found.Add(Family.Cut, CollectionsMarshal.AsSpan(_terms), violation, entries);
            foreach (var place in _chosen)
            {
                _leaves[place].Want *= Damp;
            }
        }
    }

    private ReadOnlySpan<Partner> PairsOf(int place)
    {
        ref var leaf = ref _leaves[place];
        if (leaf.FirstPair < 0)
        {
            leaf.FirstPair = _pairs.Count;
            var partners = _support.Of(leaf.Node);
            foreach (var (node, x) in partners)
            {
                if (_placeOf[node] >= 0)
                {
                    _pairs.Add(new Partner(_placeOf[node], x));
                }
            }

            leaf.EndOfPairs = _pairs.Count;
            _work += 20 + (2 * partners.Length);
        }

        _work += 5 + leaf.EndOfPairs - leaf.FirstPair;
        return CollectionsMarshal.AsSpan(_pairs)[leaf.FirstPair..leaf.EndOfPairs];
    }

    /// <summary>A node that the centre attracts.</summary>
    private struct Leaf
    {
        public int Node;
        public float X;

        /// <summary>Its x, lowered for each star that has it.</summary>
        public float Want;
        public int FirstPair;
        public int EndOfPairs;
    }
}
