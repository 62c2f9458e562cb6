namespace Qmax.Solvers.Bounds.Routing;

/// <summary>The positive links with their loads and prices. Nodes are renumbered so that each group is a range.</summary>
internal sealed class Network(Grouping grouping, int arcLimit)
{
    private readonly int[] _twin = new int[arcLimit];
    private readonly int[] _renumbered = new int[grouping.Order.Count];
    private readonly double[] _load = new double[arcLimit];

    public int[] Original { get; } = [.. grouping.Order];

    public int[] GroupStarts { get; } = [.. grouping.Starts];

    public int[] GroupOf { get; } = new int[grouping.Order.Count];

    /// <summary>The groups below this number exchange flow; the others are whole components.</summary>
    public int OpenCount { get; } = grouping.OpenCount;

    public int[] Offsets { get; } = new int[grouping.Order.Count + 1];

    /// <summary>Each link is an arc in both directions.</summary>
    public Arc[] Arcs { get; } = new Arc[arcLimit];

    public double[] Capacity { get; } = new double[arcLimit];

    public int NodeCount => Original.Length;

    public int GroupCount => GroupStarts.Length - 1;

    public Tariff Tariff { get; set; }

    /// <summary>Copies the links, divided by <paramref name="unit"/>, and their loads so far. Yields the work of each step.</summary>
    public IEnumerable<long> Build(SparseMatrix links, double unit, Network? coarser)
    {
        for (var (node, group) = (0, 0); node < NodeCount; node++)
        {
            group += node == GroupStarts[group + 1] ? 1 : 0;
            (_renumbered[Original[node]], GroupOf[node]) = (node, group);
            Offsets[node + 1] = Offsets[node];
            foreach (var value in links.ValuesOf(Original[node]))
            {
                Offsets[node + 1] += value / unit > 0 ? 1 : 0;
            }

            yield return 30;
        }

        var (next, loads) = (Offsets[..NodeCount], new double[NodeCount]);
        for (var node = 0; node < NodeCount; node++)
        {
            coarser?.ScatterLoads(Original[node], loads);
            for (var at = links.Offsets[Original[node]]; at < links.Offsets[Original[node] + 1]; at++)
            {
                if (links.Values[at] / unit > 0 && _renumbered[links.Columns[at]] is var other && other > node)
                {
                    var (forth, back) = (next[node]++, next[other]++);
                    (Arcs[forth].Head, Arcs[back].Head, _twin[forth], _twin[back]) = (other, node, back, forth);
                    Capacity[forth] = Capacity[back] = links.Values[at] / unit;
                    _load[forth] = _load[back] = loads[links.Columns[at]];
                }
            }

            yield return 30L * (Offsets[node + 1] - Offsets[node]);
        }
    }

    /// <summary>The group of a node in the numbering of the graph.</summary>
    public int GroupOfOriginal(int original) => GroupOf[_renumbered[original]];

    public void Add(int arc, double flow)
    {
        var twin = _twin[arc];
        _load[twin] = _load[arc] += flow;
        Arcs[twin].Price = Arcs[arc].Price = Tariff.Price(_load[arc] / Capacity[arc]);
    }

    /// <summary>Brings the arcs that leave a group up to the present tariff, and returns the work.</summary>
    public long Reprice(int group)
    {
        var (first, end, tariff) = (Offsets[GroupStarts[group]], Offsets[GroupStarts[group + 1]], Tariff);
        for (var arc = first; arc < end; arc++)
        {
            Arcs[arc].Price = tariff.Price(_load[arc] / Capacity[arc]);
        }

        return 5L * (end - first);
    }

    /// <summary>Enters the links of a group, each link under one of its ends, and returns the work.</summary>
    public long Report(int group, Ledger ledger)
    {
        var (first, end) = (Offsets[GroupStarts[group]], Offsets[GroupStarts[group + 1]]);
        for (var arc = first; arc < end; arc++)
        {
            if (arc < _twin[arc])
            {
                ledger.Enter(_load[arc] / Capacity[arc], Capacity[arc]);
            }
        }

        return 4L * (end - first);
    }

    private void ScatterLoads(int original, double[] loadByNeighbor)
    {
        for (var arc = Offsets[_renumbered[original]]; arc < Offsets[_renumbered[original] + 1]; arc++)
        {
            loadByNeighbor[Original[Arcs[arc].Head]] = _load[arc];
        }
    }

    internal struct Arc
    {
        public int Head;
        public float Price;
    }
}
