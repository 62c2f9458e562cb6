using System.Numerics;
using System.Runtime.CompilerServices;

namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// Sends flow along subtrees of a ball. A tree that joins k groups earns k − 1 for each unit, and pays for its links and for all
/// pairs of its groups. Trees are grown greedily with noise, and each gets the flow at which it stops paying.
/// </summary>
internal sealed unsafe class TreePacker
{
    private const int MostLeaves = 256;
    private const int TriesPerLeaf = 8;
    private const double Overrelaxation = 1.5;

    /// <summary>A visit ends when failures are this far ahead; a success makes up for four.</summary>
    private const int Patience = 12;

    /// <summary>Pairs are many and each is met seldom, so their prices are flatter than those of links.</summary>
    private const double PairSteepness = 0.5;

    /// <summary>The most that one step adds to a price's logarithm.</summary>
    private const double LargestRise = 4;

    /// <summary>A leaf joins a tree only if it gains this much divided by the steepness.</summary>
    private const double LeastGain = 1;

    private const int LeafBits = 10;
    private const int NoiseOffsets = 4096;
    private const int MemberLimit = 16;

    private readonly Network _network;
    private readonly Demands _demands;
    private readonly Ball _ball;
    private readonly int _stride;
    private readonly float[] _pairPrices;
    private readonly bool[] _fetched;
    private readonly float[] _nearness;
    private readonly float[] _gain;
    private readonly float[] _noise;
    private readonly int[] _members = new int[MemberLimit];
    private readonly double[] _pairStiffness = new double[MemberLimit * MemberLimit / 2];
    private int[] _tree = [];
    private int _memberCount;
    private int _treeSize;
    private int _width;
    private int _mark;
    private long _work;

    public TreePacker(Network network, GroupTrees trees, Demands demands, bool[] deadEnds)
    {
        (_network, _demands) = (network, demands);
        var leaves = Math.Min(MostLeaves, network.OpenCount);
        _ball = new Ball(network, trees, deadEnds, leaves);
        _stride = Padded(leaves) + Vector<float>.Count;
        (_pairPrices, _fetched, _nearness, _gain) = (new float[leaves * _stride], new bool[leaves], new float[_stride], new float[_stride]);
        var rng = new Rng(0);
        _noise = [.. Enumerable.Range(0, NoiseOffsets + _stride).Select(_ => (float)Math.Pow(rng.NextDouble(), 0.25))];
    }

    /// <summary>Fills the shipment with flow around a centre. The result depends on the shared state and the generator alone.</summary>
    public void Visit(int center, Rng rng, Shipment shipment)
    {
        shipment.Clear();
        _work = 300 + _ball.Grow(center, rng);
        var leaves = _ball.LeafCount;
        (_width, _mark) = (Padded(leaves), 0);
        _tree = _tree.Length < _ball.LinkCount ? new int[2 * _ball.LinkCount] : _tree;
        Array.Clear(_fetched);
        Array.Fill(_nearness, -1);
        _ball.Nearness.AsSpan(0, leaves).CopyTo(_nearness);
        for (var (failures, tries) = (0, 0); leaves > 1 && failures < Patience && tries < TriesPerLeaf * leaves; tries++)
        {
            GrowTree(rng);
            failures = _memberCount > 1 && Ship(shipment) ? Math.Max(0, failures - 4) : failures + 1;
        }

        foreach (ref var link in _ball.Links)
        {
            if (link.Flow > 0)
            {
                (link.Arc < 0 ? shipment.Entries : shipment.Arcs).Add((link.Arc < 0 ? link.Node : link.Arc, link.Flow));
            }
        }

        shipment.Work = _work;
    }

