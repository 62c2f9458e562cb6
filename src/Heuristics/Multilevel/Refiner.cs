using System.Runtime.CompilerServices;

namespace Qmax.Heuristics.Multilevel;

/// <summary>
/// Leiden's refinement: within each community, every node that is still alone joins the group that it gains most from.
/// Communities do not interact here, so threads share them out and the result does not depend on how.
/// </summary>
internal sealed unsafe class Refiner(Workspace space)
{
    private readonly int[] _order = GC.AllocateUninitializedArray<int>(space.Capacity);
    private readonly byte[] _joined = new byte[space.Capacity];
    private readonly double[] _totals = GC.AllocateUninitializedArray<double>(space.Capacity * space.Rank);
    private int[] _lastGroup = [];

    /// <summary>Writes compact groups that nest in the communities, and returns their number.</summary>
    public int Split(Level level, int[] labels, int[] groups, CancellationToken token)
    {
        space.Shuffle(_order, level.Size);
        Array.Clear(_joined, 0, level.Size);
        Array.Copy(level.Mass, _totals, level.Size * level.Rank);
        Kernel.Number(groups, level.Size);
        if (!level.NullOnlyRepels)
        {
            Kernel.Reserve(ref _lastGroup, level.Size);
            _lastGroup.AsSpan(0, level.Size).Fill(-1);
        }

        var lanes = Kernel.Lanes(level, space.Threads);
        Kernel.RunLanes(lanes, lane =>
        {
            switch (level.Rank)
            {
                case 1:
                    Merge<RankOne>(level, labels, groups, lane, lanes, token);
                    break;
                case 2:
                    Merge<RankTwo>(level, labels, groups, lane, lanes, token);
                    break;
                default:
                    Merge<AnyRank>(level, labels, groups, lane, lanes, token);
                    break;
            }
        });
        space.Work += level.Extent;
        return space.Compact(groups, level.Size, level.Size);
    }

    [MethodImpl(Kernel.Hot)]
    private void Merge<TRank>(Level level, int[] labelArray, int[] groupArray, int lane, int lanes, CancellationToken token)
        where TRank : struct, IRank
    {
        var (size, rank, tolerance, repels) = (level.Size, level.Rank, space.Tolerance, level.NullOnlyRepels);
        fixed (int* labels = labelArray, groups = groupArray, starts = level.Starts, ends = level.Ends, columns = level.Columns, order = _order, touched = space.Touched(lane))
        fixed (double* values = level.Values, masses = level.Mass, fields = level.Field, totals = _totals, pull = space.Pull(lane))
        fixed (byte* joined = _joined)
        {
            for (var index = 0; index < size && ((index & Kernel.PollMask) != 0 || !token.IsCancellationRequested); index++)
            {
                var node = order[index];
                var own = labels[node];
                if ((int)(((uint)own * 0x9E3779B1 * (ulong)lanes) >> 32) != lane || joined[node] != 0)
                {
                    continue;
                }

                // First the links that stay inside the community, then the groups that they lead to, in the same list.
                var inside = touched;
                for (int at = starts[node], to = ends[node]; at < to; at++)
                {
                    *inside = at;
                    inside += labels[columns[at]] == own ? 1 : 0;
                }

                var end = touched;
                for (var link = touched; link < inside; link++)
                {
                    var at = *link;
                    end = Kernel.Tally(groups[columns[at]], values[at], pull, end);
                }

                if (!repels && _lastGroup[own] >= 0)
                {
                    *end++ = _lastGroup[own];
                }

                var field = TRank.At(fields, node, rank);
                var (best, bar) = (node, tolerance);
                for (var candidate = touched; candidate < end; candidate++)
                {
                    var gain = pull[*candidate] - TRank.Dot(field, TRank.At(totals, *candidate, rank), rank);
                    if (gain > bar)
                    {
                        (best, bar) = (*candidate, gain + tolerance);
                    }
                }

                for (var candidate = touched; candidate < end; candidate++)
                {
                    pull[*candidate] = 0;
                }

                if (!repels && (best == node || _lastGroup[own] < 0))
                {
                    // Nodes that attract without a link find each other through the last one that was left alone.
                    _lastGroup[own] = best;
                }

                if (best != node)
                {
                    groups[node] = best;
                    joined[best] = 1;
                    TRank.Add(TRank.At(totals, best, rank), TRank.At(masses, node, rank), 1, rank);
                }
            }
        }
    }
}
