namespace Qmax.Tests.Support;

/// <summary>Exhaustive search over all partitions: the independent truth for graphs of up to about ten nodes.</summary>
internal static class Enumeration
{
    /// <summary>Every partition as a restricted growth string. The array is reused.</summary>
    public static IEnumerable<int[]> Partitions(int nodeCount)
    {
        var labels = new int[nodeCount];
        return Extend(0, 0);

        IEnumerable<int[]> Extend(int node, int used) => node == nodeCount
            ? [labels]
            : Enumerable.Range(0, used + 1).SelectMany(label => Extend(node + 1, Math.Max(used, (labels[node] = label) + 1)));
    }

    /// <summary>The best raw value among all partitions.</summary>
    public static double RawOptimum(PairWeights weights) => Partitions(weights.NodeCount).Max(labels => weights.RawValue(labels));

    /// <summary>The best value among feasible partitions, or null if there is none.</summary>
    public static double? Optimum(Problem problem)
    {
        double? best = null;
        foreach (var labels in Partitions(problem.Graph.NodeCount))
        {
            var value = problem.Weights.Value(labels);
            if (!(value <= best) && problem.Constraints.Allows(new Partition(labels)))
            {
                best = value;
            }
        }

        return best;
    }
}
