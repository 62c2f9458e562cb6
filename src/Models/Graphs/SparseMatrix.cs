using System.Runtime.CompilerServices;

namespace Qmax.Models.Graphs;

/// <summary>A square matrix in compressed rows. The arrays are shared between owners and never written after construction.</summary>
internal sealed class SparseMatrix(int[] offsets, int[] columns, double[] values)
{
    public int[] Offsets { get; } = offsets;

    /// <summary>Distinct and ascending within each row.</summary>
    public int[] Columns { get; } = columns;

    public double[] Values { get; } = values;

    public int Size => Offsets.Length - 1;

    public int EntryCount => Offsets[^1];

    public double this[int row, int column]
    {
        get
        {
            var at = ColumnsOf(row).BinarySearch(column);
            return at < 0 ? 0 : Values[Offsets[row] + at];
        }
    }

    /// <summary>Adds up repeated entries. With <paramref name="mirror"/>, an entry off the diagonal also fills its transposed cell.</summary>
    public static SparseMatrix FromEntries(int size, ReadOnlySpan<Edge> entries, bool mirror)
    {
        var offsets = new int[size + 1];
        foreach (var (row, column, _) in entries)
        {
            offsets[row + 1]++;
            if (mirror && row != column)
            {
                offsets[column + 1]++;
            }
        }

        for (var row = 0; row < size; row++)
        {
            offsets[row + 1] += offsets[row];
        }

        var columns = GC.AllocateUninitializedArray<int>(offsets[size]);
        var values = GC.AllocateUninitializedArray<double>(offsets[size]);
        var next = offsets[..size];
        foreach (var (row, column, value) in entries)
        {
            (columns[next[row]], values[next[row]++]) = (column, value);
            if (mirror && row != column)
            {
                (columns[next[column]], values[next[column]++]) = (row, value);
            }
        }

        return SortAndMerge(offsets, columns, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Offsets[row], Offsets[row + 1] - Offsets[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> ValuesOf(int row) => Values.AsSpan(Offsets[row], Offsets[row + 1] - Offsets[row]);

    private static SparseMatrix SortAndMerge(int[] offsets, int[] columns, double[] values)
    {
        var kept = 0;
        for (var row = 0; row + 1 < offsets.Length; row++)
        {
            var (start, end) = (offsets[row], offsets[row + 1]);
            offsets[row] = kept;
            columns.AsSpan(start, end - start).Sort(values.AsSpan(start, end - start));
            for (var at = start; at < end;)
            {
                var run = at + 1;
                while (run < end && columns[run] == columns[at])
                {
                    run++;
                }

                // Adding in ascending order gives both mirror cells the very same sum.
                var sum = values[at];
                if (run - at > 1)
                {
                    values.AsSpan(at, run - at).Sort();
                    sum = 0;
                    for (var repeat = at; repeat < run; repeat++)
                    {
                        sum += values[repeat];
                    }
                }

                (columns[kept], values[kept++]) = (columns[at], sum);
                at = run;
            }
        }

        offsets[^1] = kept;
        Array.Resize(ref columns, kept);
        Array.Resize(ref values, kept);
        return new SparseMatrix(offsets, columns, values);
    }
}
