using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qmax.Models.Graphs;

/// <summary>
/// A square matrix in compressed rows. The arrays are shared between owners and never written after construction.
/// </summary>
/// <param name="offsets">Where each row starts, and where the last ends.</param>
/// <param name="columns">The column of each entry.</param>
/// <param name="values">Null if all are 1, which saves two thirds of the memory.</param>
internal sealed class SparseMatrix(int[] offsets, int[] columns, double[]? values)
{
    /// <summary>All bits are set, unless all rows share their values.</summary>
    private readonly int _valueMask = values is null ? 0 : -1;

    public int[] Offsets { get; } = offsets;

    /// <summary>Distinct and ascending within each row.</summary>
    public int[] Columns { get; } = columns;

    /// <summary>Where <see cref="SharesValues"/>, the first use makes this array. No other member needs it.</summary>
    public double[] Values => field ??= SharesValues ? Ones(EntryCount) : StoredValues;

    /// <summary>Whether all rows share one run of ones, as long as the longest.</summary>
    public bool SharesValues => _valueMask == 0;

    /// <summary><see cref="Values"/> or that run. It serves to ask which values occur, but not how often.</summary>
    public double[] StoredValues { get; } = values ?? Ones(LongestRow(offsets));

    public int Size => Offsets.Length - 1;

    public int EntryCount => Offsets[^1];

    /// <summary>Compares bits, for which the search is vectorised.</summary>
    public bool IsAllOnes =>
        !MemoryMarshal.Cast<double, long>(StoredValues.AsSpan()).ContainsAnyExcept(BitConverter.DoubleToInt64Bits(1));

    /// <summary>Σ |value|.</summary>
    public double Magnitude => field > 0 ? field : field = SharesValues ? EntryCount : AddMagnitudes();

    public double this[int row, int column]
    {
        get
        {
            var at = ColumnsOf(row).BinarySearch(column);
            return at < 0 ? 0 : ValueAt(Offsets[row] + at);
        }
    }

