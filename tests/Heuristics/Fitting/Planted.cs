using Qmax.Heuristics.Fitting;

namespace Qmax.Tests.Heuristics.Fitting;

internal static class Planted
{
    /// <summary>A graph in which each pair has the weight that <paramref name="draw"/> gives it, and no edge for 0.</summary>
    public static Graph Draw(int seed, int nodes, Func<int, int, Random, double> draw)
    {
        var random = new Random(seed);
        var pairs = from i in Enumerable.Range(0, nodes) from j in Enumerable.Range(0, i) select new Edge(i, j, draw(i, j, random));
        return Graph.FromEdges(nodes, pairs.Where(edge => edge.Weight != 0).ToArray());
    }

    /// <summary>Node i is in group i mod <paramref name="groups"/>.</summary>
    public static Graph Blocks(int seed, int nodes, int groups, double within, double between) =>
        Draw(seed, nodes, (i, j, random) => random.NextDouble() < ((i - j) % groups == 0 ? within : between) ? 1 : 0);

    public static void AssertRecovered(int groups, FitResult fit) =>
        Assert.Equal(Enumerable.Range(0, fit.Partition.NodeCount).Select(node => node % groups), fit.Partition.Membership.ToArray());
}
