using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Constrained;

/// <summary>
/// Makes communities connected, and tells which moves keep them so. Connectivity is kept and not priced, since no
/// single move brings two distant pieces closer. The same goes for <see cref="Blocks.Ties"/>.
/// </summary>
internal sealed class Connectivity(Workspace space)
{
    /// <summary>A block stays where it is if its neighbours do not meet within so many others.</summary>
    private const int MostReached = 500;

    /// <summary>The search that last reached each block, and from which of the leaving block's neighbours.</summary>
    private readonly long[] _seen = new long[space.Capacity];
    private readonly int[] _origin = new int[space.Capacity];

    /// <summary>
    /// For each such neighbour, one that it has met, and the blocks that their search still has to visit.
    /// </summary>
    private readonly int[] _met = new int[space.Capacity];
    private readonly int[] _waiting = new int[space.Capacity];
    private readonly int[] _queue = new int[space.Capacity];
    private long _search;

    /// <summary>The pieces beyond one in each community, and the ties that are broken.</summary>
    public static int Faults(Blocks rules, int[] labels, int communities)
    {
        rules.Adjacency!.Pieces(labels, out var pieces);
        return pieces - communities + rules.TiedPairs.Count(tie => labels[tie.A] != labels[tie.B]);
    }

    /// <summary>
    /// Whether a block's community stays connected without it. Searches start from all its neighbours there, and end
    /// once all have met or one has run dry, which is soon in both cases.
    /// </summary>
    public bool MayLeave(Blocks rules, int[] labels, int block)
    {
        var (adjacency, own) = (rules.Adjacency!, labels[block]);
        foreach (var other in rules.Ties is null ? [] : rules.Ties.ColumnsOf(block))
        {
            if (labels[other] == own)
            {
                return false;
            }
        }

        var end = 0;
        _seen[block] = ++_search;
        foreach (var other in adjacency.ColumnsOf(block))
        {
            if (labels[other] == own)
            {
                (_seen[other], _origin[other], _met[end], _waiting[end]) = (_search, end, end, 1);
                _queue[end++] = other;
            }
        }

        var (separate, most) = (end, end + MostReached);
        for (var head = 0; separate > 1; head++)
        {
            var origin = Leader(_origin[_queue[head]]);
            var neighbors = adjacency.ColumnsOf(_queue[head]);
            space.Work += neighbors.Length;
            foreach (var other in neighbors)
            {
                if (labels[other] != own || other == block)
                {
                    continue;
                }

                if (_seen[other] != _search)
                {
                    (_seen[other], _origin[other]) = (_search, origin);
                    _waiting[origin]++;
                    _queue[end++] = other;
                }
                else if (Leader(_origin[other]) is var leader && leader != origin)
                {
                    _met[leader] = origin;
                    _waiting[origin] += _waiting[leader];
                    separate--;
                }
            }

            if (separate > 1 && (--_waiting[origin] == 0 || head > most))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Splits the communities into their pieces, in place, and joins tied blocks by a shortest path.</summary>
    public void Connect(Blocks rules, int[] labels)
    {
        var adjacency = rules.Adjacency!;
        var pieces = adjacency.Pieces(labels, out _);
        if (rules.TiedPairs.Any(tie => pieces[tie.A] != pieces[tie.B]))
        {
            JoinTies(rules, pieces);
            pieces = adjacency.Pieces(pieces, out _);
        }

        pieces.CopyTo(labels, 0);
        space.Work += adjacency.EntryCount;
    }

    /// <summary>Lets the kept communities grow over all other blocks that they can reach, in place.</summary>
    public void Spread(Blocks rules, int[] labels, HashSet<int> kept)
    {
        var queue = new Queue<int>(space.Rng.Permutation(rules.Count).Where(block => kept.Contains(labels[block])));
        while (queue.TryDequeue(out var block))
        {
            foreach (var other in rules.Adjacency!.ColumnsOf(block))
            {
                if (!kept.Contains(labels[other]))
                {
                    labels[other] = labels[block];
                    queue.Enqueue(other);
                }
            }
        }

        Connect(rules, labels);
    }

    private int Leader(int origin)
    {
        while (_met[origin] != origin)
        {
            origin = _met[origin] = _met[_met[origin]];
        }

        return origin;
    }

    /// <summary>
    /// The ties form stars. Each claims paths from its centre, around the blocks that others have claimed or that it
    /// must be apart from, and puts them into the centre's community.
    /// </summary>
    private void JoinTies(Blocks rules, int[] labels)
    {
        var stars = rules.TiedPairs.GroupBy(tie => tie.A, tie => tie.B).ToArray();
        var owners = new int[rules.Count];
        for (var block = 0; block < rules.Count; block++)
        {
            owners[block] = rules.Ties!.ColumnsOf(block) is [var first, ..] ? Math.Min(first, block) : -1;
        }

        space.Rng.Shuffle(stars.AsSpan());
        foreach (var star in stars)
        {
            int[] members = [star.Key, .. star];
            var isAnchored = members.Any(member => rules.Anchors[member] > 0);
            var barred = members.SelectMany(member => rules.Apart.ColumnsOf(member).ToArray()).ToHashSet();
            foreach (var end in star)
            {
                foreach (var block in Path(rules.Adjacency!, labels, star.Key, end, IsOpen))
                {
                    (owners[block], labels[block]) = (star.Key, labels[star.Key]);
                }
            }

            bool IsOpen(int block) => owners[block] == star.Key
                || (owners[block] < 0 && !barred.Contains(block) && !(isAnchored && rules.Anchors[block] > 0));
        }
    }

    /// <summary>
    /// A short path over open blocks, or none. Lengths are drawn anew each time, so that another try finds another way.
    /// </summary>
    private List<int> Path(SparseMatrix adjacency, int[] labels, int from, int to, Predicate<int> isOpen)
    {
        var frontier = new PriorityQueue<int, double>([(from, 0)]);
        _seen[from] = ++_search;
        while (_seen[to] != _search && frontier.TryDequeue(out var block, out var distance))
        {
            space.Work += 4 * adjacency.ColumnsOf(block).Length;
            foreach (var other in adjacency.ColumnsOf(block))
            {
                if (_seen[other] != _search && isOpen(other))
                {
                    (_seen[other], _origin[other]) = (_search, block);
                    var length = (labels[other] == labels[from] ? 0.1 : 1) * space.Rng.NextDouble();
                    frontier.Enqueue(other, distance + length);
                }
            }
        }

        List<int> path = [];
        for (var block = to; block != from && _seen[to] == _search; block = _origin[block])
        {
            path.Add(block);
        }

        return path;
    }
}