    private static int Padded(int count) => (count + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <summary>The array has a vector of slack behind the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToRange(float[] values, int first, int count, float amount)
    {
        if (count == 1)
        {
            values[first] += amount;
            return;
        }

        for (; count > 0; first += Vector<float>.Count, count -= Vector<float>.Count)
        {
            var inside = Vector.AsVectorSingle(Vector.LessThan(Vector<int>.Indices, new Vector<int>(count)));
            (Vector.LoadUnsafe(ref values[first]) + (inside & new Vector<float>(amount))).StoreUnsafe(ref values[first]);
        }
    }

    private void GrowTree(Rng rng)
    {
        var links = _ball.Links;
        _nearness.AsSpan(0, _width).CopyTo(_gain);
        (_memberCount, _treeSize) = (0, 0);
        links[0].Mark = ++_mark;
        var (leaf, rival) = (rng.Next(_ball.LeafCount), rng.Next(_ball.LeafCount));
        leaf = _nearness[rival] > _nearness[leaf] ? rival : leaf;
        do
        {
            // A link that the tree has is free for the other leaves behind it.
            _members[_memberCount++] = leaf;
            for (var at = _ball.Leaves[leaf]; links[at].Mark != _mark; at = links[at].Parent)
            {
                ref var link = ref links[at];
                (link.Mark, _tree[_treeSize++]) = (_mark, at);
                if (link.Count > 1 && link.Price > 1e-3f)
                {
                    AddToRange(_gain, link.First, link.Count, link.Price);
                }
            }

            leaf = ChargeAndChoose(leaf, rng.Next(NoiseOffsets));
        }
        while (leaf >= 0 && _memberCount < MemberLimit);
        _work += (_memberCount * (20 + (_width / 6))) + (8 * _treeSize);
    }

    /// <summary>Charges every leaf for its pair with a new member, and returns one that still gains, or -1.</summary>
    private int ChargeAndChoose(int member, int noiseOffset)
    {
        if (!_fetched[member])
        {
            Fetch(member);
        }

        // Positive floats order as integers do, so the low bits can carry the leaf.
        var (best, leaves, high) = (Vector<int>.Zero, Vector<int>.Indices, new Vector<int>(-1 << LeafBits));
        var least = new Vector<float>((float)(LeastGain / _network.Tariff.Steepness));
        fixed (float* gains = _gain, prices = &_pairPrices[member * _stride], noise = &_noise[noiseOffset])
        {
            for (var at = 0; at < _width; at += Vector<float>.Count, leaves += new Vector<int>(Vector<int>.Count))
            {
                var gain = Vector.Load(gains + at) - Vector.Load(prices + at);
                gain.Store(gains + at);
                best = Vector.Max(best, (Vector.AsVectorInt32((gain - least) * Vector.Load(noise + at)) & high) | leaves);
            }
        }

        var top = 0;
        for (var lane = 0; lane < Vector<int>.Count; lane++)
        {
            top = Math.Max(top, best[lane]);
        }

        return top >> LeafBits > 0 ? top & ((1 << LeafBits) - 1) : -1;
    }

    private void Fetch(int leaf)
    {
        var row = _pairPrices.AsSpan(leaf * _stride, _width);
        var usage = _demands.Usage(_ball.Groups[leaf]);
        var groups = _ball.Groups.AsSpan(0, _ball.LeafCount);
        for (var other = 0; other < groups.Length; other++)
        {
            row[other] = usage[groups[other]];
        }

        row[groups.Length..].Clear();
        var (slope, steepness, cutoff) = ((float)(_network.Tariff.Slope * PairSteepness), new Vector<float>((float)(_network.Tariff.Steepness * PairSteepness)), new Vector<float>(Tariff.Cutoff));
        for (var at = 0; at < row.Length; at += Vector<float>.Count)
        {
            Vector.Exp(Vector.ClampNative((Vector.LoadUnsafe(ref row[at]) * slope) - steepness, -cutoff, cutoff)).StoreUnsafe(ref row[at]);
        }

        _fetched[leaf] = true;
        _work += 50 + (3 * _width / 2);
    }

    /// <summary>Sends flow along the grown tree if it pays.</summary>
    private bool Ship(Shipment shipment)
    {
        var links = _ball.Links;
        var members = _members.AsSpan(0, _memberCount);
        var (lowest, highest) = (int.MaxValue, 0);
        foreach (var member in members)
        {
            (lowest, highest) = (Math.Min(lowest, member), Math.Max(highest, member));
        }

        var (margin, curvature, stiffest, size) = (members.Length - 1.0, 0.0, 0.0, 0);
        foreach (var at in _tree.AsSpan(0, _treeSize))
        {
            // A link with all members behind it joins none of them.
            ref var link = ref links[at];
            if (link.First > lowest || link.First + link.Count <= highest)
            {
                _tree[size++] = at;
                (margin, curvature, stiffest) = (margin - link.Price, curvature + (link.Price * link.Stiffness), double.MaxNative(stiffest, link.Stiffness));
            }
        }

        for (var (i, pair) = (1, 0); i < members.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var price = _pairPrices[(members[i] * _stride) + members[j]];
                var stiffness = (_pairStiffness[pair++] = 1 / _demands.Capacity(_ball.Groups[members[i]], _ball.Groups[members[j]])) * PairSteepness;
                (margin, curvature, stiffest) = (margin - price, curvature + (price * stiffness), double.MaxNative(stiffest, stiffness));
            }
        }

        // By convexity, the prices rise by at most the margin if the stiffest one's logarithm rises by this.
        var rise = margin > 1e-3 ? Math.Min(LargestRise, Math.Log(1 + (Overrelaxation * margin * stiffest / curvature))) / stiffest : 0;
        var flow = rise / _network.Tariff.Slope;
        _work += 20 + (3 * _treeSize) + (2 * members.Length * members.Length);
        if (!(flow > 0))
        {
            return false;
        }

        foreach (var at in _tree.AsSpan(0, size))
        {
            ref var link = ref links[at];
            var increase = link.Price * Growth(rise * link.Stiffness);
            link.Flow += flow;
            link.Price += increase;
            if (increase > 1e-4f)
            {
                AddToRange(_nearness, link.First, link.Count, -increase);
            }
        }

        for (var (i, pair) = (1, 0); i < members.Length; i++)
        {
            for (var j = 0; j < i; j++, pair++)
            {
                ref var price = ref _pairPrices[(members[i] * _stride) + members[j]];
                _pairPrices[(members[j] * _stride) + members[i]] = price += price * Growth(rise * _pairStiffness[pair] * PairSteepness);
                shipment.Pairs.Add((_ball.Groups[members[i]], _ball.Groups[members[j]], flow * _pairStiffness[pair]));
            }
        }

        shipment.Profit += flow * (members.Length - 1);
        _work += (8 * size) + (3 * members.Length * members.Length);
        return true;
    }

    /// <summary>Close to exp(x) − 1 for the steps taken here. These prices only steer the search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Growth(double exponent)
    {
        var x = (float)exponent;
        return x * (1 + (x * (0.5f + (x * (0.15f + (x * 0.06f))))));
    }
}
