using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>Dijkstra's algorithm from both ends, over the attracting pairs, with 1 − x for their lengths.</summary>
internal sealed class ShortestPath(Support support)
{
    /// <summary>Each pair counts so much more, so that of equal paths the one with the fewest is found.</summary>
    private const float Toll = 1e-3f;

    /// <summary>A row counts its terms in 16 bits.</summary>
    private const int MostNodes = short.MaxValue;

    /// <summary>Node i is at [2i] for the search from the first end, and at [2i + 1] for the other.</summary>
    private readonly Visit[] _visits = new Visit[2 * support.NodeCount];
    private readonly PriorityQueue<int, float>[] _frontiers = [new(), new()];
    private int _search;

    /// <summary>The last path that was found.</summary>
    public List<RowTerm> Nodes { get; } = [];

    public long Work { get; private set; }

    /// <summary>The length of a short path; null if so many scans of a pair find none below the limit.</summary>
    public float? Find(int from, int to, float limit, double mostScans)
    {
        _search++;
        Start(from, side: 0);
        Start(to, side: 1);
        var best = (Cost: float.PositiveInfinity, Length: 0f, Node: -1);
        var scans = 0;
        while (scans < mostScans
            && _frontiers[0].TryPeek(out _, out var first)
            && _frontiers[1].TryPeek(out _, out var second)
            && first + second + Toll < best.Cost)
        {
            // The side with fewer nodes waiting goes on, and where they tie the nearer one.
            var side = (_frontiers[0].Count, first).CompareTo((_frontiers[1].Count, second)) <= 0 ? 0 : 1;
            var node = _frontiers[side].Dequeue();
            var here = _visits[(2 * node) + side];
            foreach (var (other, x) in (side == 0 ? first : second) > here.Cost ? [] : support.Attracting(node))
            {
                scans++;
                var (cost, length) = (here.Cost + (1 - x) + Toll, here.Length + (1 - x));
                ref var there = ref _visits[(2 * other) + side];
                if (length < limit && (there.Search != _search || cost < there.Cost))
                {
                    there = new Visit(_search, node, cost, length);
                    _frontiers[side].Enqueue(other, cost);
                    Work += 30;
                    var met = _visits[(2 * other) + 1 - side];
                    if (met.Search == _search && cost + met.Cost < best.Cost && length + met.Length < limit)
                    {
                        best = (cost + met.Cost, length + met.Length, other);
                    }
                }
            }
        }

        Work += 50 + (4L * scans);
        return best.Node >= 0 && Trace(best.Node) ? best.Length : null;
    }

    private void Start(int node, int side)
    {
        _visits[(2 * node) + side] = new Visit(_search, -1, 0, 0);
        _frontiers[side].Clear();
        _frontiers[side].Enqueue(node, 0);
    }

    private bool Trace(int middle)
    {
        Nodes.Clear();
        for (var node = middle; node >= 0; node = _visits[2 * node].From)
        {
            Nodes.Add(new RowTerm(node, 1));
        }

        Nodes.Reverse();
        for (var node = _visits[(2 * middle) + 1].From; node >= 0; node = _visits[(2 * node) + 1].From)
        {
            Nodes.Add(new RowTerm(node, 1));
        }

        return Nodes.Count is > 2 and <= MostNodes;
    }

    /// <param name="Search">The search that wrote it.</param>
    /// <param name="From">The node before.</param>
    /// <param name="Cost">The length with the tolls.</param>
    /// <param name="Length">The length without them.</param>
    private readonly record struct Visit(int Search, int From, float Cost, float Length);
}
