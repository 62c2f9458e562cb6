namespace Qmax.Tests.Support;

/// <summary>Problems that give every pair a weight.</summary>
internal static class CompleteWeights
{
    public static IEnumerable<(int A, int B)> Pairs(int nodes) =>
        Enumerable.Range(0, nodes).SelectMany(b => Enumerable.Range(0, b).Select(a => (a, b)));

    public static PairWeights Dense(int nodes, Func<int, int, double> weight)
    {
        var edges = Pairs(nodes).Select(pair => new Edge(pair.A, pair.B, weight(pair.A, pair.B)));
        return Objective.Pairs().Weigh(Graph.FromEdges(nodes, [.. edges]));
    }
}
