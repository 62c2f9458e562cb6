namespace Qmax.Models.Objectives;

/// <summary>Minus the weight of the edges between communities, which is <c>pairs</c> less all the weight.</summary>
internal sealed class CutObjective() : Objective("cut", 1)
{
    internal override bool IsShareOfTotal => false;

    private protected override bool HasResolution => false;

    /// <summary>Minus the sum of a cost over the edges, without the error of a long sum.</summary>
    public static double Lost(Graph graph, Func<Edge, double> cost)
    {
        var sum = default(CompensatedSum);
        foreach (var edge in graph.Edges)
        {
            sum.Add(-cost(edge));
        }

        return sum.Total;
    }

    internal override PairWeights Weigh(Graph graph) =>
        PairsObjective.Plain(graph, Lost(graph, edge => edge.Source == edge.Target ? 0 : edge.Weight));
}

/// <summary>
/// Minus the weight of the negative edges within communities and of the positive ones between them. That is
/// <c>pairs</c> less what singletons lose: every positive edge, and every negative loop.
/// </summary>
internal sealed class FrustrationObjective() : Objective("frustration", 1)
{
    internal override bool IsShareOfTotal => false;

    private protected override bool HasResolution => false;

    internal override PairWeights Weigh(Graph graph) => PairsObjective.Plain(
        graph, CutObjective.Lost(graph, edge => Math.Max(0, edge.Source == edge.Target ? -edge.Weight : edge.Weight)));
}
