namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// The cheapest paths from a centre to the groups around it, as a tree with a leaf for each group. The leaves are numbered
/// depth first, so those behind any link form a range.
/// </summary>
internal sealed class Ball
{
    /// <summary>Groups farther than this add too little to a tree.</summary>
    private const float Radius = 0.9f;

    /// <summary>A search stops once it has met so many groups.</summary>
    private const int MostGroups = 384;

    /// <summary>A search stops after so many arcs, unless it has only just left a hub.</summary>
    private const int MostArcs = 8000;

    private readonly Network _network;
    private readonly GroupTrees _trees;
    private readonly NodeHeap _heap = new();
    private readonly float[] _distance;
    private readonly (int Parent, int Arc)[] _via;
    private readonly List<int> _seen = [];
    private readonly (float Cost, int Link)[] _entry;
    private readonly List<int> _groups = [];
    private readonly int _leafLimit;
    private Link[] _links = new Link[64];

    /// <param name="network">The links and their prices.</param>
    /// <param name="trees">The price of spreading within a group.</param>
    /// <param name="deadEnds">The nodes that no search needs to enter.</param>
    /// <param name="leafLimit">The most groups to keep.</param>
    public Ball(Network network, GroupTrees trees, bool[] deadEnds, int leafLimit)
    {
        (_network, _trees, _leafLimit) = (network, trees, leafLimit);
        _distance = Array.ConvertAll(deadEnds, dead => dead ? -1 : Radius);
        (_via, _entry) = (new (int, int)[network.NodeCount], new (float, int)[network.OpenCount]);
        Array.Fill(_entry, (float.PositiveInfinity, 0));
        (Groups, Leaves, Nearness) = (new int[leafLimit], new int[leafLimit], new float[leafLimit]);
    }

    /// <summary>Parents come before children, and the centre first.</summary>
    public Span<Link> Links => _links.AsSpan(0, LinkCount);

    public int LinkCount { get; private set; }

    public int LeafCount { get; private set; }

    /// <summary>The group of each leaf.</summary>
    public int[] Groups { get; }

    /// <summary>The link of each leaf, which stands for the spreading within its group.</summary>
    public int[] Leaves { get; }

    /// <summary>1 less the price of reaching each leaf.</summary>
    public float[] Nearness { get; }

    /// <summary>Returns the work.</summary>
    public long Grow(int center, Rng rng)
    {
        var work = Search(center);
        var groups = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_groups);
        rng.Shuffle(groups);
        LeafCount = 0;
        foreach (var group in groups)
        {
            var (cost, entry) = _entry[group];
            if (cost < Radius && LeafCount < _leafLimit)
            {
                var node = _links[entry].Node;
                Append(new Link { Parent = entry, Node = node, Arc = -1, Price = _trees.Spread[node], Count = 1 });
                LeafCount++;
            }

            _entry[group].Cost = float.PositiveInfinity;
        }

        _groups.Clear();
        NumberLeaves();
        return work + (10L * LinkCount);
    }

    private long Search(int center)
    {
        var (arcs, offsets, distances, scanned) = (_network.Arcs, _network.Offsets, _distance, 0);
        (LinkCount, _via[center]) = (0, (-1, -1));
        _seen.Add(center);
        _heap.Clear();
        _heap.Push(center, distances[center] = 0);
        while (_groups.Count < MostGroups && (scanned < MostArcs || LinkCount < _leafLimit) && _heap.TryPop(out var node, out var distance))
        {
            if (distance > distances[node])
            {
                continue;
            }

            var (link, group, cost) = (LinkCount, _network.GroupOf[node], distance + _trees.Spread[node]);
            Append(new Link { Parent = _via[node].Parent, Node = node, Arc = _via[node].Arc, Price = link > 0 ? arcs[_via[node].Arc].Price : 0 });
            if (cost < _entry[group].Cost)
            {
                if (float.IsPositiveInfinity(_entry[group].Cost))
                {
                    _groups.Add(group);
                }

                _entry[group] = (cost, link);
            }

            distance += Tariff.Hop;
            var (first, end) = (offsets[node], offsets[node + 1]);
            scanned += end - first;
            for (var arc = first; arc < end; arc++)
            {
                var (head, reach) = (arcs[arc].Head, distance + arcs[arc].Price);
                if (reach < distances[head])
                {
                    _via[head] = (link, arc);
                    _seen.Add(head);
                    _heap.Push(head, distances[head] = reach);
                }
            }
        }

        var work = (3L * scanned) + (20L * _seen.Count) + (40L * LinkCount);
        foreach (var node in _seen)
        {
            distances[node] = Radius;
        }

        _seen.Clear();
        return work;
    }

    private void Append(Link link)
    {
        if (LinkCount == _links.Length)
        {
            Array.Resize(ref _links, 2 * LinkCount);
        }

        _links[LinkCount++] = link;
    }

    private void NumberLeaves()
    {
        var links = Links;
        for (var at = links.Length - 1; at > 0; at--)
        {
            // For now, First is the offset within the parent's range.
            ref var parent = ref links[links[at].Parent];
            links[at].First = parent.Count;
            parent.Count += links[at].Count;
        }

        for (var at = 1; at < links.Length; at++)
        {
            ref var link = ref links[at];
            if (link.Count == 0)
            {
                continue;
            }

            link.First += links[link.Parent].First;
            link.Depth = links[link.Parent].Depth + link.Price;
            var group = _network.GroupOf[link.Node];
            link.Stiffness = 1 / (link.Arc < 0 ? _trees.Width[group] : _network.Capacity[link.Arc]);
            if (link.Arc < 0)
            {
                (Groups[link.First], Leaves[link.First], Nearness[link.First]) = (group, at, 1 - link.Depth);
            }
        }
    }

    /// <summary>A node of the tree, with the link to its parent.</summary>
    internal struct Link
    {
        public int Parent;
        public int Node;

        /// <summary>Negative at a leaf, which enters its group at <see cref="Node"/>.</summary>
        public int Arc;

        /// <summary>The first leaf behind the link.</summary>
        public int First;

        /// <summary>The number of leaves behind the link.</summary>
        public int Count;

        /// <summary>The last tree that included the link.</summary>
        public int Mark;

        public float Price;
        public float Depth;

        /// <summary>1 / capacity.</summary>
        public double Stiffness;

        public double Flow;
    }
}
