namespace Qmax.Heuristics.Leiden;

/// <summary>Single-threaded Leiden for other methods to call. One instance serves many calls on the same weights.</summary>
internal sealed class LeidenSearch(PairWeights weights, Rng rng)
{
    /// <summary>Improves the labels in place until an iteration gains nothing, and leaves them compact. Never lowers their value.</summary>
    public void Improve(int[] labels, CancellationToken token)
    {
        var (level, nodeOf, current) = (weights, Labels.Singletons(labels.Length), labels.ToArray());
        while (!token.IsCancellationRequested)
        {
            Move(level, current);
            var count = Labels.Compact(current);
            nodeOf = Labels.Project(nodeOf, current);
            nodeOf.CopyTo(labels, 0);
            if (count == level.NodeCount)
            {
                return;
            }

            (level, current) = (level.Aggregate(current, count), Labels.Singletons(count));
        }
    }

    private void Move(PairWeights level, int[] labels)
    {
        var (row, pull) = (new double[level.NodeCount], new double[level.NodeCount]);
        var tolerance = 1e-10 * level.Unit();
        for (var moved = true; moved;)
        {
            moved = false;
            foreach (var node in rng.Permutation(level.NodeCount))
            {
                level.FillRow(node, row);
                Array.Clear(pull);
                for (var other = 0; other < row.Length; other++)
                {
                    pull[labels[other]] += row[other];
                }

                var best = Array.IndexOf(pull, pull.Max());
                if (pull[best] > pull[labels[node]] + tolerance)
                {
                    (labels[node], moved) = (best, true);
                }
            }
        }
    }
}
