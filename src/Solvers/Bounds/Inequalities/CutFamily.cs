using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Bounds.Separation;

namespace Qmax.Solvers.Bounds.Inequalities;

/// <summary>
/// The cuts −Σ_{i&lt;j} b_i b_j x_ij ≤ Σ_i f(b_i) − T, whose terms are nodes with whole numbers b. With b(C) the sum of
/// b over a community, Σ_C f(b(C)) = Σ_i f(b_i) + Σ_{i&lt;j} b_i b_j x_ij. Since f is convex and never negative on
/// whole numbers, that is at least its value T when Σ b is spread evenly over the permitted communities. A centre of −1
/// with two leaves of +1 is a triangle, and with more a star.
/// </summary>
internal sealed class CutFamily : Family
{
    public override string Keyword => "c";

    /// <summary>The fewest pairs that meet among so many nodes: when they are spread evenly.</summary>
    public static int FewestPairs(int nodes, int maxCommunities)
    {
        if (nodes <= maxCommunities)
        {
            return 0;
        }

        var (share, larger) = Math.DivRem(nodes, maxCommunities);
        return (larger * Pairs(share + 1)) + ((maxCommunities - larger) * Pairs(share));
    }

    public override RowSearch? NewSearch(Searcher searcher) => searcher.Sparsity switch
    {
        Sparsity.Cycles => null,
        Sparsity.Hubs => new HubStarSearch(searcher),
        _ => new Search(searcher),
    };

    public override int Enter(ReadOnlySpan<RowTerm> terms, Subproblem problem, RowWriter row)
    {
        var within = 0;
        var total = 0;
        for (var i = 0; i < terms.Length; i++)
        {
            var (node, b) = (terms[i].Node, terms[i].Coefficient);
            within += Pairs(b);
            total += b;
            foreach (var other in terms[..i])
            {
                row.Add(node, other.Node, -b * other.Coefficient);
            }
        }

        return within - FewestPairs(total, problem.Limits.MaxCommunities);
    }

    public override int MostEntries(ReadOnlySpan<RowTerm> terms, Subproblem problem)
    {
        var entries = 0;
        var before = 0;
        foreach (var term in terms)
        {
            entries += before * Math.Abs(term.Coefficient);
            before += Math.Abs(term.Coefficient);
        }

        return entries;
    }

    /// <summary>The b of nodes that became one add up: the same inequality, with x = 1 between them.</summary>
    public override bool Contract(ReadOnlySpan<RowTerm> terms, int[] coarse, List<RowTerm> result)
    {
        foreach (var term in terms)
        {
            var node = coarse[term.Node];
            var b = term.Coefficient;
            for (var at = result.Count - 1; at >= 0; at--)
            {
                if (result[at].Node == node)
                {
                    b += result[at].Coefficient;
                    result.RemoveAt(at);
                }
            }

            if (Math.Abs(b) > RowTerm.MaxCoefficient)
            {
                return false;
            }

            if (b != 0)
            {
                result.Add(new RowTerm(node, b));
            }
        }

        return result.Count >= 2;
    }

    public override void Spell(ReadOnlySpan<RowTerm> terms, int[] names, List<int> numbers)
    {
        numbers.Add(terms.Length);
        foreach (var term in terms)
        {
            numbers.Add(names[term.Node]);
            numbers.Add(term.Coefficient);
        }
    }

    /// <summary>Seeks triangles or stars, gathers cliques where communities are few, and climbs to the rest.</summary>
    private sealed class Search(Searcher searcher) : RowSearch
    {
        /// <summary>Climbs around every node. Its weight and the cuts whose home it is give it more.</summary>
        private const int LeastAttempts = 10;
        private const int AttemptsPerWeight = 30;
        private const double AttemptsPerRow = 0.8;

        /// <summary>The share of the climbs that start from an active cut.</summary>
        private const double MutationShare = 0.9;

        private const int CliqueAttempts = 4;

