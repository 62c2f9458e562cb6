using System.Runtime.InteropServices;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>Inequalities by their terms alone, each with a number: a score for candidates, a multiplier in a dual solution.</summary>
internal sealed class InequalityList(int rowCapacity = 0, int termCapacity = 0)
{
    private readonly List<(int End, RowKind Kind, double Number)> _rows = new(rowCapacity);
    private readonly List<Term> _terms = new(termCapacity);

    public int Count => _rows.Count;

    public long Bytes => (16L * _rows.Capacity) + (4L * _terms.Capacity);

    public RowKind Kind(int row) => _rows[row].Kind;

    public double Number(int row) => _rows[row].Number;

    public ReadOnlySpan<Term> Terms(int row) => CollectionsMarshal.AsSpan(_terms)[(row == 0 ? 0 : _rows[row - 1].End).._rows[row].End];

    public void Add(RowKind kind, ReadOnlySpan<Term> terms, double number)
    {
        _terms.AddRange(terms);
        _rows.Add((_terms.Count, kind, number));
    }

    public void Clear()
    {
        _rows.Clear();
        _terms.Clear();
    }
}
