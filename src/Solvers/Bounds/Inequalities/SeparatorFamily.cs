using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Bounds.Separation;

namespace Qmax.Solvers.Bounds.Inequalities;

/// <summary>
/// The row for connected communities. Its terms are i, j and a set S, without which the graph's nodes in i and j cannot
/// all reach each other. So x_ij ≤ Σ_{s∈S} x_is. Nodes that are apart from i are in the way too, and need no term.
/// A node that was contracted may be in pieces itself; then j is i, and x_ii is 1.
/// </summary>
internal sealed class SeparatorFamily : Family
{
    public override string Keyword => "separator";

    public override RowSearch? NewSearch(Searcher searcher) =>
        searcher.Problem.Limits.Adjacency is { } adjacency ? new Search(this, searcher, adjacency) : null;

    public override int Enter(ReadOnlySpan<RowTerm> terms, Subproblem problem, RowWriter row)
    {
        var (node, other) = (terms[0].Node, terms[1].Node);
        foreach (var between in terms[2..])
        {
            row.Add(node, between.Node, -1);
        }

        if (node == other)
        {
            return -1;
        }

        row.Add(node, other, 1);
        return 0;
    }

    public override int MostEntries(ReadOnlySpan<RowTerm> terms, Subproblem problem) => terms.Length - 1;

    /// <summary>The row says nothing once i or j holds a node of S.</summary>
    public override bool Contract(ReadOnlySpan<RowTerm> terms, int[] coarse, List<RowTerm> result)
    {
        var (node, other) = (coarse[terms[0].Node], coarse[terms[1].Node]);
        KeepDistinct(terms[2..], coarse, result);
        var isLeft = !result.Exists(between => between.Node == node || between.Node == other);
        result.InsertRange(0, Ends(node, other));
        return isLeft;
    }

    public override void Spell(ReadOnlySpan<RowTerm> terms, int[] names, List<int> numbers) =>
        SpellNodes(terms.Length, terms, names, numbers);

    /// <summary>The coefficients only tell the three roles apart, for the row's hash.</summary>
    private static RowTerm[] Ends(int node, int other) => [new(node, 1), new(other, 2)];

    /// <summary>
    /// Takes the nodes whose x with i is above a random level. If they fall into pieces, S is the part of one piece's
    /// rim that can be reached from another.
    /// </summary>
    private sealed class Search(Family family, Searcher searcher, SparseMatrix adjacency) : RowSearch
    {
        /// <summary>A longer row would cost more than it gives.</summary>
        private const int MostTerms = 1 << 10;

        private readonly Subproblem _problem = searcher.Problem;
        private readonly int[][] _members = Labels.Groups(searcher.Problem.NodeOf, searcher.Problem.NodeCount);
        private readonly Flood _flood = new(adjacency);
        private readonly HashSet<int> _rim = [];
        private readonly List<RowTerm> _terms = [];

        /// <summary>x_ik, for the i at hand.</summary>
        private readonly float[] _with = new float[searcher.Problem.NodeCount];
        private long _visits;

        public override long Around(int centre)
        {
            _visits = searcher.Support.Of(centre).Length;
            searcher.Support.Spread(centre, _with);
            _with[centre] = 1;
            var level = Math.Pow(searcher.Rng.NextDouble(), 2);
            var near = _members[centre][0];
            Surround(near, level);
            if (Stranded(centre, level) is { } far)
            {
                if (searcher.Rng.Next(2) == 0)
                {
                    Surround(far, level);
                    Report(centre, far, beyond: near);
                }
                else
                {
                    Report(centre, far, beyond: far);
                }
            }

            _with[centre] = 0;
            searcher.Support.Wipe(centre, _with);
            return 10 * _visits * (1 + (adjacency.EntryCount / adjacency.Size));
        }

        /// <summary>Floods the piece of a graph's node, and lists its rim.</summary>
        private void Surround(int start, double level)
        {
            _rim.Clear();
            _visits += _flood.From(start, IsAbove).Length;

            bool IsAbove(int node)
            {
                var isAbove = _with[_problem.NodeOf[node]] > level;
                if (!isAbove)
                {
                    _rim.Add(_problem.NodeOf[node]);
                }

                return isAbove;
            }
        }

        /// <summary>The graph's node of the highest x that the flood has missed, if that is above the level.</summary>
        private int? Stranded(int centre, double level)
        {
            var best = Missed(centre);
            foreach (var (node, x) in searcher.Support.Of(centre))
            {
                if (x > (best is { } far ? _with[_problem.NodeOf[far]] : level))
                {
                    best = Missed(node) ?? best;
                }
            }

            return best;
        }

        private int? Missed(int node)
        {
            foreach (var member in _members[node])
            {
                if (!_flood.HasReached(member))
                {
                    return member;
                }
            }

            return null;
        }

        private void Report(int centre, int far, int beyond)
        {
            HashSet<int> between = [];
            _visits += _flood.From(beyond, IsOffRim).Length;
            _terms.Clear();
            _terms.AddRange(Ends(centre, _problem.NodeOf[far]));
            between.RemoveWhere(node => _problem.IsApart(centre, node));
            _terms.AddRange(between.Select(node => new RowTerm(node, -1)));
            var violation = _with[_problem.NodeOf[far]] - between.Sum(node => _with[node]);
            if (violation > searcher.Found.LeastViolation && _terms.Count <= MostTerms)
            {
                searcher.Found.Add(family, CollectionsMarshal.AsSpan(_terms), violation, _terms.Count - 1);
            }

            bool IsOffRim(int node)
            {
                var isOnRim = _rim.Contains(_problem.NodeOf[node]);
                if (isOnRim)
                {
                    between.Add(_problem.NodeOf[node]);
                }

                return !isOnRim;
            }
        }
    }
}