        private readonly int _communities = searcher.Problem.Limits.MaxCommunities;
        private readonly TriangleSearch _triangles = new(searcher.Support, searcher.Found, searcher.Rng);
        private readonly MatrixTriangleSearch _matrixTriangles =
            new(searcher.Support, searcher.Matrix, searcher.Found, searcher.Rng);

        private readonly CutSearch _cuts = new(
            searcher.Support, searcher.Matrix, searcher.Problem.Limits.MaxCommunities, searcher.Found, searcher.Rng);

        private readonly StarSearch? _stars = searcher.Sparsity == Sparsity.Stars ? new(searcher) : null;
        private Gathering? _clique;

        public override long Around(int centre)
        {
            var before = _cuts.Work;
            var work = _stars?.Around(centre) ?? 0;
            if (_stars is not null && (searcher.Plan.HasOnlyStars || IsWholeAround(centre)))
            {
                // Most of a sparse solution is whole, and there a triangle is violated if anything is.
                return work + (searcher.Plan.HasOnlyStars ? 0 : _triangles.Search(centre));
            }

            if (_stars is null)
            {
                work += searcher.Matrix.IsWhole ? _matrixTriangles.Search(centre) : _triangles.Search(centre);
            }

            if (_communities < Math.Min(searcher.Problem.NodeCount, Gathering.MostNodes))
            {
                // Where the limit hardly binds, these searches are long and find nothing.
                var rows = searcher.Found.Rows;
                var known = rows.Count;
                for (var attempt = 0; attempt < CliqueAttempts && (attempt == 0 || rows.Count > known); attempt++)
                {
                    work += GrowClique(centre);
                }
            }

            if (searcher.Support.Of(centre).Length >= 2)
            {
                Climb(centre);
            }

            return work + _cuts.Work - before;
        }

        private bool IsWholeAround(int centre)
        {
            foreach (var (_, x) in searcher.Support.Of(centre))
            {
                if (x < 1 - searcher.Found.LeastViolation)
                {
                    return false;
                }
            }

            return true;
        }

        private void Climb(int centre)
        {
            var (rng, rows) = (searcher.Rng, searcher.Parents.Rows);
            searcher.Matrix.Focus(centre);
            _cuts.Plan = searcher.Plan;
            var parents = searcher.Parents.Of(centre);
            var parent = parents.IsEmpty ? default : parents[rng.Next(parents.Length)];
            var forWeight = searcher.Weights.AreEven ? 0 : AttemptsPerWeight * searcher.Weights[centre];
            for (var left = LeastAttempts + (int)(forWeight + (AttemptsPerRow * parents.Length)); left > 0; left--)
            {
                if (parents.Length > 0 && rng.NextDouble() < MutationShare)
                {
                    // The next parent is drawn now, so that its terms have time to arrive.
                    var (start, count) = parent;
                    parent = parents[rng.Next(parents.Length)];
                    Buffers.Prefetch(in rows.Data[parent.Start]);
                    _cuts.Mutate(rows.Terms(start, count));
                }
                else if (_communities <= CutSearch.MostSpread && rng.Next(2) == 0)
                {
                    _cuts.Spread(centre);
                }
                else
                {
                    _cuts.Grow(centre);
                }
            }
        }

        /// <summary>Of more nodes than communities, some must meet. Gathers nodes that x keeps apart.</summary>
        private long GrowClique(int node)
        {
            _clique ??= new Gathering(searcher.Support, searcher.Rng);
            _clique.Clear();
            var together = 0.0;
            var length = Math.Min(Math.Min((2 * _communities) + 1, searcher.Problem.NodeCount), Gathering.MostNodes);
            var mostForced = FewestPairs(length, _communities);
            for (var count = 1; count <= length && together < mostForced; count++)
            {
                together += _clique.Add(node, weight: 1, barred: float.PositiveInfinity);
                var violation = FewestPairs(count, _communities) - together;
                if (violation > searcher.Found.LeastViolation)
                {
                    searcher.Found.AddCut(_clique.Terms, violation, Pairs(count));
                }

                node = _clique.LeastPulled();
            }

            return _clique.Work;
        }
    }
}
