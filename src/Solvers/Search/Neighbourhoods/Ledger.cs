using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>
/// The rows and lemmas that bound a sparse part, by node, so that those of a neighbourhood can be exchanged. Threads
/// may read it side by side.
/// </summary>
internal sealed class Ledger
{
    /// <summary>A certificate's whole numbers are below 2⁶⁰.</summary>
    private const double MostGridSteps = 1L << 59;

    private readonly Dictionary<int, List<(Lemma Lemma, int Place)>> _lemmasOf = [];

    /// <summary>The rows that came after the index was made.</summary>
    private readonly Dictionary<int, List<(int Row, int Place)>> _newRowsOf = [];
    private readonly RowsByNode _index;
    private long _newBytes;

    /// <param name="rows">Cuts and cycles. The ledger takes them over.</param>
    /// <param name="lemmas">Each has a multiplier of 1.</param>
    /// <param name="grid">Multipliers, and the weights of lemmas, are whole multiples of this power of two.</param>
    /// <param name="nodeCount">That of the part.</param>
    public Ledger(InequalityList rows, IEnumerable<Lemma> lemmas, double grid, int nodeCount)
    {
        Grid = grid;
        _index = new RowsByNode(rows, nodeCount);
        foreach (var lemma in lemmas)
        {
            Add(lemma);
        }
    }

    /// <summary>A row that was released stays here, with a multiplier of 0.</summary>
    public InequalityList Rows => _index.Rows;

    public List<Lemma> Lemmas { get; } = [];

    public double Grid { get; }

    public long Bytes => (3 * Rows.Bytes) + _newBytes;

    /// <summary>The same without the rows that were released, and with all in the index.</summary>
    public Ledger Tidied() =>
        _newRowsOf.Count == 0 ? this : new(Rows.WithoutReleased(), Lemmas, Grid, _index.NodeCount);

    /// <summary>The rows that hold a node, and its place in each.</summary>
    public IEnumerable<(int Row, int Place)> RowsOf(int node)
    {
        for (var at = 0; at < _index.Of(node).Length; at++)
        {
            if (_index.Of(node)[at] is var mention && Rows.Multiplier(mention.Row) > 0)
            {
                yield return mention;
            }
        }

        foreach (var mention in _newRowsOf.GetValueOrDefault(node) ?? Enumerable.Empty<(int Row, int Place)>())
        {
            if (Rows.Multiplier(mention.Row) > 0)
            {
                yield return mention;
            }
        }
    }

    public IReadOnlyList<(Lemma Lemma, int Place)> LemmasOf(int node) =>
        _lemmasOf.TryGetValue(node, out var lemmas) ? lemmas : Array.Empty<(Lemma, int)>();

    /// <summary>Adds a lemma's weights on the pairs of one of its nodes.</summary>
    public static void Load(PairLoads loads, Lemma lemma, int place)
    {
        var others = lemma.Weights.ColumnsOf(place);
        var weights = lemma.Weights.ValuesOf(place);
        for (var at = 0; at < others.Length; at++)
        {
            loads.Add(lemma.Nodes[others[at]], weights[at]);
        }
    }

    public double ToGrid(double amount) => Math.Round(Math.Clamp(amount / Grid, -MostGridSteps, MostGridSteps)) * Grid;

    /// <summary>At least what the bound of some rows may rise by, when their multipliers are put on the grid.</summary>
    public double RoundingLoss(InequalityList rows)
    {
        var loss = 0.0;
        for (var row = 0; row < rows.Count; row++)
        {
            var size = 0.0;
            foreach (var term in rows.Terms(row))
            {
                size += Math.Abs(term.Coefficient);
            }

            loss += Math.Abs(ToGrid(rows.Multiplier(row)) - rows.Multiplier(row)) * size * size;
        }

        return loss;
    }

    /// <summary>Takes out all that lies within a neighbourhood.</summary>
    public void Release(IEnumerable<int> rows, IEnumerable<Lemma> lemmas)
    {
        foreach (var row in rows)
        {
            Rows.Release(row);
        }

        foreach (var lemma in lemmas)
        {
            Lemmas.RemoveAll(other => ReferenceEquals(other, lemma));
            Array.ForEach(lemma.Nodes, node => _lemmasOf[node].RemoveAll(entry => ReferenceEquals(entry.Lemma, lemma)));
            _newBytes -= lemma.Bytes;
        }
    }

    public void Add(Lemma lemma)
    {
        Lemmas.Add(lemma);
        _newBytes += lemma.Bytes;
        foreach (var (place, node) in lemma.Nodes.Index())
        {
            ListOf(_lemmasOf, node).Add((lemma, place));
        }
    }

    /// <summary>Adds rows whose node i is <c>nodes[i]</c> of the part.</summary>
    public void Add(InequalityList rows, int[] nodes)
    {
        for (var row = 0; row < rows.Count; row++)
        {
            var terms = rows.Terms(row).ToArray();
            for (var place = 0; place < terms.Length; place++)
            {
                terms[place] = new RowTerm(nodes[terms[place].Node], terms[place].Coefficient);
                ListOf(_newRowsOf, terms[place].Node).Add((Rows.Count, place));
            }

            Rows.Add(rows.FamilyOf(row), terms, ToGrid(rows.Multiplier(row)));
            _newBytes += 16L * terms.Length;
        }
    }

    private static List<T> ListOf<T>(Dictionary<int, List<T>> lists, int node) =>
        lists.TryGetValue(node, out var list) ? list : lists[node] = [];
}
