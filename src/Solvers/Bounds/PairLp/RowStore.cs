using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// Σ x over the plus entries − Σ x over the minus entries ≤ Limit. A variable is repeated for a coefficient beyond ±1.
/// Terms, plus entries and minus entries follow each other in <see cref="RowStore.Data"/>.
/// </summary>
internal struct Row
{
    public double Y;

    /// <summary>The change in Y for each unit of violation.</summary>
    public double Gain;

    public long Hash;
    public int Plus;
    public int Minus;
    public int End;
    public int Limit;

    /// <summary>The node of the first term. Rows with nearby homes share variables.</summary>
    public int Home;

    public short TermCount;
    public RowKind Kind;

    /// <summary>Whether the row is new, so that a multiplier of zero says nothing yet.</summary>
    public bool Fresh;

    public readonly int Start => Plus - TermCount;

    public readonly int Length => End - Plus;
}

/// <summary>The rows of the linear program, in flat arrays.</summary>
internal sealed class RowStore(Subproblem problem, PairVariables variables)
{
    private readonly List<int> _minus = [];
    private Row[] _rows = [];
    private Row[] _spareRows = [];
    private int[] _spareData = [];

    public int Count { get; private set; }

    public int[] Data { get; private set; } = [];

    /// <summary>The used length of <see cref="Data"/>.</summary>
    public int Size { get; private set; }

    public Span<Row> All => _rows.AsSpan(0, Count);

    public ReadOnlySpan<Term> Terms(in Row row) => MemoryMarshal.Cast<int, Term>(Data.AsSpan(row.Start, row.TermCount));

    public void Add(RowKind kind, ReadOnlySpan<Term> terms, double multiplier)
    {
        var home = terms[0].Node;
        var row = new Row { Y = multiplier, Hash = Inequality.Hash(kind, terms), Home = home, TermCount = (short)terms.Length, Kind = kind, Fresh = true };
        foreach (var bits in MemoryMarshal.Cast<Term, int>(terms))
        {
            Append(bits);
        }

        row.Plus = Size;
        if (kind == RowKind.Cut)
        {
            row.Limit = Inequality.CutLimit(terms, problem.Limits.MaxCommunities);
            for (var i = 1; i < terms.Length; i++)
            {
                for (var j = 0; j < i; j++)
                {
                    Enter(terms[i].Node, terms[j].Node, -terms[i].Coefficient * terms[j].Coefficient);
                }
            }
        }
        else
        {
            var (sign, size) = kind == RowKind.MaxSize ? (1, problem.Limits.MaxSize) : (-1, problem.Limits.MinSize);
            row.Limit = sign * (size - problem.Sizes[home]);
            for (var other = 0; other < problem.NodeCount; other++)
            {
                if (other != home)
                {
                    Enter(home, other, sign * problem.Sizes[other]);
                }
            }
        }

        row.Minus = Size;
        foreach (var index in _minus)
        {
            Append(index);
        }

        _minus.Clear();
        row.End = Size;
        if (Count == _rows.Length)
        {
            Array.Resize(ref _rows, Count + (Count / 2) + 16);
        }

        _rows[Count++] = row;
    }

    /// <summary>Keeps only the rows in <paramref name="order"/>, laid out in that order.</summary>
    public void Arrange(int[] order, int count, int threads)
    {
        // Only the two buffers' lengths matter here, so they are regrown without copying.
        _spareRows = _spareRows.Length >= count ? _spareRows : GC.AllocateUninitializedArray<Row>(_rows.Length);
        _spareData = _spareData.Length >= Size ? _spareData : GC.AllocateUninitializedArray<int>(Data.Length);
        Size = PlaceRows(order, count);
        Workers.Run(threads, thread => CopyData(order, (int)((long)count * thread / threads), (int)((long)count * (thread + 1) / threads)));
        (_rows, _spareRows, Data, _spareData, Count) = (_spareRows, _rows, _spareData, Data, count);
    }

    /// <summary>Follows <see cref="PairVariables.Retain"/>.</summary>
    public void Renumber(int[] newIndex)
    {
        foreach (ref var row in All)
        {
            foreach (ref var entry in Data.AsSpan(row.Plus, row.Length))
            {
                entry = newIndex[entry];
            }
        }
    }

    /// <summary>The rows with a positive multiplier.</summary>
    public InequalityList Active()
    {
        var (rows, terms) = (0, 0);
        foreach (ref var row in All)
        {
            (rows, terms) = row.Y > 0 ? (rows + 1, terms + row.TermCount) : (rows, terms);
        }

        var active = new InequalityList(rows, terms);
        foreach (ref var row in All)
        {
            if (row.Y > 0)
            {
                active.Add(row.Kind, Terms(row), row.Y);
            }
        }

        return active;
    }

    private int PlaceRows(int[] order, int count)
    {
        var size = 0;
        for (var at = 0; at < count; at++)
        {
            var row = _rows[order[at]];
            var shift = size - row.Start;
            (row.Plus, row.Minus, row.End, row.Fresh) = (row.Plus + shift, row.Minus + shift, row.End + shift, false);
            (_spareRows[at], size) = (row, row.End);
        }

        return size;
    }

    private void CopyData(int[] order, int first, int end)
    {
        for (var at = first; at < end; at++)
        {
            ref var row = ref _rows[order[at]];
            Data.AsSpan(row.Start, row.End - row.Start).CopyTo(_spareData.AsSpan(_spareRows[at].Start));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(int a, int b, int coefficient)
    {
        var index = variables.IndexOf(a, b);
        for (var repeat = index < 0 ? 0 : Math.Abs(coefficient); repeat > 0; repeat--)
        {
            if (coefficient > 0)
            {
                Append(index);
            }
            else
            {
                _minus.Add(index);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int value)
    {
        if (Size == Data.Length)
        {
            Grow();
        }

        Data[Size++] = value;
    }

    private void Grow()
    {
        var data = GC.AllocateUninitializedArray<int>(Size + (Size / 2) + 64);
        Data.CopyTo(data, 0);
        Data = data;
    }
}
