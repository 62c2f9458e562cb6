namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// Splits the nodes into connected groups of similar strength by merging the weakest group into a neighbour, again and again.
/// Any connected groups give a valid bound; tight ones give a good one.
/// </summary>
internal sealed class Grouping
{
    private readonly SparseMatrix _links;
    private readonly int[] _communities;
    private readonly int[] _groupOf;
    private readonly int[] _next;
    private readonly double[] _strength;
    private readonly double[] _pull;
    private readonly bool[] _closed;
    private readonly List<int> _neighbors = [];
    private readonly PriorityQueue<int, double> _weakest = new();

    /// <param name="links">Only positive links join nodes.</param>
    /// <param name="communities">A good partition, whose borders the groups avoid crossing.</param>
    public Grouping(SparseMatrix links, int[] communities)
    {
        (_links, _communities) = (links, communities);
        (_groupOf, _next) = (Labels.Singletons(links.Size), Labels.Singletons(links.Size));
        (_strength, _pull, _closed) = (new double[links.Size], new double[links.Size], new bool[links.Size]);
        OpenCount = links.Size;
    }

    /// <summary>The groups that may have a link to another. They come first in <see cref="Order"/>.</summary>
    public int OpenCount { get; private set; }

    /// <summary>The nodes, group by group.</summary>
    public List<int> Order { get; } = [];

    /// <summary>Where each group starts in <see cref="Order"/>, and where the last ends.</summary>
    public List<int> Starts { get; } = [0];

    /// <summary>Merges until at most <paramref name="limit"/> groups are open, yielding the work of each step.</summary>
    public IEnumerable<long> Build(int limit)
    {
        for (var node = 0; node < _links.Size; node++)
        {
            foreach (var value in _links.ValuesOf(node))
            {
                _strength[node] += Math.Max(value, 0);
            }

            _weakest.Enqueue(node, _strength[node]);
            yield return 40;
        }

        while (OpenCount > limit)
        {
            _weakest.TryDequeue(out var group, out var strength);
            if (strength < _strength[group])
            {
                _weakest.Enqueue(group, _strength[group]);
                continue;
            }

            yield return MergeAway(group);
        }

        // Groups of one community lie side by side, as searches meet them together.
        var leaders = Enumerable.Range(0, _links.Size).Where(node => _groupOf[node] == node);
        foreach (var group in leaders.Where(node => !_closed[node]).OrderBy(node => _communities[node]).Concat(leaders.Where(node => _closed[node])))
        {
            var node = group;
            do
            {
                Order.Add(node);
            }
            while ((node = _next[node]) != group);
            Starts.Add(Order.Count);
            yield return 20L * (Starts[^1] - Starts[^2]);
        }
    }

    private long MergeAway(int group)
    {
        var (work, node) = (200L, group);
        do
        {
            for (var at = _links.Offsets[node]; at < _links.Offsets[node + 1]; at++, work += 8)
            {
                var other = _groupOf[_links.Columns[at]];
                if (other != group && _links.Values[at] > 0)
                {
                    if (_pull[other] == 0)
                    {
                        _neighbors.Add(other);
                    }

                    _pull[other] += _links.Values[at];
                }
            }
        }
        while ((node = _next[node]) != group);

        OpenCount--;
        var partner = TakePartner(group);
        _closed[group] = partner < 0;
        if (partner >= 0)
        {
            do
            {
                _groupOf[node] = partner;
            }
            while ((node = _next[node]) != group);
            (_next[group], _next[partner]) = (_next[partner], _next[group]);
            _strength[partner] += _strength[group];
        }

        return work;
    }

    private int TakePartner(int group)
    {
        var (partner, best) = (-1, -1.0);
        foreach (var other in _neighbors)
        {
            var score = _pull[other] / Math.Pow(_strength[other] + _strength[group], 0.5) * (_communities[other] == _communities[group] ? 1 : 0.05);
            (partner, best) = score > best ? (other, score) : (partner, best);
            _pull[other] = 0;
        }

        _neighbors.Clear();
        return partner;
    }
}
