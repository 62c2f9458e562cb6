using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>The loads Aᵀy on one node's pairs. Each thread has its own.</summary>
internal sealed class PairLoads(int nodeCount)
{
    /// <summary>An addition is off by at most this share of its result.</summary>
    private const double AdditionError = 1.2e-16;

    /// <summary>Sizes adds up the load's magnitude after each addition, and is positive once it is listed.</summary>
    private readonly (double Load, double Sizes)[] _cells = new (double, double)[nodeCount];
    private readonly int[] _listed = new int[nodeCount + 1];
    private int _count;

    /// <summary>The other node of each pair that has had a load.</summary>
    public ReadOnlySpan<int> Partners => _listed.AsSpan(0, _count);

    public long Work { get; private set; }

    public double this[int partner] => _cells[partner].Load;

    /// <summary>At least the rounding error in a load, and in a weight or a unit that is about as large.</summary>
    public double ErrorOf(int partner) =>
        (AdditionError * _cells[partner].Sizes) + (RoundingError.Relative * Math.Abs(this[partner]));

    public void Clear()
    {
        foreach (var partner in Partners)
        {
            _cells[partner] = default;
        }

        Work += 3 * _count;
        _count = 0;
    }

    public void Add(int partner, double load)
    {
        ref var cell = ref _cells[partner];
        _listed[_count] = partner;
        _count += cell.Sizes > 0 ? 0 : 1;
        cell.Load += load;
        cell.Sizes += Math.Abs(cell.Load) + 1e-300;
    }

    /// <summary>Lists some pairs, though they may have no load.</summary>
    public void List(ReadOnlySpan<int> partners)
    {
        foreach (var partner in partners)
        {
            Add(partner, 0);
        }

        Work += 2 * partners.Length;
    }

    /// <summary>Takes off links, with their rounding error. A reduced cost is then −load − null weight.</summary>
    public void Subtract(ReadOnlySpan<int> partners, ReadOnlySpan<double> links)
    {
        for (var at = 0; at < partners.Length; at++)
        {
            Add(partners[at], -links[at] - (RoundingError.Relative * Math.Abs(links[at])));
        }

        Work += 20 + (5 * partners.Length);
    }

    /// <summary>Adds what a row puts on the pairs of one of its terms. It may also load the term's own node.</summary>
    public void Add(InequalityList rows, int row, int place)
    {
        var terms = rows.Terms(row);
        var y = rows.Multiplier(row);
        if (rows.FamilyOf(row) == Family.Cycle)
        {
            Add(terms[place == 0 ? ^1 : place - 1].Node, place == 0 ? -y : y);
            Add(terms[place == terms.Length - 1 ? 0 : place + 1].Node, place == terms.Length - 1 ? -y : y);
            Work += 20;
            return;
        }

        var factor = -y * terms[place].Coefficient;
        foreach (var term in terms)
        {
            Add(term.Node, factor * term.Coefficient);
        }

        Work += 30 + (3 * terms.Length);
    }

    /// <summary>Holds the loads of all rows on a node's pairs, and no others.</summary>
    public void Load(RowsByNode rows, int node)
    {
        Clear();
        foreach (var (row, place) in rows.Of(node))
        {
            Add(rows.Rows, row, place);
        }
    }
}
