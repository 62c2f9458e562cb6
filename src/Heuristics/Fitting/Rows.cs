using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qmax.Heuristics.Fitting;

/// <summary>Vector arithmetic that inlines. Rows are often so short that a call to TensorPrimitives costs more than its work.</summary>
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

    /// <summary>Adds the listed rows of a table, each times its factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddAll(ReadOnlySpan<int> rows, ReadOnlySpan<double> factors, double[] table, Span<double> total)
    {
        for (var at = 0; at < rows.Length; at++)
        {
            Add(table.AsSpan(rows[at] * total.Length, total.Length), factors[at], total);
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
