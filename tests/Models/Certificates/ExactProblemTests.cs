using System.Numerics;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Tests.Models.Certificates;

public sealed class ExactProblemTests
{
    private const int Nodes = 9;

    [Fact]
    public void SkippedPairsNeitherAttractNorChangeASum()
    {
        var skipped = 0;
        for (var seed = 0; seed < 600; seed++)
        {
            // Factors may cancel where blocks are joined.
            var whole = RandomProblem(new Random(seed));
            var problem = new[] { whole, whole.Join([0, 1, 2, 3, 4, 5, 0, 1, 2], 6), whole.Restrict([7, 1, 4, 0, 8]) }[seed % 3];
            var nodes = Enumerable.Range(0, problem.Count);
            var pairs = nodes.SelectMany(a => nodes.Where(b => b > a).Select(b => (A: a, B: b))).ToList();
            var candidates = problem.Candidates().ToList();

            Assert.Distinct(candidates);
            Assert.All(pairs.Except(candidates), pair => Assert.True(problem.Weight(pair.A, pair.B) <= 0));
            var sums = nodes.Select(a => Whole.Sum(problem.Others(a).Select(b => BigInteger.Abs(problem.Weight(a, b)))));
            Assert.Equal(sums, problem.AbsoluteSums(nodes));
            skipped += pairs.Count - candidates.Count;
        }

        Assert.True(skipped > 1000, $"only {skipped} pairs were skipped");
    }

    /// <summary>One term repels all pairs, and two others have both signs on a few nodes.</summary>
    private static ExactProblem RandomProblem(Random random)
    {
        var links = Enumerable.Range(0, Nodes).Select(_ => new Dictionary<int, BigInteger>()).ToArray();
        for (var node = 1; node < Nodes; node++)
        {
            var other = random.Next(node);
            links[node][other] = links[other][node] = random.Next(-10, 30);
        }

        var degrees = Vector(() => random.Next(3));
        var field = Vector(() => random.Next(3) == 0 ? random.Next(-4, 3) : 0);
        var mass = Vector(() => random.Next(3) == 0 ? random.Next(-1, 5) : 0);
        return ExactProblem.OfNodes(links, [new(degrees, degrees), new(field, mass), new(mass, field)], constant: 0);

        static BigInteger[] Vector(Func<int> draw) => [.. Enumerable.Range(0, Nodes).Select(_ => new BigInteger(draw()))];
    }
}
