using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Constrained;

/// <summary>
/// Moves of a loaded <see cref="Placement"/> on value − price · violation. At a prohibitive price a feasible partition
/// stays feasible.
/// </summary>
internal sealed class PricedMoves(Placement placement, Workspace space)
{
    /// <summary>The members of a community that are tried as the one to make room.</summary>
    private const int EjectionTries = 24;

    /// <summary>The chance of a random move in a <see cref="Walk"/>.</summary>
    private const double Noise = 0.08;

    private int[] Labels => placement.Labels;

    private int Size => placement.Level.Size;

    /// <summary>Moves blocks until none gains, and returns the sum of their scores.</summary>
    public double Descend(double price, CancellationToken token)
    {
        var queue = new Queue<int>(space.Rng.Permutation(Size));
        var settled = new bool[Size];
        var gained = 0.0;
        var visits = (long)NodeMover.MostVisitsPerNode * Size;
        while (visits-- > 0 && !token.IsCancellationRequested && queue.TryDequeue(out var block))
        {
            settled[block] = true;
            var (target, score) = placement.BestMove(block, price, bar: space.Tolerance);
            if (score > space.Tolerance)
            {
                placement.Move(block, target);
                gained += score;
                foreach (var neighbor in placement.Level.NeighborsOf(block))
                {
                    if (settled[neighbor] && Labels[neighbor] != target)
                    {
                        settled[neighbor] = false;
                        queue.Enqueue(neighbor);
                    }
                }
            }
        }

        return gained;
    }

    /// <summary>
    /// Makes the gainful moves that a constraint blocks, where a second move out of the target repairs it. Returns
    /// whether any was made.
    /// </summary>
    public bool Exchange(double price, CancellationToken token)
    {
        var members = Models.Partitions.Labels.Groups(Labels, Size);
        var changed = false;
        foreach (var block in space.Rng.Permutation(Size).TakeWhile(_ => !token.IsCancellationRequested))
        {
            var (target, gain) = placement.BestMove(block, 0, bar: space.Tolerance);
            if (gain <= space.Tolerance)
            {
                continue;
            }

            var source = Labels[block];
            var harm = placement.Harm(target);
            var group = members[target];
            placement.Move(block, target);
            var best = (Block: block, Target: source, Gain: space.Tolerance);
            for (var tried = 0; tried < Math.Min(group.Length, EjectionTries); tried++)
            {
                var other = group[group.Length <= EjectionTries ? tried : space.Rng.Next(group.Length)];
                var isMember = other != block && Labels[other] == target;
                var exit = isMember ? placement.BestMove(other, price, source).Target : -1;
                if (exit >= 0 && harm + placement.Harm(exit) <= 0 && gain + placement.Gain(exit) > best.Gain)
                {
                    best = (other, exit, gain + placement.Gain(exit));
                }
            }

            placement.Move(best.Block, best.Target);
            changed |= best.Block != block;
        }

        return changed;
    }

    /// <summary>
    /// Empties the smallest communities into the others until their number is within the limit. Returns whether it was
    /// not.
    /// </summary>
    public bool DissolveSurplus(double price)
    {
        if (placement.Count <= placement.Rules.MaxCommunities)
        {
            return false;
        }

        var communities = Enumerable.Range(0, placement.Count).Select(placement.CommunityAt);
        int[] largest = [.. communities.OrderByDescending(placement.SizeOf).Take(placement.Rules.MaxCommunities)];
        var kept = largest.ToHashSet();
        if (placement.Connectivity is { } connectivity)
        {
            connectivity.Spread(placement.Rules, Labels, kept);
            placement.Load(placement.Level, Labels);
            return true;
        }

        foreach (var block in space.Rng.Permutation(Size).Where(block => !kept.Contains(Labels[block])))
        {
            placement.LookAt(block);
            var targets = placement.Near.Where(kept.Contains).Append(largest[space.Rng.Next(kept.Count)]);
            placement.Move(block, targets.MaxBy(target => placement.Gain(target) - (price * placement.Harm(target))));
        }

        return true;
    }

    /// <summary>
    /// A min-conflicts walk with noise, for rules so tight that descent stalls. Returns whether it ended feasible.
    /// </summary>
    public bool Walk(int sweeps, double prohibitive, CancellationToken token)
    {
        var rng = space.Rng;
        for (; sweeps > 0 && !token.IsCancellationRequested && !placement.IsFeasible; sweeps--)
        {
            foreach (var block in rng.Permutation(Size))
            {
                var atFault = placement.IsAtFault(block);
                var (target, _) = placement.BestMove(block, prohibitive);
                if (target < 0)
                {
                    continue;
                }

                // Blocks that are not at fault drift too, since they may hold the room that another needs.
                var harm = placement.Harm(target);
                if (harm < 0)
                {
                    placement.Move(block, target);
                    if (Size <= 64 && placement.IsFeasible)
                    {
                        return true;
                    }
                }
                else if (atFault && rng.NextDouble() < Noise)
                {
                    var places = Math.Min(placement.Count + 1, placement.Rules.MaxCommunities);
                    target = placement.Connectivity is null ? placement.CommunityAt(rng.Next(places)) : target;
                    placement.Move(block, target);
                }
                else if (harm == 0 && rng.NextDouble() < (atFault ? 0.5 : Noise))
                {
                    placement.Move(block, target);
                }
            }
        }

        return placement.IsFeasible;
    }
}
