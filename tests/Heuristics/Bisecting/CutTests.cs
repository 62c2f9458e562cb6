using Qmax.Heuristics.Bisecting;
using Qmax.Heuristics.Common;
using Qmax.Tests.Models.Objectives;

namespace Qmax.Tests.Heuristics.Bisecting;

public class CutTests
{
    [Theory]
    [MemberData(nameof(Textbook.Names), MemberType = typeof(Textbook))]
    public void AFlipsPredictedGainIsItsRealChange(string name)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var (problem, random) = (Textbook.AnyProblem(name, seed), new Random(seed));
            var (cut, labels) = (new Cut(problem.Weights, new GainGrid(problem.Weights)), new int[problem.Graph.NodeCount]);
            var whole = Textbook.Value(problem, labels);
            for (var step = 0; step < 10; step++)
            {
                var node = random.Next(labels.Length);
                var predicted = cut.Gain + cut.FlipGain(node);
                cut.Flip(node);
                labels[node] ^= 1;

                Assert.Equal(Textbook.Value(problem, labels) - whole, predicted * problem.Weights.Scale, 1e-11);
            }
        }
    }
}
