using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>
/// The problem that is left on a neighbourhood when the rows and lemmas within it are released, and all others stay as
/// they are. Its weights are the reduced costs under those others. Any bound on it can stand in for
/// <see cref="Before"/> in the bound of the part.
/// </summary>
internal sealed class Residual
{
    private readonly Ledger _ledger;
    private readonly Dictionary<int, int> _places;

    /// <summary>How many of the nodes each row and each lemma holds.</summary>
    private readonly Dictionary<int, int> _rowCounts = [];
    private readonly Dictionary<Lemma, int> _lemmaCounts = new(ReferenceEqualityComparer.Instance);

    /// <summary>The pairs of places that have a weight, if only of 0.</summary>
    private readonly HashSet<(int, int)> _listed = [];

    /// <param name="weights">The part.</param>
    /// <param name="ledger">Its rows and lemmas.</param>
    /// <param name="nodes">Those of the neighbourhood.</param>
    /// <param name="repelling">
    /// A lemma has no null model. So this names the partners of a node whose null weight becomes a link, besides those
    /// that have a link or a load. Leaving out the others only weakens the bound. Null keeps the null model.
    /// </param>
    /// <param name="loads">Two, for this thread alone.</param>
    public Residual(
        PairWeights weights, Ledger ledger, int[] nodes, Action<int, PairLoads>? repelling, PairLoads[] loads)
    {
        (_ledger, Nodes) = (ledger, nodes);
        _places = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        CountMentions();
        var (kept, released) = (loads[0], loads[1]);

        // What another proof left in them must not count as work here, as threads draw them in any order.
        kept.Clear();
        released.Clear();
        var workBefore = kept.Work + released.Work;
        List<Edge> links = [];
        foreach (var (place, node) in nodes.Index())
        {
            Load(node, kept, released);
            kept.Subtract(weights.Links.ColumnsOf(node), weights.Links.ValuesOf(node));
            kept.List(released.Partners);
            repelling?.Invoke(node, kept);
            foreach (var other in kept.Partners)
            {
                if (other > node && _places.TryGetValue(other, out var otherPlace))
                {
                    var weight = -kept[other] - weights.Null(node, other);
                    Before += Math.Max(weight - released[other], 0);
                    links.Add(new Edge(place, otherPlace, repelling is null ? -kept[other] : ledger.ToGrid(weight)));
                }
            }
        }

        var rank = repelling is null ? weights.Rank : 0;
        _listed.UnionWith(rank == weights.Rank ? [] : links.Select(link => (link.Source, link.Target)));
        links.RemoveAll(link => link.Weight == 0);
        Before += Rows.Sum(row => ledger.Rows.Multiplier(row) * Survey.Limit(FamilyOf(row), ledger.Rows.Terms(row)));
        Before += Lemmas.Sum(lemma => lemma.Limit);
        Weights = weights with
        {
            Links = SparseMatrix.FromEntries(nodes.Length, CollectionsMarshal.AsSpan(links), mirror: true),
            Rank = rank,
            Mass = rank == 0 ? [] : Array.ConvertAll(nodes, node => weights.Mass[node]),
            Field = rank == 0 ? [] : Array.ConvertAll(nodes, node => weights.Field[node]),
            Constant = 0,
            Step = 0,
        };
        Work = (3 * (kept.Work + released.Work - workBefore)) + (100L * (links.Count + _rowCounts.Count));
    }

    /// <summary>The part's node at each place.</summary>
    public int[] Nodes { get; }

    public PairWeights Weights { get; }

    /// <summary>The rows that are released.</summary>
    public List<int> Rows { get; } = [];

    /// <summary>The lemmas that are released.</summary>
    public List<Lemma> Lemmas { get; } = [];

    /// <summary>The bound that those give.</summary>
    public double Before { get; }

    public long Work { get; }

    /// <summary>The pairs that a partition of the places has together, and whose weight was left out.</summary>
    public IEnumerable<(int A, int B)> LeftOutOf(int[] labels) =>
        from members in Labels.Groups(labels, labels.Length)
        from a in members
        from b in members
        where a < b && !_listed.Contains((a, b)) && !_listed.Contains((b, a))
        select (Nodes[a], Nodes[b]);

    /// <summary>The released rows, with places for nodes.</summary>
    public InequalityList ReleasedRows()
    {
        var rows = new InequalityList();
        foreach (var row in Rows)
        {
            var terms = _ledger.Rows.Terms(row).ToArray();
            terms = Array.ConvertAll(terms, term => new RowTerm(_places[term.Node], term.Coefficient));
            rows.Add(FamilyOf(row), terms, _ledger.Rows.Multiplier(row));
        }

        return rows;
    }

    /// <summary>The released rows, with the x of the part's relaxation.</summary>
    public WarmStart StartFrom(SparseMatrix solution)
    {
        List<Edge> pairs = [];
        foreach (var (place, node) in Nodes.Index())
        {
            for (var at = solution.Offsets[node]; at < solution.Offsets[node + 1]; at++)
            {
                if (solution.Columns[at] > node && _places.TryGetValue(solution.Columns[at], out var other))
                {
                    pairs.Add(new Edge(place, other, solution.ValueAt(at)));
                }
            }
        }

        return new WarmStart(ReleasedRows(), [.. pairs]);
    }

    private Family FamilyOf(int row) => _ledger.Rows.FamilyOf(row);

    private void CountMentions()
    {
        foreach (var node in Nodes)
        {
            foreach (var (row, _) in _ledger.RowsOf(node))
            {
                var count = ++CollectionsMarshal.GetValueRefOrAddDefault(_rowCounts, row, out _);
                if (count == _ledger.Rows.Terms(row).Length)
                {
                    Rows.Add(row);
                }
            }

            foreach (var (lemma, _) in _ledger.LemmasOf(node))
            {
                if (++CollectionsMarshal.GetValueRefOrAddDefault(_lemmaCounts, lemma, out _) == lemma.Nodes.Length)
                {
                    Lemmas.Add(lemma);
                }
            }
        }
    }

    private void Load(int node, PairLoads kept, PairLoads released)
    {
        kept.Clear();
        released.Clear();
        foreach (var (row, place) in _ledger.RowsOf(node))
        {
            if (_rowCounts[row] is > 1 and var count)
            {
                (count == _ledger.Rows.Terms(row).Length ? released : kept).Add(_ledger.Rows, row, place);
            }
        }

        foreach (var (lemma, place) in _ledger.LemmasOf(node))
        {
            Ledger.Load(_lemmaCounts[lemma] == lemma.Nodes.Length ? released : kept, lemma, place);
        }
    }
}
