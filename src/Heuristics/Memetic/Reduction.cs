using System.Runtime.CompilerServices;
using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Memetic;

/// <summary>
/// The graph with every node merged into a neighbour that it follows in each optimum, as a pendant node does under
/// modularity. Besides being smaller, it lets a hub move together with its leaves.
/// </summary>
internal sealed class Reduction
{
    private readonly int[] _groups;
    private readonly bool[] _follows;

    public Reduction(MultilevelSearch search)
    {
        var whole = search.Graph;
        var sets = new DisjointSets(whole.Size);
        _follows = new bool[whole.Size];
        if (whole.NullOnlyRepels)
        {
            JoinFollowers(whole, sets, search.Space.Tolerance);
        }

        _groups = sets.ToLabels(out var count);
        Graph = count == whole.Size ? whole : whole.Blank();
        if (count < whole.Size)
        {
            search.Contractor.Contract(whole, _groups, count, Graph, CancellationToken.None);
        }
    }

    public Level Graph { get; }

    /// <summary>Labels for the reduced graph that are worth at least as much as these.</summary>
    public int[] Reduce(ReadOnlySpan<int> labels)
    {
        var (compact, reduced) = (labels.ToArray(), new int[Graph.Size]);
        for (var node = 0; node < compact.Length; node++)
        {
            if (!_follows[node])
            {
                reduced[_groups[node]] = labels[node];
            }
        }

        Kernel.Project(_groups, reduced, compact, compact.Length);
        Labels.Compact(compact);
        Kernel.Lift(_groups, compact, reduced, compact.Length);
        return reduced;
    }

    public int[] Expand(int[] reduced)
    {
        var labels = new int[_groups.Length];
        Kernel.Project(_groups, reduced, labels, labels.Length);
        return labels;
    }

    /// <summary>Node i follows j if Links_ij ≥ Σ_{k≠j} |Links_ik| + Σ_{k≠i} Field_i · Mass_k: then joining j never loses.</summary>
    [MethodImpl(Kernel.Hot)]
    private void JoinFollowers(Level level, DisjointSets sets, double tolerance)
    {
        var total = new double[level.Rank];
        for (var at = 0; at < level.Size * level.Rank; at++)
        {
            total[at % level.Rank] += level.Mass[at];
        }

        for (var node = 0; node < level.Size; node++)
        {
            var (leader, heaviest, against) = (node, 0.0, 0.0);
            for (var at = level.Starts[node]; at < level.Ends[node]; at++)
            {
                against += Math.Abs(level.Values[at]);
                if (level.Values[at] > heaviest)
                {
                    (leader, heaviest) = (level.Columns[at], level.Values[at]);
                }
            }

            for (var term = 0; term < level.Rank; term++)
            {
                against += level.Field[(node * level.Rank) + term] * (total[term] - level.Mass[(node * level.Rank) + term]);
            }

            // Of two nodes that follow each other, the second stays the leader.
            _follows[node] = 2 * heaviest > against - tolerance && sets.Union(node, leader);
        }
    }
}