    /// <summary>
    /// Adds up repeated entries. With <paramref name="mirror"/>, an entry off the diagonal also fills its transposed
    /// cell.
    /// </summary>
    public static SparseMatrix FromEntries(int size, ReadOnlySpan<Edge> entries, bool mirror)
    {
        var rows = new Builder(size, mirror);
        foreach (var (row, column, _) in entries)
        {
            rows.Count(row, column);
        }

        rows.Allocate();
        foreach (var (row, column, value) in entries)
        {
            rows.Place(row, column, value);
        }

        return rows.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Offsets[row], Offsets[row + 1] - Offsets[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> ValuesOf(int row) =>
        StoredValues.AsSpan(Offsets[row] & _valueMask, Offsets[row + 1] - Offsets[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(int entry) => StoredValues[entry & _valueMask];

    /// <summary>The same entries, each with the value 1.</summary>
    public SparseMatrix AsOnes() => new(Offsets, Columns, null);

    /// <summary>The entries whose row and column have the same label.</summary>
    public SparseMatrix Within(int[] labels)
    {
        var (starts, kept, weights) = (new int[Size + 1], new List<int>(), new List<double>());
        for (var row = 0; row < Size; row++)
        {
            for (var at = Offsets[row]; at < Offsets[row + 1]; at++)
            {
                if (labels[row] == labels[Columns[at]])
                {
                    kept.Add(Columns[at]);
                    weights.Add(ValueAt(at));
                }
            }

            starts[row + 1] = kept.Count;
        }

        return new SparseMatrix(starts, [.. kept], [.. weights]);
    }

    private static double[] Ones(int count)
    {
        var ones = Buffers.Uninitialized<double>(count);
        Array.Fill(ones, 1);
        return ones;
    }

    private static int LongestRow(int[] offsets)
    {
        var longest = 0;
        for (var row = 1; row < offsets.Length; row++)
        {
            longest = Math.Max(longest, offsets[row] - offsets[row - 1]);
        }

        return longest;
    }

    private double AddMagnitudes()
    {
        var sum = 0.0;
        foreach (var value in StoredValues)
        {
            sum += Math.Abs(value);
        }

        return sum;
    }

    /// <summary>A counting sort by row: count every entry, allocate, place every entry, finish.</summary>
    /// <param name="size">The number of rows.</param>
    /// <param name="mirror">Whether an entry off the diagonal also fills its transposed cell.</param>
    /// <param name="allOnes">
    /// Whether every value is 1. Values are then not moved, and get memory only if repeats are merged.
    /// </param>
    internal sealed class Builder(int size, bool mirror, bool allOnes = false)
    {
        // While entries are placed, _offsets[row + 1] is the next free place of the row, so it ends as the start of the
        // next.
        private readonly int[] _offsets = new int[size + 1];
        private int[] _columns = [];
        private double[] _values = [];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Count(int row, int column)
        {
            _offsets[row + 1]++;
            if (mirror && row != column)
            {
                _offsets[column + 1]++;
            }
        }

        public void Allocate()
        {
            var total = 0;
            foreach (ref var offset in _offsets.AsSpan(1))
            {
                (offset, total) = (total, total + offset);
            }

            _columns = Buffers.Uninitialized<int>(total);
            _values = allOnes ? [] : Buffers.Uninitialized<double>(total);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Place(int row, int column, double value)
        {
            Append(row, column, value);
            if (mirror && row != column)
            {
                Append(column, row, value);
            }
        }

        public SparseMatrix Finish()
        {
            var distinct = 0;
            for (var row = 0; row < size; row++)
            {
                distinct += Sort(_offsets[row], _offsets[row + 1] - _offsets[row]);
            }

            return distinct < _columns.Length
                ? Merge(distinct)
                : new SparseMatrix(_offsets, _columns, allOnes ? null : _values);
        }

        private static int Ascents(ReadOnlySpan<int> columns)
        {
            var ascents = 0;
            for (var at = 1; at < columns.Length; at++)
            {
                ascents += columns[at] > columns[at - 1] ? 1 : 0;
            }

            return ascents;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Append(int row, int column, double value)
        {
            var at = _offsets[row + 1]++;
            _columns[at] = column;
            if (!allOnes)
            {
                _values[at] = value;
            }
        }

        /// <summary>Sorts a row, and returns the number of its distinct columns.</summary>
        private int Sort(int start, int length)
        {
            var columns = _columns.AsSpan(start, length);
            if (Ascents(columns) >= length - 1)
            {
                return length;
            }

            if (allOnes)
            {
                columns.Sort();
            }
            else
            {
                columns.Sort(_values.AsSpan(start, length));
            }

            return Ascents(columns) + 1;
        }

        private SparseMatrix Merge(int distinct)
        {
            var columns = Buffers.Uninitialized<int>(distinct);
            var values = Buffers.Uninitialized<double>(distinct);
            var at = 0;
            var kept = 0;
            for (var row = 0; row < size; row++)
            {
                for (var end = _offsets[row + 1]; at < end; kept++)
                {
                    var first = at++;
                    while (at < end && _columns[at] == _columns[first])
                    {
                        at++;
                    }

                    columns[kept] = _columns[first];
                    values[kept] = allOnes ? at - first : Sum(_values.AsSpan(first..at));
                }

                _offsets[row + 1] = kept;
            }

            return new SparseMatrix(_offsets, columns, values);
        }

        /// <summary>Adding in ascending order gives both mirror cells the very same sum.</summary>
        private static double Sum(Span<double> repeats)
        {
            if (repeats.Length == 1)
            {
                return repeats[0];
            }

            repeats.Sort();
            var sum = 0.0;
            foreach (var value in repeats)
            {
                sum += value;
            }

            return sum;
        }
    }
}
