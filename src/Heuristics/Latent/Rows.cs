using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Latent;

/// <summary>
/// Vector arithmetic that inlines. Rows are often so short that a call to TensorPrimitives costs more than its work.
/// </summary>
internal static class Rows
{
    /// <summary>total += factor · row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ReadOnlySpan<double> row, double factor, Span<double> total)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(row);
        var to = MemoryMarshal.Cast<double, Vector<double>>(total);
        for (var at = 0; at < from.Length; at++)
        {
            to[at] += from[at] * factor;
        }

        for (var at = from.Length * Vector<double>.Count; at < row.Length; at++)
        {
            total[at] += factor * row[at];
        }
    }

    /// <summary>Adds one row of the product of a sparse matrix and a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(SparseMatrix matrix, int row, double[] table, Span<double> total)
    {
        const int Ahead = 12;
        var (columns, values) = (matrix.Columns, matrix.Values);
        for (int at = matrix.Offsets[row], end = matrix.Offsets[row + 1]; at < end; at++)
        {
            Prefetch(table.AsSpan(columns[Math.Min(at + Ahead, columns.Length - 1)] * total.Length, total.Length));
            Add(table.AsSpan(columns[at] * total.Length, total.Length), values[at], total);
        }
    }

    /// <summary>
    /// Neighbours' rows lie all over memory. Asking for them early keeps the time per edge level once the table
    /// outgrows the cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(ReadOnlySpan<double> row)
    {
        fixed (double* first = row)
        {
            Buffers.Prefetch(first);
            Buffers.Prefetch(first + Math.Min(8, row.Length - 1));
            Buffers.Prefetch(first + Math.Min(16, row.Length - 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector<double>>(right);
        var sums = Vector<double>.Zero;
        for (var at = 0; at < lefts.Length; at++)
        {
            sums += lefts[at] * rights[at];
        }

        var sum = Vector.Sum(sums);
        for (var at = lefts.Length * Vector<double>.Count; at < left.Length; at++)
        {
            sum += left[at] * right[at];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(ReadOnlySpan<double> row)
    {
        var sum = 0.0;
        foreach (var value in row)
        {
            sum += value;
        }

        return sum;
    }
}
