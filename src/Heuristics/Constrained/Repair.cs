using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Constrained;

/// <summary>
/// Makes a partition of blocks feasible at little loss. A small problem gets the whole <see cref="ConstrainedSearch"/>.
/// On a large one, whole communities merge first, and then only the blocks near a fault move.
/// </summary>
internal sealed class Repair(Blocks blocks, Rng rng)
{
    /// <summary>The prices of a violation that are tried in turn, in units of a typical link.</summary>
    private static readonly double[] Prices = [0.5, 4, 1e6];

    private readonly ConstrainedSearch _search = new(blocks, rng);

    /// <summary>In <see cref="WorkUnits"/>.</summary>
    public long Work => _search.Work;

    public bool IsFeasible(int[] labels) => _search.Place(labels).IsFeasible;

    /// <summary>Compact feasible labels, or null if none were reached.</summary>
    public int[]? Run(int[] start, CancellationToken token)
    {
        if (_search.IsSmall)
        {
            return _search.ImproveBlocks(start, token, hurried: true);
        }

        var labels = _search.Connect([.. start]);
        var placement = _search.Place(labels);
        if (placement.IsFeasible)
        {
            Labels.Compact(labels);
            return labels;
        }

        if (placement.Count > blocks.MaxCommunities || blocks.HasLeast)
        {
            MergeCommunities(labels, token);
            placement = _search.Place(labels);
        }

        if (blocks.HasLeast && blocks.MinCommunities == blocks.MaxCommunities)
        {
            // Under a balance much may have to move, and single blocks would be scattered over the graph.
            return _search.Settle(labels, token);
        }

        MoveFaults(placement, token);
        if (blocks.Adjacency is null && placement.Count > blocks.MinCommunities)
        {
            FillUp(placement);
        }

        var isFeasible = placement.IsFeasible;
        Labels.Compact(labels);
        return isFeasible ? labels : _search.Settle(labels, token);
    }

    private void MergeCommunities(int[] labels, CancellationToken token)
    {
        var graph = _search.Multilevel.Graph;
        var coarse = graph.Blank();
        _search.Multilevel.Contractor.Contract(graph, labels, Labels.Compact(labels), coarse, CancellationToken.None);
        var merged = Labels.Singletons(coarse.Size);
        var isCountImplied = Array.Exists(blocks.Capacities, capacity =>
            capacity.Least > 0 && capacity.Loads!.Sum() / capacity.Least <= blocks.MaxCommunities);
        if (coarse.Size > blocks.MaxCommunities && !isCountImplied)
        {
            // Which communities are too many is not evident, so all take part.
            _search.Approach(coarse, merged, token);
        }
        else
        {
            MoveFaults(_search.Placement.Load(coarse, merged), token);
        }

        Kernel.Project(labels, merged, labels, graph.Size);
    }

    /// <summary>Moves blocks that break a rule, and their neighbours, at a rising price.</summary>
    private void MoveFaults(Placement placement, CancellationToken token)
    {
        foreach (var price in Prices.TakeWhile(_ => !placement.IsFeasible))
        {
            var suspects = Suspects(placement);
            rng.Shuffle(suspects.AsSpan());
            foreach (var block in suspects.TakeWhile(_ => !token.IsCancellationRequested))
            {
                var (target, score) = placement.BestMove(block, price * _search.Unit, bar: 0);
                if (score > 0 && placement.Harm(target) < 0)
                {
                    placement.Move(block, target);
                }
            }
        }
    }

    /// <summary>With too few communities, any block may have to found one.</summary>
    private int[] Suspects(Placement placement)
    {
        var level = placement.Level;
        var isSuspect = new bool[level.Size];
        for (var block = 0; block < level.Size; block++)
        {
            isSuspect[block] |= placement.Count < blocks.MinCommunities || placement.Clashes(block);
            if (placement.IsMisfit(placement.Labels[block]))
            {
                isSuspect[block] = true;
                foreach (var neighbor in level == _search.Multilevel.Graph ? level.NeighborsOf(block) : [])
                {
                    isSuspect[neighbor] = true;
                }
            }
        }

        return [.. Enumerable.Range(0, level.Size).Where(block => isSuspect[block])];
    }

    /// <summary>Dissolves the smallest of the communities that are still too small, to fill up the largest.</summary>
    private void FillUp(Placement placement)
    {
        var labels = placement.Labels;
        int[] donors =
        [
            .. Enumerable.Range(0, blocks.Count).Where(block => IsShort(labels[block]))
                .OrderBy(block => placement.SizeOf(labels[block])).ThenBy(block => labels[block]),
        ];
        var receivers = new Stack<int>(donors.Select(block => labels[block]).Distinct());
        foreach (var block in donors.Where(block => IsShort(labels[block])))
        {
            while (!IsShort(receivers.Peek()))
            {
                receivers.Pop();
            }

            var receiver = receivers.Peek();
            var target = receiver != labels[block] ? receiver : RoomFor(block);
            placement.LookAt(block);
            if (target >= 0 && !placement.ClashesWith(target))
            {
                placement.Move(block, target);
            }
        }

        bool IsShort(int community) => placement.SizeOf(community) is > 0 and var size && size < blocks.MinSize;

        // The last short community is shared out among those that are not.
        int RoomFor(int block) => Enumerable.Range(0, placement.Count).Select(placement.CommunityAt)
            .Where(other => !IsShort(other) && placement.SizeOf(other) + blocks.Sizes[block] <= blocks.MaxSize)
            .FirstOrDefault(-1);
    }
}
