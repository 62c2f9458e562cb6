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

    /// <param name="weights">The part.</param>
    /// <param name="ledger">Its rows and lemmas.</param>
    /// <param name="around">The nodes.</param>
    /// <param name="best">The part's best partition.</param>
    /// <param name="loads">Two, for this thread alone.</param>
    public Residual(PairWeights weights, Ledger ledger, Neighbourhood around, Communities best, PairLoads[] loads)
    {
        (_ledger, _places) = (ledger, around.Places);
        Nodes = [.. around.Nodes];
        CountMentions();
        var (kept, released) = (loads[0], loads[1]);
        var workBefore = kept.Work + released.Work;
        List<Edge> links = [];
        foreach (var (place, node) in Nodes.Index())
        {
            Load(node, kept, released);
            kept.Subtract(weights.Links.ColumnsOf(node), weights.Links.ValuesOf(node));
            kept.List(released.Partners);
            if (weights.Rank > 0)
            {
                // Leaving out a repulsion only weakens the bound, and hardly at all between distant nodes.
                kept.List(around.IsWhole ? Nodes : best.MatesOf(node));
                ListSecondNeighbours(weights.Links, node, kept);
            }

            foreach (var other in kept.Partners)
            {
                if (other > node && _places.TryGetValue(other, out var otherPlace))
                {
                    var weight = -kept[other] - weights.Null(node, other);
                    Before += Math.Max(weight - released[other], 0);
                    links.Add(new Edge(place, otherPlace, ledger.ToGrid(weight)));
                }
            }
        }

        links.RemoveAll(link => link.Weight == 0);
        Before += Rows.Sum(row => ledger.Rows.Multiplier(row) * Survey.Limit(FamilyOf(row), ledger.Rows.Terms(row)));
        Before += Lemmas.Sum(lemma => lemma.Limit);
        Weights = new PairWeights
        {
            Links = SparseMatrix.FromEntries(Nodes.Length, CollectionsMarshal.AsSpan(links), mirror: true),
            Rank = 0,
            Mass = [],
            Field = [],
            Constant = 0,
            Scale = 1,
            NullOnlyRepels = true,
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

    /// <summary>The released rows, with the x of the part's relaxation.</summary>
    public WarmStart StartFrom(SparseMatrix solution)
    {
        var rows = new InequalityList();
        foreach (var row in Rows)
        {
            var terms = _ledger.Rows.Terms(row).ToArray();
            terms = Array.ConvertAll(terms, term => new RowTerm(_places[term.Node], term.Coefficient));
            rows.Add(FamilyOf(row), terms, _ledger.Rows.Multiplier(row));
        }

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

        return new WarmStart(rows, [.. pairs]);
    }

    private Family FamilyOf(int row) => _ledger.Rows.FamilyOf(row);

    private void CountMentions()
    {
        foreach (var node in Nodes)
        {
            foreach (var (row, _) in _ledger.RowsOf(node))
            {
                if (++CollectionsMarshal.GetValueRefOrAddDefault(_rowCounts, row, out _) == _ledger.Rows.Terms(row).Length)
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

    private void ListSecondNeighbours(SparseMatrix links, int node, PairLoads loads)
    {
        foreach (var neighbour in links.ColumnsOf(node))
        {
            loads.List(_places.ContainsKey(neighbour) ? links.ColumnsOf(neighbour) : []);
        }
    }
}
