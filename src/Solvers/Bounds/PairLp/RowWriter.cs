using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// Spells out inequalities as entries, into a stretch of the store that is its own. It only reads the variables, so writers can
/// work side by side; <see cref="CreateMissing"/> then fills in the pairs that had none.
/// </summary>
internal sealed class RowWriter(Subproblem problem, PairVariables variables, int[] data, int start)
{
    private readonly List<(int At, int A, int B)> _missing = [];
    private int _end = start;

    /// <summary>The space that an inequality takes at most.</summary>
    public static int Size(Subproblem problem, RowKind kind, ReadOnlySpan<Term> terms)
    {
        var (weight, squares) = (0, 0);
        foreach (var term in terms)
        {
            var factor = kind == RowKind.Crowd ? problem.Sizes[term.Node] : Math.Abs(term.Coefficient);
            (weight, squares) = (weight + factor, squares + (factor * factor));
        }

        return terms.Length + (kind is RowKind.Cut or RowKind.Crowd ? ((weight * weight) - squares) / 2 : problem.NodeOf.Length);
    }

    public Row Write(RowKind kind, ReadOnlySpan<Term> terms, double multiplier)
    {
        var home = terms[0].Node;
        var row = new Row { Y = multiplier, Hash = Inequality.Hash(kind, terms), Home = home, TermCount = (short)terms.Length, Kind = kind, Fresh = true };
        MemoryMarshal.Cast<Term, int>(terms).CopyTo(data.AsSpan(_end));
        row.Plus = _end += terms.Length;
        if (kind == RowKind.Cut)
        {
            row.Limit = Inequality.CutLimit(terms, problem.Limits.MaxCommunities);
            EnterPairs(terms, -1);
            row.Minus = _end;
            EnterPairs(terms, 1);
        }
        else if (kind == RowKind.Crowd)
        {
            row.Limit = EnterCrowd(terms);
            row.Minus = _end;
        }
        else
        {
            row.Limit = kind == RowKind.MaxSize ? problem.Limits.MaxSize - problem.Sizes[home] : problem.Sizes[home] - problem.Limits.MinSize;
            for (var other = 0; other < problem.NodeCount; other++)
            {
                Enter(home, other, other == home ? 0 : problem.Sizes[other]);
            }

            row.Minus = kind == RowKind.MaxSize ? _end : row.Plus;
        }

        row.End = _end;
        return row;
    }

    public void CreateMissing()
    {
        foreach (var (at, a, b) in _missing)
        {
            data[at] = variables.IndexOf(a, b);
        }
    }

    /// <summary>Returns the limit: the pairs within each node meet already.</summary>
    private int EnterCrowd(ReadOnlySpan<Term> terms)
    {
        var (total, within) = (0, 0);
        for (var i = 0; i < terms.Length; i++)
        {
            var size = problem.Sizes[terms[i].Node];
            (total, within) = (total + size, within + Inequality.Pairs(size));
            foreach (var other in terms[..i])
            {
                Enter(terms[i].Node, other.Node, size * problem.Sizes[other.Node]);
            }
        }

        return Inequality.MostPairs(total, problem.Limits.MaxSize) - within;
    }

    /// <summary>Enters the pairs whose b_i b_j has the given sign.</summary>
    private void EnterPairs(ReadOnlySpan<Term> terms, int sign)
    {
        for (var i = 1; i < terms.Length; i++)
        {
            var (node, factor) = (terms[i].Node, sign * terms[i].Coefficient);
            foreach (var other in terms[..i])
            {
                Enter(node, other.Node, factor * other.Coefficient);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(int a, int b, int times)
    {
        if (times <= 0)
        {
            return;
        }

        var index = variables.Find(a, b);
        for (var left = index < 0 && problem.IsApart(a, b) ? 0 : times; left > 0; left--)
        {
            if (index < 0)
            {
                _missing.Add((_end, a, b));
            }

            data[_end++] = index;
        }
    }
}
