using Qmax.Heuristics.Leiden;

namespace Qmax.Solvers.Bounds.Hubs;

/// <summary>
/// Splits communities into groups that are well knit. Modularity joins small groups that few links connect, and a cut
/// between those could not hold their members to one hub.
/// </summary>
internal static class Grouping
{
    /// <summary>A random group has no cut with less than this share of the links that its degrees would give.</summary>
    private const double MostResolution = 0.3;

    private const int LeidenIterations = 2;

    /// <summary>Adds the groups to a list, each in ascending order, and yields the work of each step.</summary>
    public static IEnumerable<long> Split(
        PairWeights weights, int[] labels, List<int[]> groups, Rng rng, CancellationToken token)
    {
        var pending = new Stack<int[]>(Labels.Groups(labels, Labels.LimitOf(labels)).Where(group => group.Length > 0));
        while (pending.TryPop(out var nodes))
        {
            var local = LocalModularity(weights, nodes);
            var search = new LeidenSearch(local, rng);
            var pieces = Labels.Singletons(nodes.Length);
            search.Improve(pieces, LeidenIterations, token);
            var count = Labels.Compact(pieces);
            if (count > 1 && local.RawValue(pieces) >= local.RawValue(new int[nodes.Length]))
            {
                Array.ForEach(Labels.Groups(pieces, count), piece => pending.Push(Labels.Project(piece, nodes)));
            }
            else
            {
                groups.Add(nodes);
            }

            yield return search.Work + (100L * local.Links.EntryCount) + 20_000;
        }
    }

    /// <summary>
    /// A cut gains where its links cannot bear the set's own repulsion and twice the links that leave it.
    /// </summary>
    private static PairWeights LocalModularity(PairWeights weights, int[] nodes)
    {
        var induced = weights.Induce(nodes);
        double[] degrees = [.. Enumerable.Range(0, nodes.Length).Select(node => Strength(induced.Links, node))];
        var inside = Math.Max(degrees.Sum(), weights.Unit());
        var outside = nodes.Sum(node => Strength(weights.Links, node)) - inside;
        var resolution = Math.Clamp((induced.NullMagnitude() + (2 * outside)) / inside, 0, MostResolution);
        return new NullTerms(nodes.Length)
            .Add(node => resolution * degrees[node] / inside, node => degrees[node])
            .Under(induced.Links, constant: 0, scale: 1, onlyRepels: true);
    }

    private static double Strength(SparseMatrix links, int node)
    {
        var sum = 0.0;
        foreach (var weight in links.ValuesOf(node))
        {
            sum += Math.Abs(weight);
        }

        return sum;
    }
}
