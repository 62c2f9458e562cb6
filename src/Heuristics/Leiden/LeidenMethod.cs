namespace Qmax.Heuristics.Leiden;

internal static class LeidenMethod
{
    public static void Run(SearchContext context)
    {
        var labels = Labels.Singletons(context.Weights.NodeCount);
        new Leiden.LeidenSearch(context.Weights, new Rng(context.Options.Seed)).Improve(labels, context.Token);
        context.Offer(labels);
    }
}
