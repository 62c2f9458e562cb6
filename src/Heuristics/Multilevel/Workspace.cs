using System.Runtime.CompilerServices;

namespace Qmax.Heuristics.Multilevel;

/// <summary>What the kernels of one search share: scratch arrays, randomness, the tolerance and the count of work.</summary>
internal sealed class Workspace
{
    /// <summary>Levels up to this size fit the cache, so that their nodes can be visited in any order.</summary>
    private const int ShuffledNodes = 8192;

    private readonly double[]?[] _pulls;
    private readonly int[]?[] _touched;
    private readonly int[] _renamed;

    public Workspace(PairWeights weights, Rng rng, int threads = 1)
    {
        (Capacity, Rank, Rng, Threads) = (weights.NodeCount, weights.Rank, rng, threads);
        (_pulls, _touched) = (new double[threads][], new int[threads][]);

        // Labels of a region are written back above those of the rest, before all are compacted.
        _renamed = Buffers.Uninitialized<int>(2 * Capacity);
        Unit = weights.Unit();

        // Rounding error grows with the sums, and the largest sum is that of all links.
        Tolerance = Unit * (1e-10 + (1e-14 * weights.Links.EntryCount));
    }

    /// <summary>The most nodes that a level may have.</summary>
    public int Capacity { get; }

    public int Rank { get; }

    public Rng Rng { get; }

    public int Threads { get; }

    /// <inheritdoc cref="PairWeights.Unit"/>
    public double Unit { get; }

    /// <summary>Raw gains that differ by less are ties, which go to the first candidate.</summary>
    public double Tolerance { get; }

    /// <summary>Roughly the nodes and links visited so far.</summary>
    public long Work { get; set; }

    /// <summary>A lane's sums by label for <see cref="Kernel.Gather"/>. Whoever uses them leaves them at 0.</summary>
    public double[] Pull(int lane = 0) => _pulls[lane] ??= new double[Capacity + 1];

    public int[] Touched(int lane = 0) => _touched[lane] ??= Buffers.Uninitialized<int>(Capacity + DistantCommunities.MostCandidates + 1);

    /// <summary>Writes a random order of the nodes. On a large level, runs of consecutive nodes stay together for the cache.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Shuffle(int[] order, int size)
    {
        var run = size <= ShuffledNodes ? 1 : Math.Min(64, 2 * size / ShuffledNodes);
        var (runs, firsts, rng) = ((size + run - 1) / run, run == 1 ? order : _renamed, Rng);
        for (var index = 0; index < runs; index++)
        {
            var other = rng.Next(index + 1);
            firsts[index] = firsts[other];
            firsts[other] = index * run;
        }

        for (int index = 0, filled = 0; run > 1 && index < runs; index++)
        {
            for (int node = firsts[index], end = Math.Min(size, node + run); node < end; node++)
            {
                order[filled++] = node;
            }
        }
    }

    /// <summary>As <see cref="Labels.Compact"/>, without allocation, for <paramref name="size"/> labels below <paramref name="limit"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public int Compact(int[] labels, int size, int limit)
    {
        var (renamed, count) = (_renamed, 0);
        Array.Clear(renamed, 0, limit);
        for (var node = 0; node < size; node++)
        {
            ref var name = ref renamed[labels[node]];
            var fresh = name == 0 ? 1 : 0;
            count += fresh;
            name += count & -fresh;
            labels[node] = name - 1;
        }

        return count;
    }

    /// <summary>
    /// Writes the compact groups of nodes that share both labels and that positive links connect, and returns their number.
    /// Where the null model only repels, splitting communities into these never lowers the value.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public int ConnectedGroups(Level level, int[] first, int[] second, int[] groups)
    {
        var (stack, columns, values, count) = (_renamed, level.Columns, level.Values, 0);
        groups.AsSpan(0, level.Size).Fill(-1);
        for (var root = 0; root < level.Size; root++)
        {
            if (groups[root] >= 0)
            {
                continue;
            }

            (groups[root], stack[0]) = (count, root);
            for (var height = 1; height > 0;)
            {
                var node = stack[--height];
                for (int at = level.Starts[node], end = level.Ends[node]; at < end; at++)
                {
                    var other = columns[at];
                    if (groups[other] < 0 && first[other] == first[root] && second[other] == second[root] && values[at] > 0)
                    {
                        groups[other] = count;
                        stack[height++] = other;
                    }
                }
            }

            count++;
        }

        Work += level.Extent;
        return count;
    }
}
