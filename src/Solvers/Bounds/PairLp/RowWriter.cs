using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// Turns inequalities into entries, in a buffer of its own. It only reads the variables, so writers can work side by
/// side; <see cref="CreateMissing"/> then fills in the pairs that had none.
/// </summary>
/// <param name="problem">What is relaxed.</param>
/// <param name="variables">Its variables.</param>
/// <param name="skipsMissing">Whether pairs without a variable are left to <see cref="Pricing"/>.</param>
internal sealed class RowWriter(Subproblem problem, PairVariables variables, bool skipsMissing)
{
    private readonly List<(int At, int A, int B)> _missing = [];

    /// <summary>The row's negative coefficients wait here until its positive ones are written.</summary>
    private readonly List<(int A, int B, int Times)> _negative = [];
    private int[] _data = [];
    private int _end;

    /// <summary>What was written since the last <see cref="Clear"/>.</summary>
    public ReadOnlySpan<int> Data => _data.AsSpan(0, _end);

    public void Clear()
    {
        _missing.Clear();
        _end = 0;
    }

    public StoredRow Write(Family family, ReadOnlySpan<RowTerm> terms, double multiplier)
    {
        Buffers.Reserve(ref _data, _end + terms.Length + family.MostEntries(terms, problem), kept: _end);
        MemoryMarshal.Cast<RowTerm, int>(terms).CopyTo(_data.AsSpan(_end));
        _end += terms.Length;
        var row = new StoredRow
        {
            Y = multiplier,
            Hash = family.Hash(terms),
            Plus = _end,
            Home = terms[0].Node,
            TermCount = (short)terms.Length,
            FamilyCode = family.Code,
            Fresh = true,
        };
        row.Limit = family.Enter(terms, problem, this);
        row.Minus = _end;
        foreach (var (a, b, times) in CollectionsMarshal.AsSpan(_negative))
        {
            Enter(a, b, times);
        }

        _negative.Clear();
        row.End = _end;
        return row;
    }

    /// <summary>Adds coefficient · x_ab to the row that is being written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int a, int b, int coefficient)
    {
        if (coefficient > 0)
        {
            Enter(a, b, coefficient);
        }
        else if (coefficient < 0)
        {
            _negative.Add((a, b, -coefficient));
        }
    }

    public void CreateMissing()
    {
        foreach (var (at, a, b) in _missing)
        {
            _data[at] = variables.IndexOf(a, b);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(int a, int b, int times)
    {
        var index = variables.Find(a, b);
        if (index < 0 && (skipsMissing || problem.IsApart(a, b)))
        {
            return;
        }

        for (var left = times; left > 0; left--)
        {
            if (index < 0)
            {
                _missing.Add((_end, a, b));
            }

            _data[_end++] = index;
        }
    }
}
