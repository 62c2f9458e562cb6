using Qmax.Heuristics.Greedy;

namespace Qmax.Tests.Heuristics.Greedy;

public class AgglomerationTests
{
    [Theory]
    [InlineData("newman")]
    [InlineData("signed")]
    [InlineData("blue")]
    [InlineData("cpm")]
    [InlineData("pairs")]
    public void ItMergesAsTryingEveryPairDoes(string objective)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            // Real weights leave no ties.
            var random = new Random(seed);
            var edges = RandomGraphs.Uniform(seed, 18, 0.35).Edges.Select(edge => edge with { Weight = (4 * random.NextDouble()) - (objective == "newman" ? 0 : 1) });
            var weights = new Problem(Graph.FromEdges(18, edges.ToArray(), directed: seed % 2 == 0), Objective.FromName(objective)).Weights;
            var labels = Labels.Singletons(18);
            while (Merges(labels).MaxBy(merged => weights.Value(merged)) is { } best && weights.Value(best) > weights.Value(labels) + 1e-12)
            {
                labels = best;
            }

            Assert.Equal(weights.Value(labels), weights.Value(new Agglomeration(weights, new Rng(seed)).Run(CancellationToken.None)), 1e-12);
        }
    }

    private static IEnumerable<int[]> Merges(int[] labels) =>
        from kept in labels.Distinct() from gone in labels.Distinct() where kept < gone select Array.ConvertAll(labels, label => label == gone ? kept : label);
}
