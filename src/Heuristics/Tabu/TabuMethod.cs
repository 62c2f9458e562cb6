using Qmax.Heuristics.Common;

namespace Qmax.Heuristics.Tabu;

/// <summary>Tabu search after Arenas, Fernández and Gómez (2008). Rounds alternate between moving nodes and moving whole communities.</summary>
internal static class TabuMethod
{
    private const int MostRounds = 50;

    /// <summary>A round that adds less than this share to all that was gained is the last.</summary>
    private const double LeastShare = 1e-4;

    public static void Run(SearchContext context) => Trials.Run(context, Labels.Singletons, Trials.Affordable(context.Weights), (labels, rng, token) =>
    {
        var weights = context.Weights;
        var (nodes, total) = (new TabuSearch(weights, rng), 0.0);
        for (var round = 0; round < (context.Options.Iterations ?? MostRounds) && !token.IsCancellationRequested; round++)
        {
            var gain = nodes.Improve(labels, token);
            if (!token.IsCancellationRequested)
            {
                var coarse = Labels.Singletons(Labels.Compact(labels));
                gain += new TabuSearch(weights.Aggregate(labels, coarse.Length), rng).Improve(coarse, token);
                Labels.Project(labels, coarse).CopyTo(labels, 0);
            }

            if (gain <= LeastShare * (total += gain))
            {
                break;
            }
        }
    });
}
