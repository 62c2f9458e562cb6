using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Search;

/// <summary>
/// Ascending nodes from which no attracting pair leads out, with at least the number of those pairs and their sum.
/// </summary>
internal sealed record Component(int[] Nodes, long AttractingPairs, double Attraction)
{
    /// <summary>Components share the memory and the tolerance in proportion to this.</summary>
    public double Weight => AttractingPairs + 1;

    /// <summary>All nodes as one component.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Component Whole(PairWeights weights, long mostPairs, CancellationToken token)
    {
        var parts = Split(weights, mostPairs, token);
        var pairs = parts.Sum(part => part.AttractingPairs);
        return new Component(Labels.Singletons(weights.NodeCount), pairs, parts.Sum(part => part.Attraction));
    }

    /// <summary>Splitting a community between these gives up only pairs that do not attract.</summary>
    /// <param name="weights">Any weights.</param>
    /// <param name="mostPairs">See <see cref="Tree.TreeSettings.MostListedPairs"/>.</param>
    /// <param name="token">Stops the listing.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Component[] Split(PairWeights weights, long mostPairs, CancellationToken token)
    {
        var sets = new DisjointSets(weights.NodeCount);
        var pairs = new long[weights.NodeCount];
        var attraction = new double[weights.NodeCount];
        var listed = 0L;
        foreach (var (a, b, weight) in weights.AttractingPairs())
        {
            token.ThrowIfCancellationRequested();
            if (++listed > mostPairs && !weights.NullOnlyRepels)
            {
                var allPairs = (long)Relaxation.PairsAmong(weights.NodeCount);
                return [new Component(Labels.Singletons(weights.NodeCount), allPairs, weights.AttractionBound())];
            }

            sets.Union(a, b);
            pairs[a]++;
            attraction[a] += weight;
        }

        var components = Labels.Groups(sets.ToLabels(out var count), count).Where(nodes => nodes.Length > 1);
        return [.. components.Select(Describe)];

        Component Describe(int[] nodes) =>
            new(nodes, nodes.Sum(node => pairs[node]), nodes.Sum(node => attraction[node]));
    }
}
