using Qmax.Heuristics.Tabu;
using Qmax.Tests.Models.Objectives;

namespace Qmax.Tests.Heuristics.Tabu;

public class TabuSearchTests
{
    [Theory]
    [MemberData(nameof(Textbook.Names), MemberType = typeof(Textbook))]
    public void ThePredictedGainsOfAllMovesAddUpToTheRealChange(string name)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var problem = Textbook.AnyProblem(name, seed, 5, 25);
            var labels = Multilevel.RandomWeights.Labels(seed, problem.Graph.NodeCount);
            var before = Textbook.Value(problem, labels);

            var gain = new TabuSearch(problem.Weights, new Rng(seed)).Improve(labels, CancellationToken.None);

            Assert.Equal(Textbook.Value(problem, labels) - before, gain * problem.Weights.Scale, 1e-10);
            Assert.True(gain >= 0);
        }
    }
}
