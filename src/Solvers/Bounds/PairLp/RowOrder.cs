namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// Orders the rows for a round, and drops those whose multiplier has fallen to zero. Rows of nearby homes form groups,
/// which keeps a group's variables in the cache and lets threads work on different variables. Within a group, rows go
/// by shape, so that a batch needs little padding, and otherwise at random, on which convergence depends.
/// </summary>
/// <param name="nodeOrder">The nodes, with each community's members side by side.</param>
/// <param name="rng">Shuffles the rows.</param>
internal sealed class RowOrder(int[] nodeOrder, Rng rng)
{
    private const int Lengths = 32;
    private const int Shapes = Lengths * Lengths;
    private const int Dropped = -1;
    private const int GroupEntries = 60_000;

    /// <summary>What a row costs beyond its entries, in entries.</summary>
    private const int RowOverhead = 3;

    private readonly int[] _groupOf = new int[nodeOrder.Length];
    private int[] _keys = [];
    private int[] _order = [];

    /// <summary>Rearranges the rows, and returns where each thread's rows start, with the row count last.</summary>
    public int[] Apply(RowStore store, int threads)
    {
        var rows = store.All;
        Buffers.Reserve(ref _keys, rows.Length);
        Buffers.Reserve(ref _order, rows.Length);

        // A counting sort by group and shape.
        var groupsPerThread = Group(rows, threads);
        var keysPerThread = groupsPerThread * Shapes;
        var next = new int[(threads * keysPerThread) + 1];
        var shares = new (int Row, int Data)[threads + 1];
        for (var at = 0; at < rows.Length; at++)
        {
            ref var row = ref rows[at];
            if (!IsKept(row))
            {
                _keys[at] = Dropped;
                continue;
            }

            var group = _groupOf[row.Home];
            _keys[at] = (group * Shapes) + Shape(row);
            next[_keys[at] + 1]++;
            shares[(group / groupsPerThread) + 1].Data += row.End - row.Start;
        }

        for (var key = 1; key < next.Length; key++)
        {
            next[key] += next[key - 1];
        }

        for (var thread = 1; thread <= threads; thread++)
        {
            shares[thread] = (next[thread * keysPerThread], shares[thread - 1].Data + shares[thread].Data);
        }

        for (var at = 0; at < rows.Length; at++)
        {
            if (_keys[at] != Dropped)
            {
                _order[next[_keys[at]]++] = at;
            }
        }

        for (var key = 0; key < next.Length - 1; key++)
        {
            var start = key == 0 ? 0 : next[key - 1];
            if (next[key] > start + 1)
            {
                rng.Shuffle(_order.AsSpan(start, next[key] - start));
            }
        }

        store.Arrange(_order, shares);
        return Array.ConvertAll(shares, share => share.Row);
    }

    private static bool IsKept(in StoredRow row) => row.Fresh || row.Y > 0;

    /// <summary>Rows of one shape have about equal numbers of plus and of minus entries.</summary>
    private static int Shape(in StoredRow row) =>
        (LengthClass(row.End - row.Minus) * Lengths) + LengthClass(row.Minus - row.Plus);

    /// <summary>The length itself up to 8, and then four classes for each doubling, read from a float's bits.</summary>
    private static int LengthClass(int length)
    {
        var quarters = (BitConverter.SingleToInt32Bits(length) - BitConverter.SingleToInt32Bits(8f)) >> 21;
        return Math.Min(Math.Min(length, 8) + Math.Max(quarters, 0), Lengths - 1);
    }

    /// <summary>Cuts the nodes into groups of equal effort, and returns the number of groups in a thread.</summary>
    private int Group(ReadOnlySpan<StoredRow> rows, int threads)
    {
        Array.Clear(_groupOf);
        var total = 0L;
        foreach (ref readonly var row in rows)
        {
            var effort = IsKept(row) ? row.Length + RowOverhead : 0;
            _groupOf[row.Home] += effort;
            total += effort;
        }

        var groupsPerThread = 1 + (int)(total / threads / GroupEntries);
        var before = 0L;
        foreach (var node in nodeOrder)
        {
            var effort = _groupOf[node];
            _groupOf[node] = (int)((before + (effort / 2)) * threads * groupsPerThread / (total + 1));
            before += effort;
        }

        return groupsPerThread;
    }
}
