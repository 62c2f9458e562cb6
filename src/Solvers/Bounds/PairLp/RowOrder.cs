namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// Orders the rows for a round, and drops those whose multiplier has fallen to zero. Rows of nearby homes form groups, which
/// keeps a group's variables in the cache and lets threads work on different variables. Within a group, rows go by length, so
/// that loop ends are predicted, and otherwise at random, on which convergence depends.
/// </summary>
/// <param name="nodeOrder">The nodes, with each community's members side by side.</param>
/// <param name="rng">Shuffles the rows.</param>
internal sealed class RowOrder(int[] nodeOrder, Rng rng)
{
    private const int LengthClasses = 64;
    private static readonly int GroupEntries = (int)Tune.Group;

    /// <summary>What a row costs beyond its entries, in entries.</summary>
    private const int RowOverhead = 3;

    private readonly int[] _groupOf = new int[nodeOrder.Length];
    private int[] _shuffled = [];
    private int[] _keys = [];
    private int[] _order = [];

    /// <summary>Rearranges the rows, and returns where each lane's rows start, with the row count last.</summary>
    public int[] Apply(RowStore store, int lanes)
    {
        var rows = store.All;
        if (_keys.Length < rows.Length)
        {
            (_shuffled, _keys, _order) = (new int[2 * rows.Length], new int[2 * rows.Length], new int[2 * rows.Length]);
        }

        Array.Clear(_groupOf);
        var (count, total) = (0, 0L);
        for (var at = 0; at < rows.Length; at++)
        {
            if (rows[at].Fresh || rows[at].Y > 0)
            {
                _shuffled[count++] = at;
                _groupOf[rows[at].Home] += rows[at].Length + RowOverhead;
                total += rows[at].Length + RowOverhead;
            }
        }

        var groupsPerLane = 1 + (int)(total / lanes / GroupEntries);
        var (groups, before) = (lanes * groupsPerLane, 0L);
        foreach (var node in nodeOrder)
        {
            var entries = _groupOf[node];
            _groupOf[node] = (int)((before + (entries / 2)) * groups / (total + 1));
            before += entries;
        }

        var next = new int[(groups * LengthClasses) + 1];
        foreach (var at in _shuffled.AsSpan(0, count))
        {
            _keys[at] = (_groupOf[rows[at].Home] * LengthClasses) + Math.Min(rows[at].Length, LengthClasses - 1);
            next[_keys[at] + 1]++;
        }

        for (var key = 1; key < next.Length; key++)
        {
            next[key] += next[key - 1];
        }

        var laneStarts = new int[lanes + 1];
        for (var lane = 0; lane <= lanes; lane++)
        {
            laneStarts[lane] = next[lane * groupsPerLane * LengthClasses];
        }

        foreach (var at in _shuffled.AsSpan(0, count))
        {
            _order[next[_keys[at]]++] = at;
        }

        for (var (key, start) = (0, 0); key < next.Length - 1; start = next[key++])
        {
            rng.Shuffle(_order.AsSpan(start, next[key] - start));
        }

        store.Arrange(_order, count, lanes);
        return laneStarts;
    }
}
