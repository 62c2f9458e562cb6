namespace Qmax.Heuristics.Memetic;

/// <summary>Crosses two partitions exactly, where they differ in places that share no community.</summary>
internal static class Crossover
{
    /// <summary>
    /// The communities of both partitions connect the nodes into sets, and the objective is a sum over those. Each set
    /// keeps the first partition, unless the second is better there. Labels are below the node count.
    /// </summary>
    public static int[] BestOfBoth(PairWeights weights, int[] first, int[] second)
    {
        var count = first.Length;
        var (firstNames, secondNames) = (NamedByFounders(first), NamedByFounders(second));
        var sets = new DisjointSets(count);
        for (var node = 0; node < count; node++)
        {
            sets.Union(node, firstNames[node]);
            sets.Union(node, secondNames[node]);
        }

        var leads = new double[count];
        AddValues(firstNames, -1);
        AddValues(secondNames, 1);
        return [.. firstNames.Select((name, node) => leads[sets.Find(node)] > 0 ? secondNames[node] : name)];

        void AddValues(int[] labels, double sign)
        {
            var totals = new double[count * weights.Rank];
            for (var node = 0; node < count; node++)
            {
                // Each node meets the earlier members of its community, so each pair counts once.
                var total = totals.AsSpan(labels[node] * weights.Rank, weights.Rank);
                var gain = -weights.Null(node, total);
                var neighbors = weights.Links.ColumnsOf(node);
                var links = weights.Links.ValuesOf(node);
                for (var at = 0; at < neighbors.Length && neighbors[at] < node; at++)
                {
                    gain += labels[neighbors[at]] == labels[node] ? links[at] : 0;
                }

                leads[sets.Find(node)] += sign * gain;
                for (var term = 0; term < total.Length; term++)
                {
                    total[term] += weights.MassOf(node)[term];
                }
            }
        }
    }

    /// <summary>Names each community by its first node.</summary>
    private static int[] NamedByFounders(int[] labels) => Labels.Overlay(labels, labels);
}
