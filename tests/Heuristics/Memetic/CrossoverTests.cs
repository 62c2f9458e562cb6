using Qmax.Heuristics.Memetic;
using Qmax.Tests.Support;

namespace Qmax.Tests.Heuristics.Memetic;

public class CrossoverTests
{
    [Theory]
    [InlineData("multicut")]
    [InlineData("editing")]
    [InlineData("records")]
    public void TheChildIsAsGoodAsTheBestMixOfItsParentsPlaces(string kind)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            // No community reaches out of its five nodes.
            var rng = new Rng(seed);
            var weights = SparseProblems.Of(kind, nodes: 20, reach: 4, seed).Weights;
            int[][] parents = [Draw(), Draw()];
            var mixes = Enumerable.Range(0, 16)
                .Select(choice => Enumerable.Range(0, 20).Select(node => parents[(choice >> (node / 5)) & 1][node]));

            var child = Crossover.BestOfBoth(weights, parents[0], parents[1]);

            Assert.True(weights.RawValue(child) >= mixes.Max(mix => weights.RawValue([.. mix])) - 1e-6);

            int[] Draw() => [.. Enumerable.Range(0, 20).Select(node => node - (node % 5) + rng.Next(3))];
        }
    }
}
