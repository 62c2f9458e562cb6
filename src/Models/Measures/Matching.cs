namespace Qmax.Models.Measures;

/// <summary>The assignment problem on a sparse table, by shortest augmenting paths with potentials (the Hungarian method).</summary>
internal static class Matching
{
    /// <summary>The greatest sum of cells of which no two share a row or a column.</summary>
    public static long Heaviest(Contingency table)
    {
        // Each row also has a column of its own, worth 0, in which it stays unmatched.
        var (rows, columns) = (table.Rows.Length, table.Columns.Length);
        var cellsOf = table.Cells.Concat(Enumerable.Range(0, rows).Select(row => (Row: row, Column: columns + row, Count: 0))).ToLookup(cell => cell.Row);
        var (price, owner) = (new long[columns + rows], new (int Row, int Count)?[columns + rows]);
        for (var start = 0; start < rows; start++)
        {
            var reached = new Dictionary<int, (long Distance, int From, int Row, int Count)>();
            var queue = new PriorityQueue<(int Column, int From, int Row, int Count), (long Distance, bool Taken)>();
            var (row, last, offset) = (start, -1, 0L);
            while (true)
            {
                foreach (var (_, column, count) in cellsOf[row])
                {
                    queue.Enqueue((column, last, row, count), (offset + price[column] - count, owner[column] is not null));
                }

                while (queue.TryDequeue(out var step, out var key))
                {
                    if (reached.TryAdd(last = step.Column, (key.Distance, step.From, step.Row, step.Count)))
                    {
                        break;
                    }
                }

                if (owner[last] is not { } holder)
                {
                    break;
                }

                (row, offset) = (holder.Row, reached[last].Distance + holder.Count - price[last]);
            }

            foreach (var (column, step) in reached)
            {
                price[column] += reached[last].Distance - step.Distance;
            }

            for (var column = last; column >= 0; column = reached[column].From)
            {
                owner[column] = (reached[column].Row, reached[column].Count);
            }
        }

        return owner.Sum(holder => (long)(holder?.Count ?? 0));
    }
}
