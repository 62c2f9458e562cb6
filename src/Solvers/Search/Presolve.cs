using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Search;

/// <summary>
/// Merges similar nodes of a <see cref="Reduction"/>, and splits it into independent parts. That keeps an optimum only
/// without constraints, so under them the whole problem is one part.
/// </summary>
internal static class Presolve
{
    private const int MostJoinPasses = 12;
    private const long MostJoinVisits = 40_000_000;

    /// <summary>The share of the nodes that a pass must join, to be worth its time.</summary>
    private const double LeastShare = 0.005;

    /// <summary>A component is dense if one pair in so many attracts, and may be hard from so many nodes.</summary>
    private const int PairsPerAttraction = 4;
    private const int LeastTreeNodes = 14;

    /// <summary>The state from which a new search for the bound starts.</summary>
    /// <param name="context">The run.</param>
    /// <param name="reduction">The nodes that are merged already.</param>
    /// <param name="mostListedPairs">See <see cref="Component.Split"/>.</param>
    /// <param name="joinsSimilar">False leaves similar nodes to the tree.</param>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public static BoundState Run(
        SearchContext context, Reduction reduction, long mostListedPairs, bool joinsSimilar = true)
    {
        if (!context.Problem.Constraints.IsEmpty)
        {
            return BoundState.Unsearched(null, [Component.Whole(context.Weights, mostListedPairs, context.Token)]);
        }

        // Comparing two nodes takes their null vectors in full, which a sparse null model does not hold.
        var merged = joinsSimilar && reduction.Weights.Sparse is null ? JoinSimilar(reduction, context) : reduction;
        var components = Component.Split(merged.Weights, mostListedPairs, context.Token);
        return BoundState.Unsearched(merged, Bundle(merged.Weights, components));
    }

    /// <summary>
    /// A sparse problem may have a hundred thousand components. One relaxation serves them far sooner than a tree for
    /// each, so only dense ones that may be hard stay by themselves.
    /// </summary>
    private static Component[] Bundle(PairWeights weights, Component[] components)
    {
        var isDense = components.ToLookup(component => component.Nodes.Length >= LeastTreeNodes
            && PairsPerAttraction * component.AttractingPairs > Relaxation.PairsAmong(component.Nodes.Length));
        var rest = isDense[false];
        if (rest.Count() < 2 || !LocalProblems.Includes(weights))
        {
            return components;
        }

        int[] nodes = [.. rest.SelectMany(component => component.Nodes).Order()];
        var bundle = new Component(nodes, rest.Sum(each => each.AttractingPairs), rest.Sum(each => each.Attraction));
        return nodes.Length < LocalProblems.LeastNodes ? components : [.. isDense[true], bundle];
    }

    /// <summary>Merged nodes may be similar or dominated in their turn.</summary>
    private static Reduction JoinSimilar(Reduction reduction, SearchContext context)
    {
        var visitsLeft = MostJoinVisits;
        for (var pass = 0; pass < MostJoinPasses; pass++)
        {
            var joins = SimilarNodes.Find(reduction.Weights, ref visitsLeft, context.Token);
            if (joins.Length <= LeastShare * reduction.Weights.NodeCount)
            {
                break;
            }

            reduction = reduction.Merge(new MergePass([], joins)).MergeDominated(context.Step, token: context.Token);
        }

        return reduction;
    }
}
