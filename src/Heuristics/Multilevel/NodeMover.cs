using System.Runtime.CompilerServices;

namespace Qmax.Heuristics.Multilevel;

/// <summary>
/// Moves single nodes to their best community. Node i gains Σ_{j∈C} Links_ij − Field_i · Total_C by joining C.
/// After one visit to each, only nodes whose neighbourhood changed are visited again (Traag, Waltman and van Eck 2019).
/// </summary>
internal sealed unsafe class NodeMover(Workspace space, Communities communities)
{
    /// <summary>Ends the pass even if rounding error beyond the tolerance should make moves cycle.</summary>
    private const long MostVisitsPerNode = 200;

    private const int Lookahead = 8;

    private readonly int[] _queue = GC.AllocateUninitializedArray<int>(space.Capacity + 1 + Lookahead);
    private readonly byte[] _idle = new byte[space.Capacity];
    private readonly DistantCommunities _distant = new(space, communities);

    /// <summary>Improves the labels in place, leaves their totals in the communities, and returns the raw gain.</summary>
    public double Run(Level level, int[] labels, CancellationToken token)
    {
        communities.Load(level, labels);
        space.Shuffle(_queue, level.Size);
        Array.Clear(_queue, level.Size, 1 + Lookahead);
        Array.Clear(_idle, 0, level.Size);
        _distant.Reset();
        return level.Rank switch
        {
            1 => Run<RankOne>(level, labels, token),
            2 => Run<RankTwo>(level, labels, token),
            _ => Run<AnyRank>(level, labels, token),
        };
    }

    [MethodImpl(Kernel.Hot)]
    private double Run<TRank>(Level level, int[] labelArray, CancellationToken token)
        where TRank : struct, IRank
    {
        var (size, rank, tolerance, repels) = (level.Size, level.Rank, space.Tolerance, level.NullOnlyRepels);
        var (head, tail, gained, work) = (0, size, 0.0, 0L);
        fixed (int* labels = labelArray, starts = level.Starts, ends = level.Ends, columns = level.Columns, queue = _queue, touched = space.Touched())
        fixed (double* values = level.Values, masses = level.Mass, fields = level.Field, totals = communities.Totals, pull = space.Pull())
        fixed (byte* idle = _idle)
        {
            for (var left = MostVisitsPerNode * size; head != tail && left > 0; left--)
            {
                if ((left & Kernel.PollMask) == 0 && token.IsCancellationRequested)
                {
                    break;
                }

                Kernel.Prefetch(starts + queue[head + Lookahead]);
                var soon = starts[queue[head + (Lookahead / 2)]];
                Kernel.Prefetch(columns + soon);
                Kernel.Prefetch(values + soon);

                var node = queue[head];
                head = head == size ? 0 : head + 1;
                idle[node] = 1;
                nint from = starts[node], to = ends[node];
                var own = labels[node];
                var field = TRank.At(fields, node, rank);
                var mass = TRank.At(masses, node, rank);
                var end = Kernel.Gather(columns, values, from, to, labels, pull, touched);
                work += to - from + 4;
                if (!repels)
                {
                    end = _distant.Append(end, field);
                }

                var stay = pull[own] - TRank.Dot(field, TRank.At(totals, own, rank), rank) + TRank.Dot(field, mass, rank);
                var (best, bar) = (own, stay + tolerance);
                if (bar < 0 && communities.Sizes[own] > 1)
                {
                    (best, bar) = (communities.Unused, tolerance);
                }

                pull[own] = double.NegativeInfinity;
                for (var candidate = touched; candidate < end; candidate++)
                {
                    var gain = pull[*candidate] - TRank.Dot(field, TRank.At(totals, *candidate, rank), rank);
                    if (gain > bar)
                    {
                        (best, bar) = (*candidate, gain + tolerance);
                    }
                }

                pull[own] = 0;
                for (var candidate = touched; candidate < end; candidate++)
                {
                    pull[*candidate] = 0;
                }

                if (best == own)
                {
                    continue;
                }

                gained += bar - tolerance - stay;
                labels[node] = best;
                communities.Move<TRank>(totals, mass, own, best, rank);
                for (var at = from; at < to; at++)
                {
                    // A neighbour in the new community is only more content, unless the link is negative.
                    var other = columns[at];
                    var wake = idle[other] & ((labels[other] != best ? 1 : 0) | (int)(((ulong*)values)[at] >> 63));
                    idle[other] -= (byte)wake;
                    queue[tail] = other;
                    tail += wake;
                    tail = tail > size ? 0 : tail;
                }

                work += (to - from) / 2;
            }
        }

        space.Work += work;
        return gained;
    }
}
