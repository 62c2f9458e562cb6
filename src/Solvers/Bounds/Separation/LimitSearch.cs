using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>Finds violated rows that hold only under the user's limits on sizes and on the number of communities.</summary>
internal sealed class LimitSearch(Subproblem problem, Support support, Candidates found, Rng rng)
{
    private const int MostCliqueNodes = 64;

    private readonly float[] _h = new float[problem.NodeCount];
    private readonly List<Term> _clique = [];

    /// <summary>Returns the work done.</summary>
    public long Search(int centre)
    {
        var (communities, least, most) = problem.Limits;
        var size = (double)problem.Sizes[centre];
        foreach (var (node, x) in support.Of(centre))
        {
            size += x * problem.Sizes[node];
        }

        if (Math.Max(size - most, least - size) is var excess && excess > Candidates.LeastViolation)
        {
            // There is only one such row for each node, so it goes first.
            found.Add(size > most ? RowKind.MaxSize : RowKind.MinSize, [new(centre, 1)], (1 + excess) * problem.NodeOf.Length, problem.NodeOf.Length);
        }

        var work = (long)support.Of(centre).Length;
        for (var attempt = 0; attempt < 4 && communities < Math.Min(problem.NodeCount, MostCliqueNodes); attempt++)
        {
            work += GrowClique(centre, communities);
        }

        return work + (most < Math.Min(problem.NodeOf.Length, MostCliqueNodes) ? GrowCrowd(centre, most) : 0);
    }

    /// <summary>A community that is too large spreads its x thinly to obey each node's limit. Gathers nodes that the solution draws together.</summary>
    private long GrowCrowd(int node, int maxSize)
    {
        Array.Clear(_h);
        _clique.Clear();
        var (together, total) = (0.0, 0);
        var best = (Score: 0.0, Violation: 0.0, Terms: 0, Entries: 0);
        while (node >= 0 && (total += problem.Sizes[node]) <= Math.Min(3 * maxSize, 2 * MostCliqueNodes))
        {
            together += (problem.Sizes[node] * _h[node]) + Inequality.Pairs(problem.Sizes[node]);
            _clique.Add(new Term(node, 1));
            var (violation, entries) = (together - Inequality.MostPairs(total, maxSize), Inequality.Pairs(total));
            best = violation > Candidates.LeastViolation && violation / entries > best.Score ? (violation / entries, violation, _clique.Count, entries) : best;
            foreach (var (other, x) in support.Of(node))
            {
                _h[other] += x * problem.Sizes[node];
            }

            _h[node] = float.NegativeInfinity;
            (node, var highest) = (-1, 0.0);
            for (var other = 0; other < _h.Length; other++)
            {
                if (_h[other] > highest && _h[other] * (1 - (0.2 * rng.NextDouble())) is var score && score > highest)
                {
                    (highest, node) = (score, other);
                }
            }
        }

        if (best.Terms > 0)
        {
            found.Add(RowKind.Crowd, CollectionsMarshal.AsSpan(_clique)[..best.Terms], best.Violation, best.Entries);
        }

        return 2L * _clique.Count * _h.Length;
    }

    /// <summary>Of more nodes than communities, some must meet. Gathers nodes that the solution keeps apart.</summary>
    private long GrowClique(int node, int communities)
    {
        Array.Clear(_h);
        _clique.Clear();
        var together = 0.0;
        var length = Math.Min(Math.Min((2 * communities) + 1, problem.NodeCount), MostCliqueNodes);
        while (_clique.Count < length)
        {
            together += _h[node];
            _clique.Add(new Term(node, 1));
            var terms = CollectionsMarshal.AsSpan(_clique);
            var violation = -together - Inequality.CutLimit(terms, communities);
            if (violation > Candidates.LeastViolation)
            {
                found.Add(RowKind.Cut, terms, violation, terms.Length * (terms.Length - 1) / 2);
            }

            foreach (var (other, x) in support.Of(node))
            {
                _h[other] += x;
            }

            _h[node] = float.PositiveInfinity;
            var lowest = double.PositiveInfinity;
            for (var other = 0; other < _h.Length; other++)
            {
                if (_h[other] < lowest && _h[other] + (0.3 * rng.NextDouble()) is var score && score < lowest)
                {
                    (lowest, node) = (score, other);
                }
            }
        }

        return 3L * length * _h.Length;
    }
}
