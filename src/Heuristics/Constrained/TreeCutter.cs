using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Constrained;

/// <summary>
/// Merges neighbouring communities, and divides them anew by cutting a random spanning tree where the two sides weigh
/// what they should. Both sides are then connected, and weight crosses distances that single moves cannot.
/// </summary>
internal sealed class TreeCutter(Blocks blocks, Workspace space)
{
    /// <summary>The trees of which the best cut is taken.</summary>
    private const int Trees = 3;

    private readonly SparseMatrix _adjacency = blocks.Adjacency!;
    private readonly Capacity[] _capacities = blocks.Capacities;

    /// <summary>
    /// Each block's place in the tree at hand; −1 if it is still to be reached, and −2 outside the region.
    /// </summary>
    private readonly int[] _place = [.. Enumerable.Repeat(-2, blocks.Count)];

    /// <summary>Redraws, in place, a region around each community that breaks a rule.</summary>
    public void Mend(Placement placement, CancellationToken token)
    {
        var isFaulty = Array.ConvertAll(Labels.Singletons(blocks.Count), placement.IsAtFault);
        var communities = new Map(placement.Labels);
        var isRedrawn = new bool[blocks.Count];
        foreach (var block in space.Rng.Permutation(blocks.Count).TakeWhile(_ => !token.IsCancellationRequested))
        {
            if (!isRedrawn[block] && (isFaulty[block] || blocks.Miscount(communities.Count) > 0))
            {
                Redraw(communities, block, least: 1).ForEach(member => isRedrawn[member] = true);
            }
        }
    }

    /// <summary>
    /// Redraws, in place, so many connected communities around a random block, or more if they need that.
    /// </summary>
    public void Shake(int[] labels, int communities) =>
        Redraw(new Map(labels), space.Rng.Next(blocks.Count), communities);

    /// <summary>Takes in neighbours until the region can be divided within the limits. Returns its blocks.</summary>
    private List<int> Redraw(Map map, int seed, int least)
    {
        List<int> region = [];
        List<int> border = [seed];
        var sums = new long[_capacities.Length];
        var (merged, anchors) = (0, 0);
        while (border.Count > 0 && (merged < least || !Parts().Fits))
        {
            var at = space.Rng.Next(border.Count);
            (var next, border[at]) = (border[at], border[^1]);
            border.RemoveAt(border.Count - 1);
            if (map.Take(next) is not { } members)
            {
                continue;
            }

            merged++;
            region.AddRange(members);
            foreach (var block in members)
            {
                anchors += blocks.Anchors[block];
                border.AddRange(_adjacency.ColumnsOf(block));
                for (var kind = 0; kind < sums.Length; kind++)
                {
                    sums[kind] += _capacities[kind].LoadOf(block);
                }
            }
        }

        Divide([.. region], Parts().Count, map);
        return region;

        // As many parts as were merged, or the nearest number that the limits allow.
        (int Count, bool Fits) Parts()
        {
            long fewest = Math.Max(1, anchors), most = region.Count;
            foreach (var (capacity, sum) in _capacities.Zip(sums))
            {
                fewest = Math.Max(fewest, (sum + capacity.Most - 1) / capacity.Most);
                most = Math.Min(most, capacity.Least == 0 ? most : sum / capacity.Least);
            }

            // A count that is off must come closer.
            fewest = Math.Max(fewest, Math.Min(blocks.MinCommunities - map.Count, merged + 1));
            most = Math.Min(most, Math.Max(blocks.MaxCommunities - map.Count, merged - 1));
            var wanted = Math.Clamp(merged + map.Count, blocks.MinCommunities, blocks.MaxCommunities) - map.Count;
            return ((int)Math.Clamp(Math.Max(fewest, Math.Min(wanted, most)), 1, region.Count), fewest <= most);
        }
    }

    private void Divide(int[] region, int parts, Map map)
    {
        var pending = new Stack<(int[] Region, int Parts)>([(region, parts)]);
        while (pending.TryPop(out var next))
        {
            if (next.Parts == 1)
            {
                map.Add(next.Region);
                continue;
            }

            var cut = Enumerable.Range(0, Trees).Select(_ => BestCut(next.Region, next.Parts)).MinBy(one => one.Cost)!;
            var isBelow = new bool[cut.Order.Length];
            for (var at = cut.Top; at < isBelow.Length; at++)
            {
                isBelow[at] = at == cut.Top || isBelow[cut.Parents[at]];
            }

            pending.Push(([.. cut.Order.Where((_, at) => isBelow[at])], cut.Parts));
            pending.Push(([.. cut.Order.Where((_, at) => !isBelow[at])], next.Parts - cut.Parts));
        }
    }

