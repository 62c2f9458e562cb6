using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>Finds violated rows that hold only under limits on sizes and on the number of communities.</summary>
internal sealed class LimitSearch(Subproblem problem, Support support, Candidates found, Rng rng)
{
    private const int MostCliqueNodes = 64;
    private const int CliqueAttempts = 4;

    /// <summary>For each node, the sum of its x with the nodes gathered so far.</summary>
    private readonly float[] _pull = new float[problem.NodeCount];
    private readonly float[] _scores = new float[problem.NodeCount];

    /// <summary>Numbers from 0 to 1, which each choice reads from a new offset.</summary>
    private readonly float[] _noise =
        Array.ConvertAll(new float[4 * problem.NodeCount], _ => (float)rng.NextDouble());

    private readonly List<RowTerm> _gathered = [];
    private readonly LackSearch _lacks = new(problem, support, found, rng);

    private long WorkOfGathering => _gathered.Count * (40L + support.MeanPartners + (_pull.Length / 2));

    /// <summary>Returns the work done.</summary>
    public long Search(int centre)
    {
        var limits = problem.Limits;
        var work = CheckSize(centre) + _lacks.Search(centre);
        if (limits.MaxCommunities < Math.Min(problem.NodeCount, MostCliqueNodes))
        {
            // Where the limit hardly binds, these searches are long and find nothing.
            var before = found.Rows.Count;
            for (var attempt = 0; attempt < CliqueAttempts && (attempt == 0 || found.Rows.Count > before); attempt++)
            {
                work += GrowClique(centre, limits.MaxCommunities);
            }
        }

        if (limits.MaxSize < Math.Min(problem.NodeOf.Length, MostCliqueNodes))
        {
            work += GrowCrowd(centre, limits.MaxSize);
        }

        return work;
    }

    private long CheckSize(int centre)
    {
        var size = (double)problem.Sizes[centre];
        foreach (var (node, x) in support.Of(centre))
        {
            size += x * problem.Sizes[node];
        }

        var excess = size - problem.Limits.MaxSize;
        var violation = Math.Max(excess, problem.Limits.MinSize - size);
        if (violation > found.LeastViolation)
        {
            // There is only one such row for each node, so its score puts it first.
            var entries = problem.NodeOf.Length;
            var kind = excess > 0 ? RowKind.MaxSize : RowKind.MinSize;
            found.Add(kind, [new(centre, 1)], (1 + violation) * entries, entries);
        }

        return support.Of(centre).Length;
    }

    /// <summary>
    /// A community that is too large spreads its x thinly to obey each node's limit. Gathers nodes that the solution
    /// draws together, and reports the first so many of them whose row is best.
    /// </summary>
    private long GrowCrowd(int node, int maxSize)
    {
        Array.Clear(_pull);
        _gathered.Clear();
        var mostTotal = Math.Min(3 * maxSize, 2 * MostCliqueNodes);
        var together = 0.0;
        var total = 0;
        var best = (Violation: 0.0, Terms: 0, Entries: 1);
        while (node >= 0 && total + problem.Sizes[node] <= mostTotal)
        {
            var size = problem.Sizes[node];
            total += size;
            together += (size * _pull[node]) + Inequality.Pairs(size);
            Gather(node, size, float.NegativeInfinity);

            var violation = together - Inequality.MostPairs(total, maxSize);
            var entries = Inequality.Pairs(total);
            if (violation > found.LeastViolation && violation / entries > best.Violation / best.Entries)
            {
                best = (violation, _gathered.Count, entries);
            }

            node = MostPulled();
        }

        if (best.Terms > 0)
        {
            found.Add(RowKind.Crowd, CollectionsMarshal.AsSpan(_gathered)[..best.Terms], best.Violation, best.Entries);
        }

        return WorkOfGathering;
    }

    /// <summary>Of more nodes than communities, some must meet. Gathers nodes that the solution keeps apart.</summary>
    private long GrowClique(int node, int communities)
    {
        Array.Clear(_pull);
        _gathered.Clear();
        var together = 0.0;
        var length = Math.Min(Math.Min((2 * communities) + 1, problem.NodeCount), MostCliqueNodes);
        var mostForced = Inequality.FewestPairs(length, communities);
        while (_gathered.Count < length && together < mostForced)
        {
            together += _pull[node];
            Gather(node, 1, float.PositiveInfinity);
            var terms = CollectionsMarshal.AsSpan(_gathered);
            var violation = Inequality.FewestPairs(terms.Length, communities) - together;
            if (violation > found.LeastViolation)
            {
                found.Add(RowKind.Cut, terms, violation, Inequality.Pairs(terms.Length));
            }

            node = LeastPulled();
        }

        return WorkOfGathering;
    }

    /// <summary>The node's own pull becomes <paramref name="barred"/>, so that it is not chosen again.</summary>
    private void Gather(int node, int weight, float barred)
    {
        _gathered.Add(new RowTerm(node, 1));
        foreach (var (other, x) in support.Of(node))
        {
            _pull[other] += x * weight;
        }

        _pull[node] = barred;
    }

    /// <summary>With some noise; −1 if no node is pulled at all.</summary>
    private int MostPulled()
    {
        // Each pull is raised by up to a quarter.
        TensorPrimitives.AddMultiply(Noise(), 4, _pull, _scores);
        var highest = TensorPrimitives.Max(_scores);
        return highest > 0 ? _scores.AsSpan().IndexOf(highest) : -1;
    }

    /// <summary>With some noise.</summary>
    private int LeastPulled()
    {
        TensorPrimitives.MultiplyAdd(Noise(), 0.3f, _pull, _scores);
        return _scores.AsSpan().IndexOf(TensorPrimitives.Min(_scores));
    }

    private ReadOnlySpan<float> Noise() => _noise.AsSpan(rng.Next(_noise.Length - _pull.Length), _pull.Length);
}
