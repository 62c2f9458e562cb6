using MathNet.Numerics.Statistics;
using Qmax.Models.Generators;

namespace Qmax.Tests.Models.Generators;

public class OtherModelsTests
{
    [Fact]
    public void EachSharedAffiliationTossesItsOwnCoin()
    {
        var planted = new AffiliationModel { Nodes = 600, Communities = 3, Overlap = 0.5, PIn = [0.1, 0.3, 0.5], Background = 0.05 }.Generate();
        var masks = Enumerable.Range(0, 600).Select(node => planted.Cover.Select((members, community) => members.Contains(node) ? 1 << community : 0).Sum()).ToArray();

        Assert.Equal(900, planted.Cover.Sum(members => members.Length));
        foreach (var pairs in from i in Enumerable.Range(0, 600) from j in Enumerable.Range(0, i) group planted.Graph.Adjacency[i, j] by masks[i] & masks[j])
        {
            var p = 1 - (0.95 * ((pairs.Key & 1) > 0 ? 0.9 : 1) * ((pairs.Key & 2) > 0 ? 0.7 : 1) * ((pairs.Key & 4) > 0 ? 0.5 : 1));
            Assert.Equal(p, pairs.Average(), 4 * Math.Sqrt(p * (1 - p) / pairs.Count()));
        }
    }

    [Fact]
    public void OnlyRewiredArcsLeaveAGrownGroup()
    {
        var (apart, groups) = new GrowthModel { Attachment = 1 }.Generate();
        var (graph, truth) = new GrowthModel { Nodes = 20_000, NewGroup = 0.005, Attachment = 0.8 }.Generate();

        Assert.All(apart.Edges, arc => Assert.Equal(groups[arc.Source], groups[arc.Target]));
        Assert.InRange(truth.CommunityCount, 70, 130);
        Assert.InRange(graph.EdgeCount, 97_000, 100_000);
        Assert.Equal(0.2, graph.Edges.Average(arc => truth[arc.Source] == truth[arc.Target] ? 0 : 1), 0.02);
    }

    [Fact]
    public void ALowAlphaGrowsGreaterHubs()
    {
        Assert.True(Hub(0.5) > 3 * Hub(100));

        static double Hub(double alpha) => new GrowthModel { Nodes = 3000, NewGroup = 0, Alpha = alpha }.Generate().Graph.Strengths().In.Max();
    }

    [Fact]
    public void WeightedGroupsShowOnlyInTheWeights()
    {
        var graph = new WeightedRandomModel().Generate().Graph;

        Assert.InRange(graph.EdgeCount, 2475 - 140, 2475 + 140);
        Assert.All(graph.Edges, edge => Assert.Equal(edge.Source / 25 == edge.Target / 25 ? 4 + (edge.Source / 25 * 3) : 1, edge.Weight));
    }

    [Fact]
    public void TheStrongestGaussianWeightsLieWithinClusters()
    {
        var model = new GaussianModel { Sizes = [60, 40], Variance = 4 };
        var (graph, truth) = model.Generate();
        var weights = graph.Edges.ToLookup(edge => truth[edge.Source] == truth[edge.Target], edge => edge.Weight);

        Assert.True(weights[true].Min() > weights[false].Max());
        Assert.Equal(8, graph.Edges.Average(edge => edge.Weight), 0.12);
        Assert.Equal(4, graph.Edges.Select(edge => edge.Weight).Variance(), 0.33);
        Assert.Equal(9, (model with { Noise = 9 }).Generate().Graph.Edges.Zip(graph.Edges, (noisy, clean) => noisy.Weight - clean.Weight).Variance(), 0.75);
    }

    [Fact]
    public void RewiringKeepsDegreesLoopsAndWeights()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var graph = RandomGraphs.Any(seed, 3, 14);
            var rewired = Rewiring.Rewire(graph, seed);

            Assert.Equal(graph.Strengths(_ => 1).Out, rewired.Strengths(_ => 1).Out);
            Assert.Equal(graph.Strengths(_ => 1).In, rewired.Strengths(_ => 1).In);
            Assert.Equal(graph.LoopCount, rewired.LoopCount);
            Assert.Equal(graph.Edges.Select(edge => edge.Weight).Order(), rewired.Edges.Select(edge => edge.Weight).Order());
        }
    }

    [Fact]
    public void RewiringIsUniform()
    {
        // Six nodes of degree 2 form one of 60 hexagons, or one of 10 pairs of triangles.
        var ring = Graph.FromEdges(6, [.. Enumerable.Range(0, 6).Select(node => new Edge(node, (node + 1) % 6))]);
        var counts = Enumerable.Range(0, 7000).CountBy(seed => string.Concat(Rewiring.Rewire(ring, seed).Adjacency.Columns)).ToArray();

        Assert.Equal(70, counts.Length);
        Assert.InRange(counts.Sum(count => Math.Pow(count.Value - 100, 2) / 100), 35, 115);
    }
}
