using Qmax.Heuristics.Common;

namespace Qmax.Heuristics.Greedy;

/// <summary>Fast greedy agglomeration (Newman 2004; Clauset, Newman and Moore 2004). The seed only breaks ties.</summary>
internal static class GreedyMethod
{
    public static void Run(SearchContext context) => Trials.Run(context, Labels.Singletons, 1, (labels, rng, token) =>
    {
        var count = Labels.Compact(labels);
        var weights = count == labels.Length ? context.Weights : context.Weights.Aggregate(labels, count);
        Labels.Project(labels, new Agglomeration(weights, rng).Run(token)).CopyTo(labels, 0);
    });
}
