namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// Orders the rows for a round, and drops those whose multiplier has fallen to zero. Rows of nearby homes form groups, which
/// keeps a group's variables in the cache and lets threads work on different variables. Within a group, rows go by shape, so
/// that loop ends are predicted, and otherwise at random, on which convergence depends.
/// </summary>
/// <param name="nodeOrder">The nodes, with each community's members side by side.</param>
/// <param name="rng">Shuffles the rows.</param>
internal sealed class RowOrder(int[] nodeOrder, Rng rng)
{
    private const int Shapes = 16 * 32;
    private const int GroupEntries = 60_000;

    /// <summary>What a row costs beyond its entries, in entries.</summary>
    private const int RowOverhead = 3;

    private readonly int[] _groupOf = new int[nodeOrder.Length];
    private int[] _keys = [];
    private int[] _order = [];

    /// <summary>Rearranges the rows, and returns where each lane's rows start, with the row count last.</summary>
    public int[] Apply(RowStore store, int lanes)
    {
        var rows = store.All;
        if (_keys.Length < rows.Length)
        {
            (_keys, _order) = (Buffers.Uninitialized<int>(2 * rows.Length), Buffers.Uninitialized<int>(2 * rows.Length));
        }

        var groupsPerLane = Group(rows, lanes);
        var keysPerLane = groupsPerLane * Shapes;
        var (next, shares) = (new int[(lanes * keysPerLane) + 1], new (int Row, int Data)[lanes + 1]);
        for (var at = 0; at < rows.Length; at++)
        {
            ref var row = ref rows[at];
            _keys[at] = IsKept(row) ? (_groupOf[row.Home] * Shapes) + Shape(row) : -1;
            if (IsKept(row))
            {
                next[_keys[at] + 1]++;
                shares[(_groupOf[row.Home] / groupsPerLane) + 1].Data += row.End - row.Start;
            }
        }

        for (var key = 1; key < next.Length; key++)
        {
            next[key] += next[key - 1];
        }

        for (var lane = 1; lane <= lanes; lane++)
        {
            shares[lane] = (next[lane * keysPerLane], shares[lane - 1].Data + shares[lane].Data);
        }

        for (var at = 0; at < rows.Length; at++)
        {
            if (_keys[at] >= 0)
            {
                _order[next[_keys[at]]++] = at;
            }
        }

        for (var (key, start) = (0, 0); key < next.Length - 1; start = next[key++])
        {
            rng.Shuffle(_order.AsSpan(start, next[key] - start));
        }

        store.Arrange(_order, shares);
        return Array.ConvertAll(shares, share => share.Row);
    }

    private static bool IsKept(in Row row) => row.Fresh || row.Y > 0;

    /// <summary>Rows of one shape have equal numbers of plus and of minus entries, unless they are long.</summary>
    private static int Shape(in Row row) => (Math.Min((int)row.TermCount, 15) * 32) + Math.Min(row.Minus - row.Plus, 31);

    /// <summary>Cuts the nodes into groups of equal effort, and returns the number of groups in a lane.</summary>
    private int Group(ReadOnlySpan<Row> rows, int lanes)
    {
        Array.Clear(_groupOf);
        var total = 0L;
        foreach (ref readonly var row in rows)
        {
            var effort = IsKept(row) ? row.Length + RowOverhead : 0;
            _groupOf[row.Home] += effort;
            total += effort;
        }

        var (groupsPerLane, before) = (1 + (int)(total / lanes / GroupEntries), 0L);
        foreach (var node in nodeOrder)
        {
            var effort = _groupOf[node];
            _groupOf[node] = (int)((before + (effort / 2)) * lanes * groupsPerLane / (total + 1));
            before += effort;
        }

        return groupsPerLane;
    }
}
