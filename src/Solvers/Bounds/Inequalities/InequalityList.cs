using System.Runtime.InteropServices;

namespace Qmax.Solvers.Bounds.Inequalities;

/// <summary>Inequalities by their terms alone, each with its multiplier.</summary>
internal sealed class InequalityList(int rowCapacity = 0, int termCapacity = 0)
{
    private readonly List<(int End, byte FamilyCode, double Multiplier)> _rows = new(rowCapacity);
    private readonly List<RowTerm> _terms = new(termCapacity);

    public int Count => _rows.Count;

    public long Bytes => (16L * _rows.Capacity) + (4L * _terms.Capacity);

    /// <summary>Those of one row after another.</summary>
    public ReadOnlySpan<RowTerm> AllTerms => CollectionsMarshal.AsSpan(_terms);

    public Family FamilyOf(int row) => Family.All[_rows[row].FamilyCode];

    public double Multiplier(int row) => _rows[row].Multiplier;

    public ReadOnlySpan<RowTerm> Terms(int row)
    {
        var start = row == 0 ? 0 : _rows[row - 1].End;
        return CollectionsMarshal.AsSpan(_terms)[start.._rows[row].End];
    }

    public void Add(Family family, ReadOnlySpan<RowTerm> terms, double multiplier)
    {
        _terms.AddRange(terms);
        _rows.Add((_terms.Count, family.Code, multiplier));
    }

    /// <summary>Sets a row's multiplier to 0.</summary>
    public void Release(int row) => _rows[row] = _rows[row] with { Multiplier = 0 };

    /// <summary>The rows with a positive multiplier.</summary>
    public InequalityList WithoutReleased()
    {
        var kept = new InequalityList(Count, _terms.Count);
        for (var row = 0; row < Count; row++)
        {
            if (Multiplier(row) > 0)
            {
                kept.Add(FamilyOf(row), Terms(row), Multiplier(row));
            }
        }

        return kept;
    }

    public void Clear()
    {
        _rows.Clear();
        _terms.Clear();
    }
}
