namespace Qmax.Solvers.Search;

internal static class AutoMethod
{
    public static void Run(SearchContext context)
    {
        Heuristics.Memetic.MemeticMethod.Run(context);
        context.OfferBound(context.Weights.Scale * (context.Weights.Constant + context.Weights.AttractingPairs().Sum(pair => pair.Weight)) + 1e-9);
    }
}
