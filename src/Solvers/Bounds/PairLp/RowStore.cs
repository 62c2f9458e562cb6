using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// Σ x over the plus entries − Σ x over the minus entries ≤ Limit. A variable is repeated for a coefficient beyond
/// ±1. Terms, plus entries and minus entries follow each other in <see cref="RowStore.Data"/>.
/// </summary>
internal struct StoredRow
{
    public double Y;

    public long Hash;
    public int Plus;
    public int Minus;
    public int End;
    public int Limit;

    /// <summary>The node of the first term. Rows with nearby homes share variables.</summary>
    public int Home;

    public short TermCount;
    public byte FamilyCode;

    /// <summary>Whether the row is new, so that a multiplier of zero says nothing yet.</summary>
    public bool Fresh;

    public readonly int Start => Plus - TermCount;

    public readonly int Length => End - Plus;
}

/// <summary>The rows of the linear program, in flat arrays.</summary>
/// <inheritdoc cref="RowWriter" path="/param"/>
internal sealed class RowStore(Subproblem problem, PairVariables variables, bool skipsMissing = false)
{
    /// <summary>What a row will read is fetched so many rows before.</summary>
    private const int RowsAhead = 8;

    private readonly List<RowWriter> _writers = [];
    private StoredRow[] _rows = [];
    private int[] _data = [];
    private StoredRow[] _spareRows = [];
    private int[] _spareData = [];

    public int Count { get; private set; }

    public int[] Data => _data;

    /// <summary>The used length of <see cref="Data"/>.</summary>
    public int Size { get; private set; }

    public Span<StoredRow> All => _rows.AsSpan(0, Count);

    /// <summary>A row's terms, from its <see cref="StoredRow.Start"/> and their count.</summary>
    public ReadOnlySpan<RowTerm> Terms(int start, int count) =>
        MemoryMarshal.Cast<int, RowTerm>(Data.AsSpan(start, count));

    /// <summary>Adds the chosen rows of each list, a thread a list.</summary>
    public void Add((InequalityList List, List<int> Chosen)[] batches)
    {
        var firstRows = new int[batches.Length + 1];
        firstRows[0] = Count;
        for (var at = 0; at < batches.Length; at++)
        {
            firstRows[at + 1] = firstRows[at] + batches[at].Chosen.Count;
            if (at == _writers.Count)
            {
                _writers.Add(new RowWriter(problem, variables, skipsMissing));
            }
        }

        Buffers.Reserve(ref _rows, firstRows[^1], kept: Count);
        Workers.Run(batches.Length, at =>
        {
            var (list, chosen) = batches[at];
            var next = firstRows[at];
            _writers[at].Clear();
            foreach (var (place, row) in chosen.Index())
            {
                variables.Prefetch(list.Terms(chosen[Math.Min(place + RowsAhead, chosen.Count - 1)]));
                _rows[next++] = _writers[at].Write(list.FamilyOf(row), list.Terms(row), list.Multiplier(row));
            }
        });

        for (var at = 0; at < batches.Length; at++)
        {
            _writers[at].CreateMissing();
            Append(_writers[at].Data, firstRows[at + 1]);
        }
    }

    /// <summary>Writes some rows anew, after more of their pairs got variables, and returns the work.</summary>
    /// <param name="active">What <see cref="Active"/> gives.</param>
    /// <param name="isStale">For each of those, whether it is meant.</param>
    /// <param name="threads">The threads that write.</param>
    public long Rewrite(InequalityList active, bool[] isStale, int threads)
    {
        List<int> stale = [];
        var next = 0;
        foreach (ref var row in All)
        {
            if (row.Y > 0 && isStale[next++])
            {
                stale.Add(next - 1);
                (row.Y, row.Fresh) = (0, false);
            }
        }

        Add([.. Enumerable.Range(0, threads).Select(at => (active, stale[Workers.RangeOf(at, threads, stale.Count)]))]);
        return stale.Sum(row => 5L * active.Terms(row).Length * active.Terms(row).Length);
    }

    /// <summary>Keeps only the rows in <paramref name="order"/>, laid out in that order.</summary>
    /// <param name="order">Indices of rows.</param>
    /// <param name="shares">Where each thread's rows start in the order and in the data; then where all end.</param>
    public void Arrange(int[] order, (int Row, int Data)[] shares)
    {
        (Count, Size) = shares[^1];
        Buffers.Reserve(ref _spareRows, Count);
        Buffers.Reserve(ref _spareData, Size);
        Workers.Run(shares.Length - 1, share =>
        {
            var (first, start) = shares[share];
            Copy(order.AsSpan(first..shares[share + 1].Row), first, start);
        });
        (_rows, _spareRows) = (_spareRows, _rows);
        (_data, _spareData) = (_spareData, _data);
    }

    /// <summary>Space that is free until the next <see cref="Arrange"/>.</summary>
    public int[] Scratch(int size)
    {
        Buffers.Reserve(ref _spareData, size);
        return _spareData;
    }

    /// <summary>Follows <see cref="PairVariables.Retain"/>. Entries whose new index is −1 are left out.</summary>
    public void Renumber(int[] newIndex, int threads) => Workers.Run(threads, thread =>
    {
        foreach (ref var row in All[Workers.RangeOf(thread, threads, Count)])
        {
            var minus = Move(row.Plus, row.Minus, row.Plus);
            (row.Minus, row.End) = (minus, Move(row.Minus, row.End, minus));
        }

        int Move(int start, int end, int next)
        {
            foreach (var entry in Data.AsSpan(start..end))
            {
                Data[next] = newIndex[entry];
                next += Data[next] < 0 ? 0 : 1;
            }

            return next;
        }
    });

    /// <summary>The rows with a positive multiplier.</summary>
    /// <param name="spent">A list that is not needed any more, to hold them.</param>
    public InequalityList Active(InequalityList? spent = null)
    {
        var rows = 0;
        var terms = 0;
        foreach (ref var row in All)
        {
            if (row.Y > 0)
            {
                rows++;
                terms += row.TermCount;
            }
        }

        var active = spent ?? new InequalityList(rows, terms);
        active.Clear();
        foreach (ref var row in All)
        {
            if (row.Y > 0)
            {
                active.Add(Family.All[row.FamilyCode], Terms(row.Start, row.TermCount), row.Y);
            }
        }

        return active;
    }

    /// <summary>Takes in the data of the rows that were written after the last, up to a new count.</summary>
    private void Append(ReadOnlySpan<int> data, int count)
    {
        Buffers.Reserve(ref _data, Size + data.Length, kept: Size);
        data.CopyTo(_data.AsSpan(Size));
        foreach (ref var row in _rows.AsSpan(Count..count))
        {
            row.Plus += Size;
            row.Minus += Size;
            row.End += Size;
        }

        (Count, Size) = (count, Size + data.Length);
    }

    private void Copy(ReadOnlySpan<int> order, int next, int size)
    {
        // The rows are fetched first: with nothing between them, their cache misses overlap.
        var rows = _spareRows.AsSpan(next, order.Length);
        for (var at = 0; at < order.Length; at++)
        {
            rows[at] = _rows[order[at]];
        }

        for (var at = 0; at < rows.Length; at++)
        {
            Buffers.Prefetch(in _data[rows[Math.Min(at + RowsAhead, rows.Length - 1)].Start]);
            ref var row = ref rows[at];
            var shift = size - row.Start;
            Data.AsSpan(row.Start..row.End).CopyTo(_spareData.AsSpan(size));
            row.Plus += shift;
            row.Minus += shift;
            row.End += shift;
            row.Fresh = false;
            size = row.End;
        }
    }
}
