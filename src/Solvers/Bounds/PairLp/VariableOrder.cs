namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>Drops idle variables and sorts the rest by community, so that nearby rows share cache lines.</summary>
/// <param name="variables">What is sorted.</param>
/// <param name="nodeOrder">The nodes, with each community's members side by side.</param>
internal sealed class VariableOrder(PairVariables variables, int[] nodeOrder)
{
    /// <summary>Fewer variables fit in the cache in any order.</summary>
    private const int LeastSorted = 20_000;

    private int _countWhenSorted;

    /// <summary>Sorts only once enough variables have come or gone. Returns the work.</summary>
    public long Apply(RowStore rows, Func<int, bool> isNeeded, int threads)
    {
        if (variables.Count < LeastSorted)
        {
            return 0;
        }

        var all = variables.All;
        var kept = Buffers.Uninitialized<int>(all.Length);
        var count = 0;
        for (var index = 0; index < all.Length; index++)
        {
            kept[count] = index;
            count += isNeeded(index) || all[index].Cost > 0 || all[index].X > 0 ? 1 : 0;
        }

        var gone = all.Length - count;
        var come = all.Length - _countWhenSorted;
        if (gone + come < all.Length / 4)
        {
            return 0;
        }

        var spare = Buffers.Uninitialized<int>(all.Length);
        SortByPlace(kept.AsSpan(0, count), spare, isByLaterNode: true);
        SortByPlace(spare.AsSpan(0, count), kept, isByLaterNode: false);
        var newIndex = spare;
        Array.Fill(newIndex, -1);
        for (var at = 0; at < count; at++)
        {
            newIndex[kept[at]] = at;
        }

        variables.Retain(kept.AsSpan(0, count));
        rows.Renumber(newIndex, threads);
        _countWhenSorted = count;
        return (30L * count) + rows.Size;
    }

    /// <summary>A stable counting sort by the place of one of a pair's nodes.</summary>
    private void SortByPlace(ReadOnlySpan<int> indices, Span<int> sorted, bool isByLaterNode)
    {
        var places = new int[nodeOrder.Length];
        foreach (var (place, node) in nodeOrder.Index())
        {
            places[node] = place;
        }

        var all = variables.All;
        var keys = Buffers.Uninitialized<int>(indices.Length);
        var next = new int[places.Length + 1];
        for (var at = 0; at < keys.Length; at++)
        {
            var (a, b) = (places[all[indices[at]].A], places[all[indices[at]].B]);
            keys[at] = isByLaterNode ? Math.Max(a, b) : Math.Min(a, b);
            next[keys[at] + 1]++;
        }

        for (var place = 0; place < places.Length; place++)
        {
            next[place + 1] += next[place];
        }

        for (var at = 0; at < keys.Length; at++)
        {
            sorted[next[keys[at]]++] = indices[at];
        }
    }
}
