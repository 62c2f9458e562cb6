using Qmax.Solvers.Bounds.Separation;

namespace Qmax.Solvers.Search.Tree;

internal static class Rounding
{
    /// <summary>
    /// Turns a fractional solution into a partition. In random order, each free node gathers the free nodes whose x with it is above a
    /// random threshold (after Ailon, Charikar and Newman's pivot); then each node moves to the group that has most x above one half.
    /// </summary>
    public static int[] Round(Support support, Rng rng)
    {
        var labels = new int[support.NodeCount];
        Array.Fill(labels, -1);
        var (order, threshold) = (rng.Permutation(labels.Length), 0.3 + (0.4 * rng.NextDouble()));
        var sizes = new int[labels.Length];
        foreach (var pivot in order.Where(pivot => labels[pivot] < 0))
        {
            (labels[pivot], sizes[pivot]) = (pivot, 1);
            foreach (var (node, x) in support.Of(pivot))
            {
                if (labels[node] < 0 && x > threshold)
                {
                    labels[node] = pivot;
                    sizes[pivot]++;
                }
            }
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

            var most = pull[labels[node]] - (threshold * sizes[labels[node]]);
            foreach (var (other, _) in partners)
            {
                var label = labels[other];
                if (pull[label] - (threshold * sizes[label]) is var score && score > most)
                {
                    (labels[node], most) = (label, score);
                }

                pull[label] = 0;
            }

            sizes[labels[node]]++;
        }

        return labels;
    }
}
