namespace Qmax.Heuristics.Louvain;

internal static class LouvainMethod
{
    public static void Run(SearchContext context)
    {
        var labels = Labels.Singletons(context.Weights.NodeCount);
        new Leiden.LeidenSearch(context.Weights, new Rng(context.Options.Seed)).Improve(labels, context.Token);
        context.Offer(labels);
    }
}
