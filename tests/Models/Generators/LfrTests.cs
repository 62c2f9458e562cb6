using MathNet.Numerics.LinearRegression;
using Qmax.Models.Generators;

namespace Qmax.Tests.Models.Generators;

public class LfrTests
{
    [Theory]
    [InlineData(0.0, false)]
    [InlineData(0.1, false)]
    [InlineData(0.45, false)]
    [InlineData(0.8, false)]
    [InlineData(1.0, false)]
    [InlineData(0.1, true)]
    [InlineData(0.7, true)]
    public void HasTheRequestedMixingDegreesAndSizes(double mixing, bool directed)
    {
        for (var seed = 0; seed < 4; seed++)
        {
            var (graph, truth) = new Lfr { Nodes = 500, Mixing = mixing, Directed = directed }.Generate(seed);
            var (leaving, entering) = graph.Strengths();
            var outside = Graph.FromEdges(500, [.. graph.Edges.Where(edge => truth[edge.Source] != truth[edge.Target])], directed).Strengths();

            Assert.Equal((directed, false, 0), (graph.IsDirected, graph.IsWeighted, graph.LoopCount));
            Assert.Equal(20, entering.Average(), 0.1);
            Assert.InRange(entering.Max(), 48, 50);
            Assert.All(truth.Sizes, size => Assert.InRange(size, 20, 100));
            Assert.Equal(mixing, outside.In.Sum() / entering.Sum(), 0.006);

            // Each node has the mixing too, up to rounding to whole edges.
            Assert.InRange(outside.In.Zip(entering).Average(node => Math.Abs(node.First - (mixing * node.Second))), 0, 0.5);
            Assert.InRange(outside.Out.Zip(leaving).Average(node => Math.Abs(node.First - (mixing * node.Second))), 0, 0.5);
        }
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    public void DegreesAndSizesFollowTheirPowerLaws(double degreeExponent, double sizeExponent)
    {
        var model = new Lfr { Nodes = 30_000, AverageDegree = 6, MaxDegree = 24, Mixing = 0.5, MinCommunity = 10, MaxCommunity = 39, DegreeExponent = degreeExponent, SizeExponent = sizeExponent };
        var (graph, truth) = model.Generate();

        Assert.Equal(-degreeExponent, Slope(graph.Strengths().Out.Where(degree => degree is >= 6 and < 24)), 0.05);
        Assert.Equal(-sizeExponent, Slope(truth.Sizes.Select(size => size + 0.5)), 0.25);

        static double Slope(IEnumerable<double> values) =>
            SimpleRegression.Fit(values.CountBy(value => value).Select(count => Tuple.Create(Math.Log(count.Key), Math.Log(count.Value)))).B;
    }

    [Fact]
    public void AnUnreachableMixingIsRefused()
    {
        var model = new Lfr { Nodes = 40, AverageDegree = 30, MaxDegree = 30, Mixing = 0.9, MinCommunity = 20, MaxCommunity = 20 };
        Assert.Contains("max-community", Assert.Throws<InputException>(() => model.Generate()).Message);
    }
}
