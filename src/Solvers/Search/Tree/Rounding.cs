using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Separation;

namespace Qmax.Solvers.Search.Tree;

/// <summary>Turns a fractional solution into a partition, by a random threshold on x between 0.3 and 0.7.</summary>
internal static class Rounding
{
    private const int Free = -1;

    public static int[] Round(Support support, Sparsity sparsity, Rng rng) =>
        sparsity == Sparsity.Cycles ? Connect(support, 0.3 + (0.4 * rng.NextDouble())) : Round(support, rng);

    public static int[] Round(Support support, Rng rng)
    {
        var order = rng.Permutation(support.NodeCount);
        var threshold = 0.3 + (0.4 * rng.NextDouble());
        var labels = GatherAroundPivots(support, order, threshold);
        MoveNodes(support, order, threshold, labels);
        return labels;
    }

    /// <summary>Where only links have an x, the communities are what those above the threshold connect.</summary>
    private static int[] Connect(Support support, double threshold)
    {
        var sets = new DisjointSets(support.NodeCount);
        for (var node = 0; node < support.NodeCount; node++)
        {
            foreach (var (other, x) in support.Attracting(node))
            {
                if (x > threshold)
                {
                    sets.Union(node, other);
                }
            }
        }

        return sets.ToLabels(out _);
    }

    /// <summary>Each free node gathers the free ones above the threshold (Ailon, Charikar and Newman).</summary>
    private static int[] GatherAroundPivots(Support support, int[] order, double threshold)
    {
        var labels = new int[support.NodeCount];
        Array.Fill(labels, Free);
        foreach (var pivot in order.Where(pivot => labels[pivot] == Free))
        {
            labels[pivot] = pivot;
            foreach (var (node, x) in support.Of(pivot))
            {
                if (labels[node] == Free && x > threshold)
                {
                    labels[node] = pivot;
                }
            }
        }

        return labels;
    }

    /// <summary>Each node moves to the group with the highest Σ (x − threshold) over its members.</summary>
    private static void MoveNodes(Support support, int[] order, double threshold, int[] labels)
    {
        var sizes = new int[labels.Length];
        foreach (var label in labels)
        {
            sizes[label]++;
        }

        var pull = new double[labels.Length];
        foreach (var node in order)
        {
            sizes[labels[node]]--;
            var partners = support.Of(node);
            foreach (var (other, x) in partners)
            {
                pull[labels[other]] += x;
            }

            var highest = pull[labels[node]] - (threshold * sizes[labels[node]]);
            foreach (var (other, _) in partners)
            {
                var label = labels[other];
                var score = pull[label] - (threshold * sizes[label]);
                if (score > highest)
                {
                    labels[node] = label;
                    highest = score;
                }

                pull[label] = 0;
            }

            sizes[labels[node]]++;
        }
    }
}
