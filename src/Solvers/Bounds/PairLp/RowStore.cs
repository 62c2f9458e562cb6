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
    private Row[] _rows = [];
    private Row[] _spareRows = [];
    private int[] _spareData = [];

    public int Count { get; private set; }

    public int[] Data { get; private set; } = [];

    /// <summary>The used length of <see cref="Data"/>.</summary>
    public int Size { get; private set; }

    public Span<Row> All => _rows.AsSpan(0, Count);

    public ReadOnlySpan<Term> Terms(in Row row) => MemoryMarshal.Cast<int, Term>(Data.AsSpan(row.Start, row.TermCount));

    /// <summary>Adds the chosen rows of each list, a thread a list. A row's number is its multiplier.</summary>
    public void Add((InequalityList List, List<int> Chosen)[] batches)
    {
        var (firsts, starts) = (new int[batches.Length + 1], new int[batches.Length + 1]);
        Workers.Run(batches.Length, at => starts[at + 1] = batches[at].Chosen.Sum(row => RowWriter.Size(problem, batches[at].List.Kind(row), batches[at].List.Terms(row))));
        (firsts[0], starts[0]) = (Count, Size);
        for (var at = 0; at < batches.Length; at++)
        {
            (firsts[at + 1], starts[at + 1]) = (firsts[at] + batches[at].Chosen.Count, starts[at] + starts[at + 1]);
        }

        (_rows, Data) = (WithRoom(_rows, Count, firsts[^1]), WithRoom(Data, Size, starts[^1]));
        var writers = new RowWriter[batches.Length];
        Workers.Run(batches.Length, at =>
        {
            var (writer, list, next) = (writers[at] = new RowWriter(problem, variables, Data, starts[at]), batches[at].List, firsts[at]);
            foreach (var row in batches[at].Chosen)
            {
                _rows[next++] = writer.Write(list.Kind(row), list.Terms(row), list.Number(row));
            }
        });
        Array.ForEach(writers, writer => writer.CreateMissing());
        (Count, Size) = (firsts[^1], starts[^1]);
    }

    /// <summary>Keeps only the rows in <paramref name="order"/>, laid out in that order.</summary>
    /// <param name="order">Indices of rows.</param>
    /// <param name="shares">For each thread, where its rows start in the order and in the data; then where all end.</param>
    public void Arrange(int[] order, (int Row, int Data)[] shares)
    {
        (Count, Size) = shares[^1];
        (_spareRows, _spareData) = (WithRoom(_spareRows, 0, Count), WithRoom(_spareData, 0, Size));
        Workers.Run(shares.Length - 1, share => Copy(order.AsSpan(shares[share].Row..shares[share + 1].Row), shares[share].Row, shares[share].Data));
        (_rows, _spareRows, Data, _spareData) = (_spareRows, _rows, _spareData, Data);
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

    /// <summary>Grows generously: fresh pages are slow to get, and those never written cost nothing.</summary>
    private static T[] WithRoom<T>(T[] items, int used, int needed)
        where T : unmanaged
    {
        if (items.Length >= needed)
        {
            return items;
        }

        var grown = Buffers.Uninitialized<T>((int)Math.Min(Array.MaxLength, 2L * needed));
        items.AsSpan(0, used).CopyTo(grown);
        return grown;
    }

    private void Copy(ReadOnlySpan<int> order, int next, int size)
    {
        foreach (var at in order)
        {
            var row = _rows[at];
            var shift = size - row.Start;
            Data.AsSpan(row.Start..row.End).CopyTo(_spareData.AsSpan(size));
            (row.Plus, row.Minus, row.End, row.Fresh) = (row.Plus + shift, row.Minus + shift, row.End + shift, false);
            (_spareRows[next], size) = (row, row.End);
            next++;
        }
    }
}
