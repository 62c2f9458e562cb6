using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>
/// Finds violated cycles. With 1 − x for the length of a pair, those are the repelling links that are longer than a
/// path of attracting ones between their ends. Most lengths are 0, so the distances are first taken between the
/// clusters that those make up, and a path is sought only where there is a short one.
/// </summary>
internal sealed class CycleSearch(Searcher searcher) : RowSearch
{
    /// <summary>A shorter link lies within a cluster.</summary>
    private const float NoLength = 1e-4f;

    private const float Far = 2;

    /// <summary>A search for a path may scan at least so many links, and now and then any number.</summary>
    private const int LeastScans = 100;

    private readonly Support _support = searcher.Support;
    private readonly ShortestPath _path = new(searcher.Support);
    private readonly float[] _x = new float[searcher.Support.NodeCount];
    private readonly float[] _distances = [.. Enumerable.Repeat(Far, searcher.Support.NodeCount)];
    private readonly PriorityQueue<int, float> _frontier = new();
    private readonly List<int> _reached = [];

    /// <summary>Each node's cluster, named by its first node, and the node after it there.</summary>
    private readonly int[] _clusterOf = new int[searcher.Support.NodeCount];
    private readonly int[] _nextMember = new int[searcher.Support.NodeCount];

    /// <summary>For each cluster, a chain of the links that leave it.</summary>
    private readonly int[] _firstExit = new int[searcher.Support.NodeCount];
    private readonly List<(int Next, int Cluster, float Length)> _exits = [];

    /// <summary>The paths that were sought in this round, and in the one before.</summary>
    private int _sought;
    private int _soughtBefore = int.MaxValue;

    public override long Begin()
    {
        (_soughtBefore, _sought) = (_exits.Capacity == 0 ? int.MaxValue : _sought, 0);
        var clusters = new DisjointSets(_support.NodeCount);
        for (var node = 0; node < _support.NodeCount; node++)
        {
            foreach (var (other, x) in _support.Attracting(node))
            {
                if (other < node && x >= 1 - NoLength)
                {
                    clusters.Union(node, other);
                }
            }
        }

        Array.Fill(_firstExit, -1);
        Array.Fill(_nextMember, -1);
        _exits.Clear();
        _exits.EnsureCapacity(1);
        for (var node = 0; node < _support.NodeCount; node++)
        {
            var cluster = _clusterOf[node] = clusters.Find(node);
            (_nextMember[node], _nextMember[cluster]) = cluster == node ? (-1, -1) : (_nextMember[cluster], node);
            foreach (var (other, x) in _support.Attracting(node))
            {
                if (x < 1 - NoLength && clusters.Find(other) is var target && target != cluster)
                {
                    _exits.Add((_firstExit[cluster], target, 1 - x));
                    _firstExit[cluster] = _exits.Count - 1;
                }
            }
        }

        return 10L * _support.NodeCount * (2 + _support.MeanPartners);
    }

    /// <summary>A cluster's first node stands for all of it.</summary>
    public override long Around(int centre)
    {
        if (_clusterOf[centre] != centre)
        {
            return 2;
        }

        var work = MeasureFrom(centre) - _path.Work;
        for (var node = centre; node >= 0; node = _nextMember[node])
        {
            work += CloseCycles(node);
        }

        _reached.ForEach(cluster => _distances[cluster] = Far);
        _reached.Clear();
        return work + _path.Work;
    }

    /// <summary>Dijkstra's algorithm on the clusters, up to a distance of 1.</summary>
    private long MeasureFrom(int start)
    {
        var work = 0L;
        Reach(start, 0);
        while (_frontier.TryDequeue(out var cluster, out var distance))
        {
            work += 30;
            for (var exit = distance > _distances[cluster] ? -1 : _firstExit[cluster]; exit >= 0; work += 4)
            {
                (exit, var target, var length) = _exits[exit];
                if (distance + length < Math.Min(_distances[target], 1 - searcher.Found.LeastViolation))
                {
                    Reach(target, distance + length);
                }
            }
        }

        return work;
    }

    private void Reach(int cluster, float distance)
    {
        _reached.Add(cluster);
        _distances[cluster] = distance;
        _frontier.Enqueue(cluster, distance);
    }

    private long CloseCycles(int node)
    {
        var (problem, found) = (searcher.Problem, searcher.Found);
        var others = problem.Weights.Links.ColumnsOf(node);
        var links = problem.Weights.Links.ValuesOf(node);
        _support.Spread(node, _x);
        for (var at = 0; at < others.Length && others[at] < node; at++)
        {
            var other = others[at];
            var longest = 1 - _x[other] - found.LeastViolation;
            if (_distances[_clusterOf[other]] < longest && (links[at] < 0 || problem.IsApart(node, other)))
            {
                _sought++;
                var scans = LeastScans + (problem.Weights.Links.EntryCount / (1.0 + _soughtBefore));
                if (_path.Find(node, other, longest, scans / (1 - searcher.Rng.NextDouble())) is { } length)
                {
                    var terms = CollectionsMarshal.AsSpan(_path.Nodes);
                    found.Add(Family.Cycle, terms, 1 - _x[other] - length, terms.Length);
                }
            }
        }

        _support.Wipe(node, _x);
        return 10 + (3 * others.Length);
    }
}
