using MathNet.Numerics.Statistics;
using Qmax.Models.Generators;

namespace Qmax.Tests.Models.Generators;

public class BlockmodelTests
{
    private static readonly BlockmodelBase[] Small =
    [
        new Blockmodel { Sizes = [7, 5, 4], PIn = 0.5, POut = 0.1 },
        new Blockmodel { Sizes = [8, 6], Probabilities = [[0.15, 0.4], [0.4, 0.7]] },
        new DegreeCorrectedBlockmodel { Sizes = [9, 7], MinDegree = 1, MaxDegree = 6, DegreeExponent = 1, Mixing = 0.3 },
        new DegreeCorrectedBlockmodel { Sizes = [6, 5, 5], MinDegree = 1, MaxDegree = 4, DegreeExponent = 1, EdgesBetween = [[0, 6, 1], [6, 0, 3], [1, 3, 0]] },
    ];

    public static IEnumerable<object[]> Cases => from index in Enumerable.Range(0, Small.Length) from sampler in Enum.GetValues<BlockSampler>() select new object[] { index, sampler };

    [Theory]
    [MemberData(nameof(Cases))]
    public void SampledMeansMatchTheExpectations(int index, BlockSampler sampler)
    {
        var model = Small[index] with { Sampler = sampler, Steps = sampler == BlockSampler.Direct ? null : 3000 };
        var (expected, graphs) = (model.Expect(), Enumerable.Range(0, sampler == BlockSampler.Direct ? 3000 : 500).Select(seed => model.Generate(seed).Graph).ToArray());
        var block = expected.Blocks;
        List<double> errors = [];
        foreach (var (r, s) in from s in block.Distinct() from r in Enumerable.Range(0, s + 1) select (r, s))
        {
            Compare(expected.Edges(r, s), graph => graph.Edges.Count(edge => (block[edge.Source], block[edge.Target]) == (r, s)));
        }

        foreach (var node in Enumerable.Range(0, block.Count))
        {
            Compare(expected.InternalDegrees[node], graph => graph.Neighbors(node).ToArray().Count(other => block[other] == block[node]));
            Compare(expected.ExternalDegrees[node], graph => graph.Neighbors(node).ToArray().Count(other => block[other] != block[node]));
        }

        // In standard errors: about 1 on the whole. Chance takes one of the 600 means of all cases past 4.5 once in 250 times.
        Assert.InRange(errors.MaximumAbsolute(), 0, 4.5);
        Assert.InRange(errors.RootMeanSquare(), 0.5, 1.5);

        void Compare(double mean, Func<Graph, double> observe) =>
            errors.Add((graphs.Average(observe) - mean) / (graphs.Select(observe).StandardDeviation() / Math.Sqrt(graphs.Length)));
    }

    [Fact]
    public void ClassicalExpectationsAreThePapersFormulas()
    {
        var (expected, preset) = (Small[0].Expect(), Blockmodel.GirvanNewman(5).Expect());

        Assert.Equal(7 * 6 * 0.5 / 2, expected.Edges(0, 0), 1e-12);
        Assert.Equal(7 * 4 * 0.1, expected.Edges(0, 2), 1e-12);
        Assert.All(preset.InternalDegrees, degree => Assert.Equal(11, degree, 1e-12));
        Assert.All(preset.ExternalDegrees, degree => Assert.Equal(5, degree, 1e-12));
    }

    [Fact]
    public void ExternalDegreeIsProportionalToInternalInTheSparseLimit()
    {
        var expected = new DegreeCorrectedBlockmodel { Nodes = 40_000, Mixing = 0.2 }.Expect();

        Assert.Equal(30, expected.InternalDegrees[0], 0.2);
        Assert.All(expected.InternalDegrees.Zip(expected.ExternalDegrees), node => Assert.Equal(0.25, node.Second / node.First, 0.002));
    }

    [Theory]
    [InlineData(BlockSampler.Direct)]
    [InlineData(BlockSampler.Toggle)]
    [InlineData(BlockSampler.Move)]
    public void CertainProbabilitiesGiveCliques(BlockSampler sampler)
    {
        var graph = new Blockmodel { Sizes = [3, 2], PIn = 1, POut = 0, Sampler = sampler }.Generate().Graph;
        Assert.Equal([new(0, 1), new(0, 2), new(1, 2), new(3, 4)], graph.Edges);
    }

    [Fact]
    public void MovingKeepsTheEdgeCount() => Assert.Equal(33, (Small[0] with { Sampler = BlockSampler.Move, Edges = 33 }).Generate().Graph.EdgeCount);

    [Fact]
    public void SamplingDoesNotVisitEveryPair()
    {
        // 5e10 pairs of nodes, and 2e9 of blocks.
        var graph = new Blockmodel { Nodes = 320_000, Communities = 64_000, PIn = 0.05, POut = 1e-6 }.Generate().Graph;
        Assert.InRange(graph.EdgeCount, 83_200 - 1200, 83_200 + 1200);
    }
}