    /// <summary>
    /// The cut of one tree that comes nearest to sharing out the loads in proportion to the parts. A cut near the
    /// middle counts as better, since each side has more parts over which to spread its error.
    /// </summary>
    private Cut BestCut(int[] region, int parts)
    {
        var (order, parents) = DrawTree(region);
        var sizes = SumsBelow(_ => 1);
        var anchors = SumsBelow(block => blocks.Anchors[block]);
        var loads = SumsBelow(_capacities[^1].LoadOf);
        loads = loads[0] > 0 ? loads : sizes;
        var faults = new double[order.Length];
        AddAlongPaths(blocks.Apart, -1);
        AddAlongPaths(blocks.Ties, order.Length);
        var best = new Cut(order, parents, 0, 0, double.PositiveInfinity);
        for (var top = 1; top < order.Length; top++)
        {
            var share = (double)parts * loads[top] / loads[0];
            var below = (int)Math.Clamp(
                Math.Round(share), Math.Max(1, parts - (sizes[0] - sizes[top])), Math.Min(parts - 1, sizes[top]));
            var fewer = Math.Min(below, parts - below);
            var crowded = Math.Max(anchors[top] - below, 0) + Math.Max(anchors[0] - anchors[top] - (parts - below), 0);
            var cost = (Math.Abs(share - below) / fewer / fewer) + crowded + faults[top];
            best = cost < best.Cost ? new(order, parents, top, below, cost) : best;
        }

        Array.ForEach(region, block => _place[block] = -2);
        return best;

        long[] SumsBelow(Func<int, long> amount)
        {
            var sums = Array.ConvertAll(order, block => amount(block));
            for (var at = order.Length - 1; at > 0; at--)
            {
                sums[parents[at]] += sums[at];
            }

            return sums;
        }

        // A cut parts a pair just if it lies on their path.
        void AddAlongPaths(SparseMatrix? pairs, double amount)
        {
            for (var at = 0; at < order.Length && pairs?.EntryCount > 0; at++)
            {
                foreach (var other in pairs.ColumnsOf(order[at]))
                {
                    for (var (a, b) = (_place[other], at); _place[other] > at && a != b; a = parents[a])
                    {
                        (a, b) = (Math.Max(a, b), Math.Min(a, b));
                        faults[a] += amount;
                    }
                }
            }
        }
    }

    /// <summary>
    /// The lightest tree under random weights. A block comes after its parent, which is given by place.
    /// </summary>
    private (int[] Order, int[] Parents) DrawTree(int[] region)
    {
        var (order, parents) = (new int[region.Length], new int[region.Length]);
        Array.ForEach(region, block => _place[block] = -1);
        var frontier = new PriorityQueue<(int Block, int Parent), ulong>([((region[0], 0), 0)]);
        for (var count = 0; count < order.Length;)
        {
            var (block, parent) = frontier.Dequeue();
            if (_place[block] >= 0)
            {
                continue;
            }

            (order[count], parents[count], _place[block]) = (block, parent, count);
            space.Work += 20 + (6 * _adjacency.ColumnsOf(block).Length);
            foreach (var other in _adjacency.ColumnsOf(block))
            {
                if (_place[other] == -1)
                {
                    frontier.Enqueue((other, count), space.Rng.NextBits());
                }
            }

            count++;
        }

        return (order, parents);
    }

    /// <summary>A tree, the place of the block below the cut, and the parts that its side is to have.</summary>
    private sealed record Cut(int[] Order, int[] Parents, int Top, int Parts, double Cost);

    /// <summary>The members of each community, which goes by the label of one of them.</summary>
    private sealed class Map
    {
        private readonly int[] _labels;
        private readonly int[]?[] _members;

        public Map(int[] labels)
        {
            (_labels, _members) = (labels, new int[]?[labels.Length]);
            Array.ForEach(Labels.Groups(labels, Labels.Compact(labels)), Add);
        }

        public int Count { get; private set; }

        public void Add(int[] members)
        {
            Array.ForEach(members, block => _labels[block] = members[0]);
            _members[members[0]] = members;
            Count++;
        }

        /// <summary>Removes a block's community; null if that is gone already.</summary>
        public int[]? Take(int block)
        {
            (var members, _members[_labels[block]]) = (_members[_labels[block]], null);
            Count -= members is null ? 0 : 1;
            return members;
        }
    }
}
