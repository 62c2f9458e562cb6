using Qmax.Heuristics.Multilevel;
using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>A better partition of some whole communities.</summary>
/// <param name="Nodes">Their nodes, ascending.</param>
/// <param name="Labels">The new community of each, as a place among them.</param>
internal sealed record Transplant(int[] Nodes, int[] Labels)
{
    private const int Passes = 2;

    /// <summary>
    /// Puts a partition of a neighbourhood in the place of the best one, and improves the outcome by Leiden. Each
    /// attracting link is kept or cut as the neighbourhood says, or as before. Communities are what stays connected.
    /// </summary>
    /// <returns>Null unless that is better; and the work.</returns>
    public static (Transplant? Better, long Work) Try(
        PairWeights weights, Communities best, Neighbourhood around, int[] local, Rng rng, CancellationToken token)
    {
        var founders = around.Nodes.DistinctBy(node => best.Labels[node]);
        int[] nodes = [.. founders.SelectMany(node => best.MatesOf(node).ToArray()).Order()];
        var inner = weights.Induce(nodes);
        var places = Array.ConvertAll(nodes, node => around.Places.GetValueOrDefault(node, -1));
        var before = best.On(nodes);
        var sets = new DisjointSets(nodes.Length);
        foreach (var (a, b, _) in inner.AttractingPairs())
        {
            if (places[a] >= 0 && places[b] >= 0 ? local[places[a]] == local[places[b]] : before[a] == before[b])
            {
                sets.Union(a, b);
            }
        }

        var labels = sets.ToLabels(out _);
        var search = new MultilevelSearch(inner, rng);
        search.Converge(search.Graph, labels, Passes, token);
        var isBetter = inner.RawValue(labels) > inner.RawValue(before) + RoundingError.InWeights(inner);
        var work = (WorkUnits.PerVisit * search.Space.Work) + (100L * inner.Links.EntryCount) + 20_000;
        return (isBetter ? new Transplant(nodes, labels) : null, work);
    }

    /// <summary>Changes labels in which each community is named by one of its nodes, and keeps them so.</summary>
    public void ApplyTo(int[] labels)
    {
        foreach (var (place, node) in Nodes.Index())
        {
            labels[node] = Nodes[Labels[place]];
        }
    }
}
