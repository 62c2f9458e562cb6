namespace Qmax.Tests.Heuristics.Multilevel;

internal static class PlantedGraphs
{
    /// <summary>Groups of consecutive nodes. Each edge leads to any node with the probability <paramref name="mixing"/>, else into its own group.</summary>
    public static Graph Make(int seed, int nodes, int groupSize, int edgesPerNode, double mixing, bool directed = false, double weight = 1)
    {
        var random = new Random(seed);
        var edges = Enumerable.Range(0, nodes * edgesPerNode).Select(index => index / edgesPerNode)
            .Select(node => new Edge(node, random.NextDouble() < mixing ? random.Next(nodes) : node - (node % groupSize) + random.Next(groupSize), weight));
        return Graph.FromEdges(nodes, [.. edges], directed);
    }
}
