using Qmax.Solvers.Search;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Search;

/// <summary>What takes the place of quadratic work where a null model attracts and the nodes are many.</summary>
public sealed class LargeAttractionTests
{
    [Theory]
    [InlineData("signed")]
    [InlineData("blue")]
    public void MergingWithoutWholeRowsKeepsTheOptimum(string objective)
    {
        var merged = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var weights = RandomProblems.Any(seed, objective, maxNodes: 7).Weights;
            var reduced = Reduction.Of(weights, weights.Step, mostRowNodes: 0, default).Weights;
            Assert.Equal(Optimum(weights), Optimum(reduced), 1e-9);
            merged += weights.NullOnlyRepels ? 0 : weights.NodeCount - reduced.NodeCount;
        }

        Assert.True(merged > 10, $"only {merged} nodes were merged");
    }

    [Fact]
    public void TooManyAttractingPairsMakeOneComponentThatUnderstatesNothing()
    {
        var capped = 0;
        for (var seed = 0; seed < 100; seed++)
        {
            var weights = RandomProblems.Any(seed, seed % 2 == 0 ? "blue" : "signed").Weights;
            var pairs = weights.AttractingPairs().ToList();
            var parts = Component.Split(weights, mostPairs: 3, default);

            Assert.True(parts.Sum(part => part.AttractingPairs) >= pairs.Count);
            Assert.True(parts.Sum(part => part.Attraction) >= pairs.Sum(pair => pair.Weight) - 1e-9);
            if (!weights.NullOnlyRepels && pairs.Count > 3)
            {
                Assert.Equal(weights.NodeCount, Assert.Single(parts).Nodes.Length);
                capped++;
            }
        }

        Assert.True(capped > 20, $"only {capped} cases");
    }

    private static double Optimum(PairWeights weights) =>
        Enumeration.Partitions(weights.NodeCount).Max(labels => weights.RawValue(labels));
}
