namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// A spanning tree in each group. It spreads the flow that enters at a node to members drawn in proportion to their null-model
/// factors, and carries the group's own pairs. Flow waits at its entry until the group is renewed, so spreading takes linear time.
/// </summary>
internal sealed class GroupTrees
{
    /// <summary>The rise in a price's logarithm that waiting flow may hide.</summary>
    private const double StaleRise = 1;

    private readonly Network _network;
    private readonly NullFactors _factors;
    private readonly Branch[] _branches;
    private readonly int[] _order;
    private readonly double[] _waiting;
    private readonly double[] _waitingInGroup;
    private readonly double[] _innerCapacity;
    private readonly double[] _below;
    private readonly float[] _distance;
    private readonly NodeHeap _heap = new();

    public GroupTrees(Network network, NullFactors factors)
    {
        (_network, _factors) = (network, factors);
        var (nodes, groups) = (network.NodeCount, network.GroupCount);
        (_branches, _order, _waiting, _distance, Spread) = (new Branch[nodes], new int[nodes], new double[nodes], new float[nodes], new float[nodes]);
        (_waitingInGroup, _innerCapacity, InnerUsage, Width) = (new double[groups], new double[groups], new double[groups], new double[groups]);
        _below = new double[nodes * factors.Count];
    }

    /// <summary>The share of the null weight within each group that the flow has used.</summary>
    public double[] InnerUsage { get; }

    /// <summary>The price of spreading one unit of flow from each node over its group.</summary>
    public float[] Spread { get; }

    /// <summary>For each group, the flow that would fill the tightest link of its tree.</summary>
    public double[] Width { get; }

    public void Enter(int node, double flow)
    {
        _waiting[node] += flow;
        _waitingInGroup[_network.GroupOf[node]] += flow;
    }

    /// <summary>Whether so much flow waits that the group's prices are out of date.</summary>
    public bool IsStale(int group) => _waitingInGroup[group] * _network.Tariff.Slope > StaleRise * Width[group];

    /// <summary>Loads the tree with the waiting flow, grows a new one at the present prices, and returns the work.</summary>
    public long Renew(int group, Rng rng)
    {
        var (first, end) = (_network.GroupStarts[group], _network.GroupStarts[group + 1]);
        if (end - first == 1)
        {
            Width[group] = double.PositiveInfinity;
            return 5;
        }

        Flush(group);
        var arcs = _network.Offsets[end] - _network.Offsets[first];
        Grow(first, end, first + rng.Next(end - first));
        Weigh(group, first, end);
        return (90L * (end - first)) + (4L * arcs);
    }

    /// <summary>Puts the flow that waits in a group on the links of its tree.</summary>
    public void Flush(int group)
    {
        var (first, end, total) = (_network.GroupStarts[group], _network.GroupStarts[group + 1], _waitingInGroup[group]);
        for (var at = end - 1; at > first && total > 0; at--)
        {
            var node = _order[at];
            ref var branch = ref _branches[node];
            _network.Add(branch.Arc, (_waiting[node] * branch.Up) + (Math.Max(0, total - _waiting[node]) * branch.Down));
            _waiting[branch.Parent] += _waiting[node];
        }

        _waiting.AsSpan(first..end).Clear();
        _waitingInGroup[group] = 0;
    }

    /// <summary>Routes more of the pairs inside a renewed group, while that pays, and returns the profit.</summary>
    public double RouteInside(int group)
    {
        var (first, end, tariff) = (_network.GroupStarts[group], _network.GroupStarts[group + 1], _network.Tariff);
        var (capacity, price, room) = (_innerCapacity[group], 0.0, double.PositiveInfinity);
        for (var at = first + 1; at < end; at++)
        {
            ref var branch = ref _branches[_order[at]];
            var arcPrice = _network.Arcs[branch.Arc].Price;
            price += arcPrice * branch.Across / capacity;
            room = arcPrice < 1 ? Math.Min(room, _network.Capacity[branch.Arc] / branch.Across * Math.Max(0.25, -MathF.Log(arcPrice) / 2)) : room;
        }

        // The share of the pairs at which their price and that of their paths add up to 1.
        var share = Math.Min(((tariff.Steepness + Math.Log(1 - price)) / tariff.Slope) - InnerUsage[group], room / tariff.Slope);
        if (!(share > 0 && capacity > 0))
        {
            return 0;
        }

        for (var at = first + 1; at < end; at++)
        {
            _network.Add(_branches[_order[at]].Arc, share * _branches[_order[at]].Across);
        }

        InnerUsage[group] += share;
        return share * capacity;
    }

    /// <summary>Enters the pairs inside a group.</summary>
    public void Report(int group, Ledger ledger) => ledger.Enter(InnerUsage[group], _innerCapacity[group]);

    private void Grow(int first, int end, int root)
    {
        var (arcs, offsets, distances, next) = (_network.Arcs, _network.Offsets, _distance, first);
        distances.AsSpan(first..end).Fill(float.PositiveInfinity);
        _heap.Push(root, distances[root] = 0);
        while (_heap.TryPop(out var node, out var distance))
        {
            if (distance > distances[node])
            {
                continue;
            }

            _order[next++] = node;
            for (var arc = offsets[node]; arc < offsets[node + 1]; arc++)
            {
                var (head, reach) = (arcs[arc].Head, distance + arcs[arc].Price + Tariff.Hop);
                if ((uint)(head - first) < (uint)(end - first) && reach < distances[head])
                {
                    (_branches[head].Parent, _branches[head].Arc) = (node, arc);
                    _heap.Push(head, distances[head] = reach);
                }
            }
        }
    }

    private void Weigh(int group, int first, int end)
    {
        var (count, root) = (_factors.Count, _order[first]);
        _factors.Values.AsSpan((first * count)..(end * count)).CopyTo(_below.AsSpan(first * count));
        var inner = 0.0;
        for (var at = end - 1; at > first; at--)
        {
            var below = Below(_order[at]);
            var above = Below(_branches[_order[at]].Parent);
            inner += _factors.Between(below, above);
            for (var factor = 0; factor < count; factor++)
            {
                above[factor] += below[factor];
            }
        }

        var total = Below(root);
        Span<double> rest = stackalloc double[count];
        var (spread, tightest) = (0.0, 0.0);
        for (var at = first + 1; at < end; at++)
        {
            ref var branch = ref _branches[_order[at]];
            var below = Below(_order[at]);
            var (allBelow, allAbove) = (1.0, 1.0);
            for (var factor = 0; factor < count; factor++)
            {
                rest[factor] = Math.Max(0, total[factor] - below[factor]);
                if (total[factor] > 0)
                {
                    (allBelow, allAbove) = (allBelow * (below[factor] / total[factor]), allAbove * (rest[factor] / total[factor]));
                }
            }

            (branch.Up, branch.Down, branch.Across) = (1 - allBelow, 1 - allAbove, _factors.Between(below, rest));
            spread += _network.Arcs[branch.Arc].Price * branch.Down;
            var price = _network.Arcs[branch.Arc].Price;
            tightest = Math.Max(tightest, price < 1 ? Math.Min(branch.Up, branch.Down) / _network.Capacity[branch.Arc] : 0);
        }

        (_innerCapacity[group], Width[group], Spread[root]) = (inner, 1 / tightest, (float)spread);
        for (var at = first + 1; at < end; at++)
        {
            ref var branch = ref _branches[_order[at]];
            Spread[_order[at]] = Math.Max(0, Spread[branch.Parent] + (float)(_network.Arcs[branch.Arc].Price * (branch.Up - branch.Down)));
        }
    }

    private Span<double> Below(int node) => _below.AsSpan(node * _factors.Count, _factors.Count);

    /// <summary>The link from a node to its parent.</summary>
    private struct Branch
    {
        public int Parent;
        public int Arc;

        /// <summary>The chance that flow entering below the link crosses it.</summary>
        public double Up;

        /// <summary>The chance that flow entering above the link crosses it.</summary>
        public double Down;

        /// <summary>The null weight between its two sides.</summary>
        public double Across;
    }
}
